import { oneLine } from "../base/terminal-text.ts";
import type { Replies } from "./ask.ts";
import type { Subject } from "./types.ts";
import { ADAPTERS } from "./vendors/index.ts";

export const NOUNS: Record<Subject, string> = {
  chat: "channel",
  ticket: "ticket",
  status: "project",
  doc: "page",
  user: "user",
};

const FORMS: Record<Subject, string> = {
  chat: "as #name, or by its link or id",
  ticket: "as API-412 or owner/repo#12, or by its link",
  status: "by its name or link",
  doc: "by its title or link",
  user: "by name",
};

const MAP_IT = 'map a tool under "destinations:" in context.md';

/** Why nothing could serve, and what to do about it. */
export function noDestination(
  { seen, strangers, troubles }: Replies<unknown>,
  { kind, target, effect }: { kind: Subject; target?: string; effect: "read" | "write" },
  via: string[] = [],
): string {
  const job = effect === "write" ? `post to a ${NOUNS[kind]}` : `look up a ${NOUNS[kind]}`;
  if (strangers[0] !== undefined) {
    const fix = effect === "write" ? `To ${job} through it, ${MAP_IT}` : `It cannot be used to ${job}`;
    return `context.md names the server "${strangers[0]}", whose tools are not ones that the liaison knows. ${fix}.`;
  }

  const related = seen.filter(({ adapter }) => kind in adapter.services);
  const canWrite = related.filter(({ adapter, reader }) =>
    adapter.services[kind]?.writers.some(({ tool }) => reader.find(tool)),
  );
  const mute = related.find(({ adapter }) => adapter.services[kind]?.writers.length);
  if (effect === "write" && canWrite.length === 0 && mute) {
    const fix = mute.adapter.noWriterFix ?? `Let it write, or ${MAP_IT}`;
    return `The ${mute.adapter.vendor} server "${mute.server}" lists no tool to ${job}. ${fix}.`;
  }

  const able = (effect === "write" ? canWrite : related).map(({ adapter }) => adapter.vendor);
  const vendors = ADAPTERS.filter(({ services }) => services[kind] && (effect === "read" || services[kind].writers[0]));
  const add = `Add one to Claude Code (claude mcp add)${effect === "write" ? `, or ${MAP_IT}` : ""}.`;
  const silent =
    troubles.length > 0 ? ` These did not answer: ${troubles.map(({ server }) => server).join(", ")}.` : "";
  const named = `"${oneLine(target ?? "")}"`;
  if (via.length > 0 && !able.some((vendor) => via.includes(vendor.toLowerCase())))
    return `context.md routes ${named} to ${either(via)}, but no such MCP server can ${job}. ${add}${silent}`;
  if (able.length > 0 && target !== undefined)
    return `${either(able)} cannot find a ${NOUNS[kind]} from ${named}. Name it ${FORMS[kind]}, or add its vendor's MCP server.${silent}`;
  return `No MCP server can ${job} in ${either(vendors.map(({ vendor }) => vendor))}. ${add}${silent}`;
}

function either(names: string[]): string {
  return new Intl.ListFormat("en-GB", { type: "disjunction" }).format(new Set(names));
}
