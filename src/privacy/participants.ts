import type { PrivacyOptions, Someone } from "./types.ts";
import { fold } from "./words/tokens.ts";

/** Why a call with this person should draft only, in words that name nobody. */
export function concernAbout(person: Someone, { privateWith, roster, user }: PrivacyOptions): string | undefined {
  if (user && isSamePerson(person, user)) return undefined;
  const aliases = [person, ...roster.filter((teammate) => isSamePerson(person, teammate))];
  if (privateWith.some((entry) => aliases.some((alias) => isListed(alias, entry)))) {
    return "someone in private_with is on the call";
  }
  const inside = domainOf(user?.email ?? roster.find((teammate) => user && isSamePerson(user, teammate))?.email);
  const theirs = domainOf(person.email);
  if (!inside || !theirs) return undefined;
  const related = theirs === inside || theirs.endsWith(`.${inside}`) || inside.endsWith(`.${theirs}`);
  return related ? undefined : "someone from outside your email domain is on the call";
}

function isSamePerson(one: Someone, other: Someone): boolean {
  if (one.email && other.email) return fold(one.email).trim() === fold(other.email).trim();
  const name = nameParts(one.name).join(" ");
  return name !== "" && name === nameParts(other.name).join(" ");
}

/** An entry is a name, part of one, an address, or both. A transcript may give only a first name. */
function isListed({ name, email }: Someone, entry: string): boolean {
  const pieces = fold(entry).split(/[\s<>()]+/);
  const address = pieces.find((piece) => piece.indexOf("@") > 0);
  if (address && address === fold(email ?? "").trim()) return true;
  const listed = nameParts(pieces.filter((piece) => piece !== address).join(" "));
  const parts = nameParts(name);
  if (address && !email && listed.length === 0) listed.push(...nameParts(address.slice(0, address.indexOf("@"))));
  if (listed.length === 0 || parts.length === 0) return false;
  return listed.every((part) => parts.includes(part)) || (parts.length === 1 && parts[0] === listed[0]);
}

function nameParts(name: string): string[] {
  return fold(name).match(/[\p{L}\p{N}]+/gu) ?? [];
}

function domainOf(email: string | undefined): string | undefined {
  return email?.includes("@") ? fold(email.slice(email.lastIndexOf("@") + 1)).trim() : undefined;
}
