import type { Category } from "../base/categories.ts";

export const TERMINALS = ["auto", "ghostty", "iterm", "terminal", "alacritty", "tmux", "inline"] as const;

export type TerminalChoice = (typeof TERMINALS)[number];

/** The `destinations:` setting, which maps a kind of post to a tool of a server that we do not know. */
export interface CustomDestination {
  kind: "chat" | "ticket" | "status" | "doc";
  /** `mcp__server__tool` or `server.tool`; `outbox` means the local outbox. */
  tool: string;
  /** `{target}` and `{body}` are filled in within every string. */
  args: Record<string, unknown>;
  /** Only for targets that start with one of these; empty means all. */
  targets: string[];
}

/** The front matter of context.md, with defaults filled in. Durations are milliseconds. */
export interface Settings {
  mode: "auto" | "draft" | "off";
  cap: number;
  confidence: { send: number; draft: number };
  objectionWindow: number;
  interval: number;
  terminal: TerminalChoice;
  model: string;
  effort: string;
  /** `keep_calls`: how long a call's folder is kept. */
  keepCalls: number;
  destinations: CustomDestination[];
  privacy: {
    disable: Category[];
    phrases: string[];
    customers: string[];
    privateWith: string[];
    afterTrip: "listen" | "withhold";
  };
}

export interface Teammate {
  name: string;
  email?: string;
}

/** One entry of the routing map. */
export interface Route {
  kind: "chat" | "ticket" | "status" | "doc";
  /** A channel with its `#`, a ticket prefix with its dash (`API-`), a repository (`acme/api`), a project or a page. */
  name: string;
  /** What the user says belongs there. */
  description: string;
  /** Lower-case vendors or servers that the entry, or else its heading, names: `linear`, `jira`, `slack-work`. */
  via: string[];
  /** The user describes it as company-wide, shared with outsiders, or private. */
  manualOnly: boolean;
  /** Its line in context.md. */
  line: number;
}

/** A filled-in entry of the Tools section. */
export interface ToolChoice {
  /** As the user wrote it: `Team chat — send a message`. */
  label: string;
  /** `mcp__slack__slack_post_message`. */
  tool: string;
  line: number;
}

export interface Profile {
  /** The text of identity.md, or undefined if it is missing. */
  identity: string | undefined;
  /** The text of context.md without its front matter, or undefined if it is missing. */
  context: string | undefined;
  /** With any problem, `mode` is never `auto`. */
  settings: Settings;
  /** What is wrong in the settings, each naming its line. */
  problems: string[];
  roster: Teammate[];
  routes: Route[];
  tools: ToolChoice[];
  /** Template text that the user has yet to fill in. */
  placeholders: { file: string; line: number; text: string }[];
}

export interface ProfileFiles {
  identity?: string;
  context: string;
}
