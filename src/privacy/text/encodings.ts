const ENTITIES: ReadonlyMap<string, string> = new Map(
  Object.entries({ amp: "&", nbsp: " ", commat: "@", period: ".", apos: "'", shy: "", zwj: "", zwnj: "" }),
);

/** The text with one layer of encoding undone, wherever that gives readable text. */
export function decodeOnce(text: string): string {
  return text
    .replace(/[\u{e0020}-\u{e007e}]+/gu, fromTags)
    .replace(/(?:%[\da-f]{2})+/gi, (run) => readable(run.replaceAll("%", ""), "hex") ?? run)
    .replace(/&#(x[\da-f]{1,6}|\d{1,7});/gi, (_, code: string) => character(Number(code.replace(/^x/i, "0x"))))
    .replace(/&([a-z]{3,6});/g, (entity, name: string) => ENTITIES.get(name) ?? entity)
    .replace(/\\u([\da-f]{4})|\\x([\da-f]{2})/gi, (_, wide, narrow) => character(Number.parseInt(wide ?? narrow, 16)))
    .replace(/\b(?:0x)?[\da-f]{2}(?:[ :]?[\da-f]{2}){4,}/gi, (run) => fromHex(run) ?? run)
    .replace(
      /[\w+/-]{8,}={0,2}/g,
      (run) => fromBase64(run) ?? run.replace(/[\w+-]{12,}/g, (part) => fromBase64(part) ?? part),
    );
}

/** Unicode has an invisible twin of each ASCII character. */
function fromTags(tags: string): string {
  return ` ${[...tags].map((tag) => character((tag.codePointAt(0) ?? 0) - 0xe0000)).join("")} `;
}

function fromHex(run: string): string | undefined {
  return spaced(readable(run.replace(/^0x|[ :]/g, ""), "hex"));
}

function fromBase64(run: string): string | undefined {
  return /^.[a-z/_-]*$/.test(run) ? undefined : spaced(readable(run, "base64"));
}

function readable(encoded: string, encoding: "hex" | "base64"): string | undefined {
  const text = Buffer.from(encoded, encoding).toString("utf8");
  return /\ufffd|[^\P{Cc}\n\r\t]/u.test(text) ? undefined : text;
}

function spaced(text: string | undefined): string | undefined {
  return text && ` ${text} `;
}

function character(code: number): string {
  return code <= 0x10ffff ? String.fromCodePoint(code) : "";
}

export function rot13(text: string): string {
  return text.replace(/[a-z]/gi, (letter) =>
    String.fromCharCode(letter.charCodeAt(0) + (letter.toLowerCase() < "n" ? 13 : -13)),
  );
}
