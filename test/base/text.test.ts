import { join } from "node:path";
import { Readable } from "node:stream";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeText, readTextFile, readTextStream } from "../../src/base/text.ts";
import { freshFolder, writeFiles } from "../support/machine.ts";
import { savedAs } from "../support/saved-as.ts";

const text = "Zoë: we’ll ship — “today”…\nRenée: Agreed.\n";

test.each(Object.entries(savedAs))("reads the same text from %s", (_name, save) => {
  expect(decodeText(save(text))).toBe(text);
});

test("one stray byte does not garble a UTF-8 file", () => {
  expect(decodeText(Buffer.concat([Buffer.from("Zoë 田中 "), Buffer.from([0x92]), Buffer.from("s")]))).toBe(
    "Zoë 田中 ’s",
  );
});

test("a stray NUL is dropped, and another code page is refused rather than misread", () => {
  expect(decodeText(Buffer.from("Dana: yes\0\n"))).toBe("Dana: yes\n");
  expect(() => decodeText(Buffer.from("Dana: \xcf\xf0\xe8\xe2\xe5\xf2", "latin1"))).toThrow("Save it as UTF-8");
});

test("coloured terminal output is still text", () => {
  expect(decodeText(Buffer.from("\x1b[1mA\x1b[0m\n".repeat(50)))).toContain("A");
});

test.each([
  ["%PDF-1.7 …", "a PDF"],
  ["{\\rtf1\\ansi hello}", "rich text"],
  ["PK\x03\x04 …", "Word"],
  [Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13, 1, 2]), "binary data"],
])("says what a file is when it is not text (%#)", (content, kind) => {
  const file = join(writeFiles(freshFolder(), { file: content }), "file");
  expect(() => readTextFile(file)).toThrow(
    expect.objectContaining({ code: "not-text", message: expect.stringContaining(kind) }),
  );
});

test("tells a missing file from a folder and from one that is too large", () => {
  const folder = writeFiles(freshFolder(), { big: "x".repeat(11) });
  expect(() => readTextFile(join(folder, "none"))).toThrow(expect.objectContaining({ code: "not-found" }));
  expect(() => readTextFile(folder)).toThrow("is a folder");
  expect(() => readTextFile(join(folder, "big"), { maxBytes: 10 })).toThrow("over the limit of 10 bytes");
  expect(readTextFile(join(folder, "big"), { maxBytes: 11 })).toHaveLength(11);
});

test("stops reading a source that never ends", async () => {
  expect(() => readTextFile("/dev/zero", { maxBytes: 1024 * 1024 })).toThrow("over the limit of 1 MB");
  const chunk = Buffer.alloc(1 << 20, "a");
  const endless = new Readable({ read: () => void endless.push(chunk) });
  await expect(readTextStream(endless, "Standard input")).rejects.toThrow("Standard input is over the limit of 64 MB");
});

test("any bytes give clean text or a clear refusal", () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 200 }), (bytes) => {
      let decoded = "";
      try {
        decoded = decodeText(bytes);
      } catch (error) {
        expect(error.code).toBe("not-text");
      }
      expect(decoded).not.toMatch(/[\r\0\ufeff]/);
    }),
  );
});
