import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { LiaisonError } from "../../base/errors.ts";
import { writePrivateFile } from "../../base/files.ts";
import { readTextFile } from "../../base/text.ts";

/** The text as the user left it in their editor. */
export function editText(text: string, folder: string): string {
  const editor = process.env.VISUAL || process.env.EDITOR || "vi";
  const file = join(folder, `draft-${process.pid}.md`);
  writePrivateFile(file, `${text}\n`);
  try {
    // Through a shell, as Git does it, because the setting may hold arguments: `code --wait`.
    const { status } = spawnSync("/bin/sh", ["-c", `${editor} "$1"`, "sh", file], { stdio: "inherit" });
    if (status !== 0)
      throw new LiaisonError("editor", `The editor (${editor}) failed, so nothing changed. Check $EDITOR.`);
    return readTextFile(file);
  } finally {
    rmSync(file, { force: true });
  }
}
