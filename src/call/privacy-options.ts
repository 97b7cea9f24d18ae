import type { PrivacyOptions, Someone } from "../privacy/types.ts";
import type { Profile } from "../profile/types.ts";

/** What the gate and the outgoing check need from the user's files. */
export function privacyOptions({ settings, roster }: Profile, user?: Someone): PrivacyOptions {
  const { disable, phrases, customers, privateWith } = settings.privacy;
  return { disable, phrases, customers, privateWith, roster, ...(user && { user }) };
}
