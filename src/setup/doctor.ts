import { messageOf } from "../base/errors.ts";
import { loadProfile } from "../profile/load.ts";
import { checkClaudeCode } from "./checks/claude-code.ts";
import { type Finding, failure } from "./checks/finding.ts";
import { checkNode, checkTerminal, checkTrigger, checkTuple } from "./checks/machine.ts";
import { checkProfile } from "./checks/profile.ts";
import { checkRoutes } from "./checks/routes.ts";
import type { Machine } from "./with-destinations.ts";

type Check = () => Finding | Finding[] | Promise<Finding | Finding[]>;

/** Everything that a call depends on, each finding as soon as it is known. Nothing is posted. */
export async function* examine(machine: Machine): AsyncGenerator<Finding> {
  const profile = loadProfile(machine.paths);
  const checks: Record<string, Check> = {
    Node: () => checkNode(process.versions.node),
    Trigger: () => checkTrigger(machine),
    Tuple: () => checkTuple(machine),
    "Claude Code": () => checkClaudeCode(machine),
    Terminal: () => checkTerminal(machine, profile),
    Settings: () => checkProfile(machine.paths, profile),
    Routes: () => checkRoutes(machine, profile),
  };
  for (const [name, check] of Object.entries(checks)) {
    try {
      yield* [await check()].flat();
    } catch (error) {
      yield failure(
        name,
        `It could not be checked: ${messageOf(error)}`,
        "Put that right, and run `liaison doctor` again.",
      );
    }
  }
}
