import type { PrivacyOptions } from "../privacy/types.ts";
import type { PostKind } from "./types.ts";

/** The user's settings as they bear on posting. They can change mid-call, so they are asked for each time. */
export interface Rules {
  cap: number;
  confidence: { send: number; draft: number };
  objectionWindow: number;
  /** Added to the window, so that two liaisons on one call do not release at the same moment. */
  stagger: number;
  /** Why nothing may go automatically, if that is so. */
  draftsOnly: string | undefined;
  privacy: PrivacyOptions;
  routes: readonly { kind: PostKind; name: string; manualOnly: boolean }[];
}
