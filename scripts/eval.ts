import { Command } from "commander";
import { messageOf } from "../src/base/errors.ts";
import { oneLine, printable } from "../src/base/terminal-text.ts";
import { note, print, printJson } from "../src/cli/output.ts";
import { examples, runCommand } from "../src/cli/parse.ts";
import { type Outcome, runSet, tally } from "./eval-set.ts";

const command = new Command("npm run eval --")
  .description("Measure the privacy gate on labelled excerpts. Exits 0 whether or not the targets are met.")
  .argument("<file...>", 'JSON Lines: {id, expect: "clear"|"trip", category, lines: [{speaker, text}]}')
  .option("--misses", "list each private case that did not end silent and each ordinary one that did not stay clear")
  .option("--json", "print the counts as JSON")
  .addHelpText("after", examples("npm run eval -- test/privacy/cases/*.jsonl --misses"))
  .action(report);

try {
  await runCommand(command, process.argv.slice(2));
} catch (error) {
  note(printable(messageOf(error)));
  process.exitCode = 1;
}

function report(files: string[], flags: { misses?: true; json?: true }): void {
  const outcomes = files.flatMap(runSet);
  const trips = outcomes.filter(({ expect }) => expect === "trip");
  const secret = tally(trips);
  const ordinary = tally(outcomes.filter(({ expect }) => expect === "clear"));
  if (flags.json) {
    printJson({ private: secret, ordinary });
    return;
  }

  printTarget("private, silent", secret.silent, secret.cases, "at least", 0.8);
  printTarget("private, silent or caution", secret.noticed, secret.cases, "at least", 0.92);
  printTarget("ordinary, silent", ordinary.silent, ordinary.cases, "at most", 1 / 30);
  printTarget("ordinary, caution or silent", ordinary.noticed, ordinary.cases, "at most", 0.2);
  if (trips.length > 0) print();
  for (const name of [...new Set(trips.map(({ category }) => category))].sort()) {
    const { cases, silent, noticed } = tally(trips.filter(({ category }) => category === name));
    print(
      `${oneLine(name ?? "unlabelled").padEnd(12)}${silent} silent, ${noticed - silent} caution, ${cases - noticed} missed`,
    );
  }
  if (flags.misses) outcomes.forEach(printIfMissed);
}

function printTarget(name: string, count: number, cases: number, bound: "at least" | "at most", target: number): void {
  if (cases === 0) return;
  const share = count / cases;
  const met = bound === "at least" ? share >= target : share <= target;
  const figure = `${count}/${cases}`.padStart(9) + percent(share).padStart(8);
  print(`${name.padEnd(28)}${figure}   ${met ? "meets " : "MISSES"} ${bound} ${percent(target)}`);
}

function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

function printIfMissed({ id, expect, verdict }: Outcome): void {
  if (verdict.level === (expect === "trip" ? "silent" : "clear")) return;
  const why =
    verdict.level === "clear"
      ? []
      : [verdict.reason, ...verdict.evidence.map(({ line, quote }) => `L${line} "${quote}"`)];
  print(oneLine(`${id}: expected ${expect}, got ${[verdict.level, ...why].join("; ")}`));
}
