import * as z from "zod";

export const LOOK_UPS = ["channels", "users", "tickets", "projects", "docs", "channel", "ticket", "page"] as const;

export const LookUp = z.object({
  what: z.enum(LOOK_UPS).describe("Plural searches; singular reads one"),
  query: z.string().max(500),
});

export type LookUp = z.infer<typeof LookUp>;

export interface LookUpItem {
  id: string;
  name: string;
  link?: string;
  text?: string;
  /** The server it came from, when more than one answered. */
  server?: string;
}

/** A read gives the thing itself first, then its latest messages or comments, newest first. */
export interface LookUpResult {
  items: LookUpItem[];
  /** Something was left out or shortened. */
  more: boolean;
  /** The servers that could not be asked, and why. */
  note?: string;
}
