import { existsSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { Command } from "commander";
import { messageOf, UsageError } from "../base/errors.ts";
import { pathsFor } from "../base/paths.ts";
import { oneLine, printable } from "../base/terminal-text.ts";
import { privacyOptions } from "../call/privacy-options.ts";
import { createGate } from "../privacy/gate.ts";
import { DEFAULT_PRIVACY, type PrivacyOptions, type SpokenLine, type Verdict } from "../privacy/types.ts";
import type { CallEvent } from "../transcript/events.ts";
import { readTranscript } from "../transcript/read.ts";
import { profileFor } from "./context-flag.ts";
import { colour, note, print, printJson } from "./output.ts";
import { examples, runCommand } from "./parse.ts";
import { keepHeapSmall } from "./small-heap.ts";

interface Scan {
  verdict: Verdict;
  lines: SpokenLine[];
}

/** Characters shown on each side of the evidence in a long line. */
const MARGIN = 100;
const SHORT_CALL = 3000;

export async function main(args: string[]): Promise<void> {
  const command = new Command("liaison scan")
    .description("Show whether the privacy gate would silence a recorded call, and why. Nothing leaves this machine.")
    .argument("<file...>", "a transcript, a Tuple call folder, or - for standard input")
    .option("--context <file>", "the context.md to take settings and the roster from (default: yours, if you have one)")
    .option("--json", "print a line per file: {file, verdict, category, line}")
    .addHelpText(
      "after",
      examples(
        "liaison scan call.txt",
        "liaison scan calls/*.jsonl --json --context team.md",
        'echo "Dana: keep this between us" | liaison scan -',
      ),
    )
    .action(scanFiles);
  await runCommand(command, args);
}

async function scanFiles(files: string[], flags: { context?: string; json?: true }): Promise<void> {
  if (files.indexOf("-") !== files.lastIndexOf("-"))
    throw new UsageError("Standard input can be read once. Give - only once.");
  keepHeapSmall();
  const options = await optionsFrom(flags.context);
  for (const file of files) {
    try {
      const events = await readTranscript(file);
      // One call is judged before optimised code would repay compiling it, which takes a third of the processor time.
      if (files.length === 1 && events.length < SHORT_CALL) setFlagsFromString("--no-opt");
      const result = scan(events, options);
      if (flags.json) printJson(summary(file, result.verdict));
      else explain(file, result);
    } catch (error) {
      note(`liaison: ${printable(messageOf(error))}`);
      process.exitCode = 1;
    }
  }
}

async function optionsFrom(given: string | undefined): Promise<PrivacyOptions> {
  // Reading a profile takes longer than scanning most calls.
  if (given === undefined && !existsSync(pathsFor("prod").context)) return DEFAULT_PRIVACY;
  return privacyOptions(await profileFor(given));
}

function scan(events: readonly CallEvent[], options: PrivacyOptions): Scan {
  const gate = createGate(options);
  const lines: SpokenLine[] = [];
  for (const event of events) {
    if (event.type === "joined" || event.type === "left") gate.meet(event.person);
    if (event.type === "shared-content") gate.see(event);
    if (event.type === "chat") gate.hear({ ...event, n: lines.length });
    if (event.type !== "speech") continue;
    const line = { n: lines.length + 1, at: event.at, speaker: event.speaker, text: event.text };
    lines.push(line);
    gate.hear(line);
  }
  return { verdict: gate.peak(), lines };
}

function summary(file: string, verdict: Verdict): object {
  const { category = null, line = null } = verdict.level === "clear" ? {} : verdict;
  return { file, verdict: verdict.level, category, line };
}

function explain(file: string, { verdict, lines }: Scan): void {
  const name = colour.bold(file === "-" ? "standard input" : oneLine(file));
  if (verdict.level === "clear") {
    print(`${name}: ${colour.green("clear")} (${lines.length} ${lines.length === 1 ? "line" : "lines"})`);
    return;
  }
  const paint = verdict.level === "silent" ? colour.red : colour.yellow;
  const place = verdict.line === null ? "" : ` at line ${verdict.line}`;
  print(
    `${name}: ${paint(verdict.level)}${place}${verdict.category ? `, ${verdict.category}` : ""} (${verdict.reason})`,
  );

  const cited = new Set([...verdict.evidence.map(({ line }) => line), verdict.line]);
  for (const { n, speaker, text } of lines.filter((line) => cited.has(line.n))) {
    const quotes = verdict.evidence.filter(({ line }) => line === n).map(({ quote }) => quote);
    print(
      `  ${colour.dim(`L${n}`)} ${oneLine(speaker)}: ${highlight(text, quotes, (quote) => colour.bold(paint(quote)))}`,
    );
  }
  const quotes = new Set(verdict.evidence.map(({ quote }) => `"${oneLine(quote)}"`));
  if (quotes.size > 0) print(`  ${colour.dim("evidence:")} ${[...quotes].join(", ")}`);
}

function highlight(text: string, quotes: readonly string[], paint: (quote: string) => string): string {
  const shown = oneLine(text);
  const choices = quotes
    .map((quote) => oneLine(quote).replace(/[.*+?^${}()|[\]\\]/g, "\\$&"))
    .sort((a, b) => b.length - a.length);
  const pieces = quotes.length > 0 ? shown.split(new RegExp(`(?<!\\w)(${choices.join("|")})(?!\\w)`)) : [shown];
  return pieces.map((piece, index) => (index % 2 === 1 ? paint(piece) : shorten(piece))).join("");
}

function shorten(text: string): string {
  return text.length > 2 * MARGIN ? `${text.slice(0, MARGIN)} … ${text.slice(-MARGIN)}` : text;
}
