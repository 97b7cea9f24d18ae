import { createLanguageWatch } from "./language.ts";
import { createClassifier } from "./learned/classifier.ts";
import { combine } from "./learned/combine.ts";
import { type Model, unpack } from "./learned/model.ts";
import weights from "./learned/weights.json" with { type: "json" };
import { concernAbout } from "./participants.ts";
import { createListener } from "./speech/listener.ts";
import { privateSurface } from "./surfaces.ts";
import { describeCategory } from "./topics/index.ts";
import type { Category, Gate, PrivacyOptions, Someone, SpokenLine, Verdict } from "./types.ts";

/** Scores at which talk silences the call, holds it to drafts, and stops counting as plainly ordinary. */
const SILENT = 0.92;
const CAUTION = 0.5;
const UNSETTLED = 0.4;

/** Caution lifts after this much plainly ordinary talk. Saying nothing is not ordinary talk. */
const CALM = { milliseconds: 4 * 60_000, words: 60 };
const LONGEST_PAUSE = 60_000;
const MILLISECONDS_A_WORD = 400;
const MOST_PEOPLE = 500;

const CLEAR: Verdict = { level: "clear" };
const RANK = { clear: 0, caution: 1, silent: 2 } as const;

let shipped: Model | undefined;

/** `model` is for measuring weights other than those that ship. */
export function createGate(initial: PrivacyOptions, model?: Model): Gate {
  shipped ??= unpack(weights);
  let options = initial;
  const listener = createListener(options);
  const classify = createClassifier(model ?? shipped);
  const isUnreadable = createLanguageWatch();
  const people = new Map<string, Someone>();
  let silence: Verdict | undefined;
  let company: Verdict | undefined;
  let doubt: { verdict: Verdict; milliseconds: number; words: number } | undefined;
  let peak = CLEAR;
  let latest: number | undefined;

  return {
    hear(line): Verdict {
      if (silence) return silence;
      meet({ name: line.speaker });
      hear(line);
      return settle();
    },
    see(surface): Verdict {
      const reason = silence ? undefined : privateSurface(surface, options);
      if (reason) silence = { level: "silent", line: null, evidence: [], ...reason };
      return settle();
    },
    meet(person): Verdict {
      meet(person);
      return settle();
    },
    configure(next): Verdict {
      options = next;
      listener.configure(next);
      if (doubt && isAbout(doubt.verdict, next.disable)) doubt = undefined;
      company = undefined;
      for (const person of people.values()) judge(person);
      return settle();
    },
    verdict: settle,
    peak: () => peak,
  };

  function hear(line: SpokenLine): void {
    const { tokens, reading: ruled } = listener.hear(line);
    const opinion = classify(tokens, ruled !== undefined);
    const reading = opinion && !options.disable.includes(opinion.category) ? combine(ruled, opinion, listener) : ruled;
    const elapsed = timeTaken(line.at, tokens.length);
    const unreadable = isUnreadable(tokens);
    const score = reading?.score ?? 0;
    if (reading && score >= CAUTION) {
      const { category, evidence } = reading;
      const found = { category, line: line.n, evidence };
      if (score >= SILENT) silence = { level: "silent", reason: describeCategory(category), ...found };
      else raiseDoubt({ level: "caution", reason: `possibly ${describeCategory(category)}`, ...found });
    } else if (unreadable) {
      const reason = "talk in a language that the gate cannot read";
      raiseDoubt({ level: "caution", category: null, line: line.n, reason, evidence: [] });
    } else if (doubt && score >= UNSETTLED) {
      raiseDoubt(doubt.verdict);
    } else if (doubt && tokens.length > 2) {
      doubt.milliseconds += elapsed;
      doubt.words += tokens.length;
      if (doubt.milliseconds >= CALM.milliseconds && doubt.words >= CALM.words) doubt = undefined;
    }
  }

  function raiseDoubt(verdict: Verdict): void {
    doubt = { verdict, milliseconds: 0, words: 0 };
  }

  /** Lines that carry no times of their own are timed at a usual speaking rate. */
  function timeTaken(at: number, words: number): number {
    const before = latest ?? at;
    latest = Math.max(before, at);
    return at === before ? words * MILLISECONDS_A_WORD : Math.min(latest - before, LONGEST_PAUSE);
  }

  function meet(person: Someone): void {
    const key = `${person.name}\n${person.email ?? ""}`;
    if (people.has(key)) return;
    listener.meet(person.name);
    // Whoever causes caution is remembered even in a crowd, so that editing the settings cannot lose them.
    if (judge(person) || people.size < MOST_PEOPLE) people.set(key, person);
  }

  function judge(person: Someone): boolean {
    const reason = company ? undefined : concernAbout(person, people.values(), options);
    if (reason) company = { level: "caution", category: null, line: null, reason, evidence: [] };
    return reason !== undefined;
  }

  function settle(): Verdict {
    const verdict = silence ?? company ?? doubt?.verdict ?? CLEAR;
    if (RANK[verdict.level] > RANK[peak.level]) peak = verdict;
    return verdict;
  }
}

function isAbout(verdict: Verdict, categories: readonly Category[]): boolean {
  return verdict.level !== "clear" && verdict.category !== null && categories.includes(verdict.category);
}
