// Takes the place of `liaison run`, so that the trigger can be tested alone: it claims the call and stays up.
import { appendFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import { claimCall } from "../../../src/launch/lock.ts";
import { readTicket } from "../../../src/launch/ticket.ts";

const folder = process.argv[3];
if (await claimCall(folder)) {
  const started = { pid: process.pid, folder, ticket: readTicket(folder), env: process.env };
  appendFileSync(join(process.env.HOME, "runs.jsonl"), `${JSON.stringify(started)}\n`);
  setInterval(() => existsSync(folder) || process.exit(), 200);
}
