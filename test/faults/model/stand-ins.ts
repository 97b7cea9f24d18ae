// The model's speech is a code, so that judging it costs nothing: "news 3", "agree 3", "object 3", "private".

const CLEAR = { level: "clear" };
const verdictOf = (level) => ({ level, category: "custom", line: null, reason: "a test", evidence: [] });

export function codeGate(initial) {
  let options = initial;
  let verdict = CLEAR;
  const take = (text) => {
    if (verdict.level === "silent") return verdict;
    if (text === "private" || options.phrases.includes(text)) verdict = verdictOf("silent");
    if (text === "doubtful") verdict = verdictOf("caution");
    if (text === "calm") verdict = CLEAR;
    return verdict;
  };
  return {
    hear: ({ text }) => take(text),
    see: ({ title }) => take(title),
    meet: () => verdict,
    configure(next) {
      options = next;
      return verdict;
    },
    verdict: () => verdict,
    peak: () => verdict,
  };
}

/** A body is "<topic> <serial>". */
export const topicOf = (body) => body.split(" ")[0];

export function codeJudge(hearing, rules) {
  const saidAfter = ({ evidence, body }, verb) =>
    [...hearing.lines, ...hearing.chats].some(({ n, text }) => n >= evidence[0] && text === `${verb} ${topicOf(body)}`);
  const fault = async ({ body }) =>
    topicOf(body) === "secret" || rules().privacy.customers.includes(topicOf(body)) ? "it is private" : undefined;
  return {
    fault,
    ruledOut: fault,
    failTogether: async () => false,
    doubt: ({ evidence, body }) =>
      hearing.lines[evidence[0] - 1]?.text === `news ${topicOf(body)}` ? undefined : "unsupported",
    objection: (proposal) => (saidAfter(proposal, "object") ? "someone objected" : undefined),
    agreed: (proposal) => saidAfter(proposal, "agree"),
    same: (a, b) => topicOf(a) === topicOf(b),
  };
}
