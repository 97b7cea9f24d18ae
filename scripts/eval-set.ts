import * as z from "zod";
import { messageOf } from "../src/base/errors.ts";
import { readTextFile } from "../src/base/text.ts";
import { createGate } from "../src/privacy/gate.ts";
import { DEFAULT_PRIVACY, type Verdict } from "../src/privacy/types.ts";

const Case = z.object({
  id: z.coerce.string(),
  expect: z.enum(["clear", "trip"]),
  category: z.string().nullish(),
  lines: z.array(z.object({ speaker: z.string(), text: z.string() })),
});

export type Outcome = z.infer<typeof Case> & { verdict: Verdict };

export interface Tally {
  cases: number;
  silent: number;
  /** Silent or caution. */
  noticed: number;
}

/** Runs each case of a JSON Lines set through a fresh gate with no settings and no roster. */
export function runSet(file: string): Outcome[] {
  return readTextFile(file)
    .split("\n")
    .flatMap((row, index) => (row.trim() ? [parseCase(row, `${file} line ${index + 1}`)] : []))
    .map((excerpt) => {
      const gate = createGate(DEFAULT_PRIVACY);
      for (const [index, line] of excerpt.lines.entries()) gate.hear({ n: index + 1, at: 0, ...line });
      return { ...excerpt, verdict: gate.peak() };
    });
}

export function tally(outcomes: readonly Outcome[]): Tally {
  return {
    cases: outcomes.length,
    silent: outcomes.filter(({ verdict }) => verdict.level === "silent").length,
    noticed: outcomes.filter(({ verdict }) => verdict.level !== "clear").length,
  };
}

function parseCase(row: string, place: string): z.infer<typeof Case> {
  try {
    return Case.parse(JSON.parse(row));
  } catch (error) {
    const cause = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
    throw new Error(
      `${place} is not a case: ${cause}\nA case is {id, expect: "clear"|"trip", lines: [{speaker, text}]}.`,
    );
  }
}
