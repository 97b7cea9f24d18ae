import type { SpokenLine } from "./talk.ts";

/** A request, as the scripted model records it. */
export interface Turn {
  at: number;
  bytes: number;
  text: string;
  tools: string[];
}

const OPENING = /^.*?(?:let['’]s|we should|should we|how about we) /i;

export function shows({ text }: Turn, line: number): boolean {
  return text.includes(`L${line} [`);
}

/** The script of a model that posts each decision among `lines` as it hears it agreed, and files a summary. */
export function postsDecisions(lines: readonly SpokenLine[]): (turn: Turn) => object[] | undefined {
  const bodies: string[] = [];
  return (turn) => {
    if (turn.text.includes("The call has ended"))
      return [{ tool: "mcp__liaison__summary", input: { decisions: bodies } }];
    const posts = lines.flatMap(({ news }, index) => {
      if (!news || !shows(turn, index + 1)) return [];
      const body = `We decided to ${lines[index - 1]?.text.replace(OPENING, "").replace(/[.?]$/, "")}.`;
      bodies.push(body);
      const input = { kind: "chat", target: "#eng-api", body, confidence: 0.97, evidence: [index, index + 1] };
      return [{ tool: "mcp__liaison__post", input }];
    });
    return posts.length > 0 ? posts : undefined;
  };
}
