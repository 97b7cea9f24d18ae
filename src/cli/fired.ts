// lib/trigger.cjs: `liaison trigger EVENT` in one file, for when Tuple fires and the user is waiting for a terminal.
// It runs detached, with nowhere to print. The trigger tells the user of a failure itself.
import { main } from "./trigger.ts";

main(process.argv.slice(2)).catch(() => {
  process.exitCode = 1;
});
