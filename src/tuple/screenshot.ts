import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TupleCli } from "./cli.ts";
import { DIALECTS } from "./dialects.ts";
import type { CallTicket, Frame } from "./types.ts";

const SIGNATURES: readonly [RegExp, string][] = [
  [/^\x89PNG/, "image/png"],
  [/^\xff\xd8/, "image/jpeg"],
  [/^GIF8/, "image/gif"],
  [/^RIFF.{4}WEBP/s, "image/webp"],
];

/** Undefined when Tuple gives no picture, which is how it says that nothing is shared. */
export async function takeScreenshot(cli: TupleCli, { generation, callId }: CallTicket): Promise<Frame | undefined> {
  const folder = await mkdtemp(join(tmpdir(), "liaison-"));
  const file = join(folder, "screen.jpg");
  try {
    for (const args of DIALECTS[generation].screenshot(file, callId)) {
      const outcome = await cli(args);
      if (outcome.unanswered) return undefined;
      const data = outcome.ok ? await readFile(file).catch(() => undefined) : undefined;
      if (!data?.length) continue;
      const head = data.toString("latin1", 0, 12);
      return { mimeType: SIGNATURES.find(([start]) => start.test(head))?.[1] ?? "image/jpeg", data };
    }
    return undefined;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
