import { Command } from "commander";
import { productVersion } from "../base/paths.ts";
import { commands } from "./commands.ts";
import { examples, runCommand } from "./parse.ts";

/** Reached only when the first word is no command: help, the version, or a suggestion. */
export async function main(args: string[]): Promise<void> {
  const topic = args[0] === "help" ? commands.find(({ name }) => name === args[1]) : undefined;
  if (topic) return (await topic.load()).main([...args.slice(2), "--help"]);

  const program = new Command("liaison")
    .description("Posts a Tuple call's non-private news to your chat, tickets and docs.")
    .version(productVersion())
    .addHelpText(
      "after",
      examples(
        "liaison setup                install the trigger",
        "liaison replay call.txt      see what it would have posted",
        "liaison review               go through the last call's drafts",
      ),
    );
  for (const { name, summary, internal } of commands) if (!internal) program.command(name).description(summary);
  await runCommand(program, args);
}
