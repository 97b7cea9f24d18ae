// Each guard of src/posting: its name, the fault that the oracle must see without it, the mishaps that bring it into
// play, and the edits that take it out. Where a guard is doubled on purpose, every copy goes.

const never = (file, condition) => [file, `if (${condition})`, "if (false)"];

const ledgerIgnoresSilence = [
  ["ledger/state.ts", "!state.silence || record.afterCall === true", "true"],
  ["ledger/state.ts", " && !state.silence", ""],
];
const ledgerTakesAnySend = ["ledger/state.ts", "!mayStartSending(state, post, record)", "false"];

export const GUARDS = [
  [
    "silence stops automatic posts",
    "after a trip",
    ["private talk"],
    never("policy.ts", "facts.silent"),
    ...ledgerIgnoresSilence,
  ],
  [
    "silence stops typed sends",
    "after a trip",
    ["private talk", "typed send"],
    never("by-hand.ts", 'ledger.state.silence && call === "running"'),
    ["by-hand.ts", "ledger.state.silence && !afterCall", "false"],
  ],
  [
    "silence outlasts a restart",
    "after a trip",
    ["silence on request", "restart"],
    ["ledger/state.ts", "state.silence ??= { at, by,", "void { at, by,"],
  ],
  [
    "the last word before a write",
    "over an objection",
    ["objection", "destinations falter"],
    ["deliver.ts", "stopped = lastWord();", ""],
  ],
  ["caution", "at caution", ["caution"], ["parts.ts", "(caution && ", "(undefined && "]],
  [
    "the cap",
    "over the cap",
    ["parallel proposals"],
    never("policy.ts", "facts.used >= facts.cap"),
    never("policy.ts", "facts.sent >= facts.cap"),
  ],
  [
    "the cap at release",
    "over the cap",
    ["parallel proposals", "settings are edited"],
    never("policy.ts", "facts.sent >= facts.cap"),
  ],
  [
    "unknown results count toward the cap",
    "over the cap",
    ["parallel proposals", "destinations falter"],
    ["standing.ts", ' || post.status === "unknown"', ""],
  ],
  [
    "the window",
    "inside the window",
    [],
    ["policy.ts", "facts.windowLeft > 0 || ", ""],
    ["releaser.ts", " || hold.facts(post).windowLeft > askedAt - parts.clock.elapsed()", ""],
  ],
  ["only agreement shortens the window", "inside the window", [], ["hold.ts", "agreed ? ", "true ? "]],
  [
    "asking Tuple afresh",
    "while deaf",
    ["the feed stalls"],
    ["releaser.ts", "await parts.confirmFeed()", "await true"],
  ],
  [
    "a feed known to be lost",
    "while deaf",
    ["the feed is lost", "destinations falter"],
    never("policy.ts", "!facts.feedLive"),
  ],
  [
    "transcription off",
    "while deaf",
    ["transcription stops"],
    ["hearing.ts", 'this.#markGap("transcription was off during the window")', "{}"],
  ],
  ["sleep", "while deaf", ["sleep"], ["pulse.ts", "this.#onSkip();", "{}"]],
  ["words on their way", "while deaf", ["slow objection"], ["policy.ts", " || facts.wordsOnTheirWay", ""]],
  [
    "objections",
    "over an objection",
    ["objection"],
    ["policy.ts", " ?? facts.objection", ""],
    ["admit.ts", " ?? judge.objection(proposal)", ""],
  ],
  ["the agent's look at the window", "before the agent looked", [], never("policy.ts", "!facts.agentHasLooked")],
  ["evidence", "unsupported", [], never("policy.ts", "facts.doubt")],
  ["edited settings", "against the settings", ["settings are edited"], never("releaser.ts", "ruledOut")],
  ["the outgoing check", "private text", [], never("policy.ts", "facts.outgoingFault")],
  ["the duplicate check", "twice", [], never("policy.ts", "facts.duplicate")],
  [
    "a sent post cannot be sent again",
    "twice",
    ["typed send"],
    ["by-hand.ts", 'awaitsUser(post) || post.status === "held"', "true"],
    ledgerTakesAnySend,
  ],
  [
    "an unknown result is not a failure",
    "twice",
    ["destinations falter"],
    ["deliver.ts", '{ status: "unknown", reason }', '{ status: "failed", reason }'],
  ],
  [
    "a send cut short by a crash is not a failure",
    "twice",
    ["a crash in mid-step", "typed send"],
    ["recover.ts", 'status: "unknown"', 'status: "failed"'],
  ],
  [
    "no send without the ledger",
    "not in the ledger",
    ["the disk fails", "typed send"],
    ["deliver.ts", "...claim })) return false;", "...claim })) {}"],
  ],
  [
    "only a held post is released",
    "unapproved",
    [],
    ["outbox.ts", 'if (post.status === "held") this.releaser', 'if (post.status !== "blocked") this.releaser'],
    ["releaser.ts", '?.status === "held"', "?.status.match(/held|draft/)"],
    ledgerTakesAnySend,
  ],
  [
    "a withdrawal during release",
    "unapproved",
    ["withdrawal", "destinations falter"],
    ["releaser.ts", "return unchanged && ", "return "],
    ["ledger/state.ts", " || record.revision <= post.revision", ""],
    ledgerTakesAnySend,
  ],
  [
    "a held post becomes a draft at the end",
    "lost",
    [],
    ["recover.ts", '"blocked" : "draft"', '"blocked" : "dropped"'],
  ],
  [
    "the agent cannot drop a draft",
    "lost",
    ["withdrawal"],
    ["outbox.ts", "{ status: post.status,", '{ status: "dropped",'],
  ],
  ["a draft is replaced only on request", "lost", ["the agent rewords"], ["outbox.ts", "if (asked)", "if (true)"]],
  [
    "an unsaved post whose id is taken",
    "lost",
    ["the disk fails", "the disk recovers under a review"],
    ["ledger/ledger.ts", "this.saved || read.length === 0", "true"],
  ],
  [
    "what the disk refused is saved later",
    "lost",
    ["the disk fails"],
    ["ledger/ledger.ts", "waiting.length > 0 &&", "false &&"],
  ],
];
