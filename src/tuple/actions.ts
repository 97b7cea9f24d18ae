import { LiaisonError } from "../base/errors.ts";
import { reasonOf, type TupleCli } from "./cli.ts";
import { DIALECTS } from "./dialects.ts";
import type { CallAction, Generation } from "./types.ts";

export async function performAction(cli: TupleCli, generation: Generation, action: CallAction): Promise<void> {
  const args = wordsFor(generation, action);
  if (action.action === "annotate" && !DIALECTS[generation].annotates) {
    const help = await cli(["screen", "--help"]);
    if (!/\bannotate\b/.test(help.stdout + help.problem))
      throw new LiaisonError("tuple_unsupported", "This version of Tuple's CLI cannot annotate the screen.");
  }
  const outcome = await cli(args);
  if (!outcome.ok) throw new LiaisonError("tuple_refused", `Tuple did not ${action.action}: ${reasonOf(outcome)}`);
}

function wordsFor(generation: Generation, action: CallAction): string[] {
  switch (action.action) {
    case "mute":
    case "unmute":
      return ["call", action.action];
    case "hang-up":
      return DIALECTS[generation].hangUp;
    case "add":
    case "remove":
      return [...DIALECTS[generation].people, action.action, operand(action.person)];
    case "annotate":
      return ["screen", "annotate", action.shape, ...action.values.map(operand)];
  }
}

/** These words come from the model, which must not get to pass Tuple a flag. */
function operand(word: string): string {
  if (!word.startsWith("-") || /^-\d[\d.,]*$/.test(word)) return word;
  throw new LiaisonError("tuple_bad_value", `"${word}" would be read by Tuple as a flag. Leave out the leading dash.`);
}
