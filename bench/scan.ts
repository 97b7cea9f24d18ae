import { execFileSync } from "node:child_process";
import { cleanEnv, liaisonBin } from "../test/support/machine.ts";
import { type Row, sideBySide, timed } from "./measure.ts";
import { expectClear, recording } from "./recording.ts";
import { bareNode, usersHome } from "./user.ts";

const ROUNDS = 21;

export async function scanRows(): Promise<Row[]> {
  const env = cleanEnv(usersHome());
  const args = [liaisonBin, "scan", "--json", recording(1)];
  const scan = (): void => expectClear(execFileSync(process.execPath, args, { env, encoding: "utf8" }));
  const times = await sideBySide({ ours: () => timed(scan), theirs: bareNode(env) }, ROUNDS);
  return [{ measure: "`scan` of a one-hour call", baseline: "`node -e 0`", unit: "ms", ...times, target: 10 }];
}
