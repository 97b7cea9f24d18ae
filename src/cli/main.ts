import { messageOf, UsageError } from "../base/errors.ts";
import { printable } from "../base/terminal-text.ts";
import { commands } from "./commands.ts";

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

try {
  const [name = "", ...args] = process.argv.slice(2);
  const entry = commands.find((command) => command.name === name);
  if (entry) await (await entry.load()).main(args);
  else await (await import("./help.ts")).main(process.argv.slice(2));
} catch (error) {
  process.stderr.write(`liaison: ${printable(messageOf(error))}\n`);
  // Not process.exit(), which would cut off output that a pipe has yet to take.
  process.exitCode = error instanceof UsageError ? 2 : 1;
}
