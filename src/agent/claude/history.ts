import { rmSync } from "node:fs";
import { basename } from "node:path";

/** Removes what Claude Code stored of these conversations, which is the only place where screen frames reach a disk. */
export function removeConversations(conversations: readonly { id: string; file: string | undefined }[]): void {
  for (const { id, file } of conversations) {
    if (!file || !/^[\da-f-]{36}$/.test(id) || basename(file) !== `${id}.jsonl`) continue;
    rmSync(file, { force: true });
    rmSync(file.slice(0, -".jsonl".length), { recursive: true, force: true });
  }
}
