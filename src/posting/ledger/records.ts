import { crc32 } from "node:zlib";
import * as z from "zod";
import { ACTORS, HEALTHS, POST_KINDS, STATUSES } from "../types.ts";

export const LEDGER_VERSION = 1;

/** The last moment that a `Date` can hold. */
const END_OF_TIME = 8.64e15;

/** `key` is random, so that a writer can tell whether its own record took effect. */
const stamp = { v: z.literal(LEDGER_VERSION), at: z.number().min(-END_OF_TIME).max(END_OF_TIME), key: z.string() };
const ruling = { id: z.string().regex(/^p[1-9]\d{0,8}$/), status: z.enum(STATUSES), reason: z.string() };

const recordSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("started"), ...stamp, callId: z.string() }),
  z.object({ type: z.literal("ended"), ...stamp }),
  z.object({
    type: z.literal("silence"),
    ...stamp,
    by: z.enum(ACTORS),
    reason: z.string(),
    category: z.string().nullable(),
    line: z.number().nullable(),
  }),
  z.object({
    type: z.literal("post"),
    ...stamp,
    ...ruling,
    author: z.enum(ACTORS),
    kind: z.enum(POST_KINDS),
    target: z.string(),
    body: z.string(),
    health: z.enum(HEALTHS).optional(),
    edit: z
      .union([z.object({ mode: z.literal("append") }), z.object({ mode: z.literal("replace"), find: z.string() })])
      .optional(),
    confidence: z.number(),
    evidence: z.array(z.number()),
    lines: z.array(z.string()),
  }),
  z.object({
    type: z.literal("status"),
    ...stamp,
    ...ruling,
    revision: z.number().int().positive(),
    by: z.enum(ACTORS),
    receipt: z.object({ destination: z.string(), id: z.string().optional(), link: z.string().optional() }).optional(),
    /** The user sent it from a review after a silent call. */
    afterCall: z.boolean().optional(),
  }),
]);

export type LedgerRecord = z.infer<typeof recordSchema>;

/** A record of one type, as a writer gives it. */
export type Entry<Type extends LedgerRecord["type"]> = Omit<
  Extract<LedgerRecord, { type: Type }>,
  "type" | keyof typeof stamp
>;

const SUM_LENGTH = ending("").length;

/** One line of JSON, which ends in a checksum: a changed digit or letter would otherwise still be a record. */
export function formatRecord(record: LedgerRecord): string {
  const start = JSON.stringify(record).slice(0, -1);
  return `${start}${ending(start)}\n`;
}

export function parseRecord(line: string): LedgerRecord | undefined {
  try {
    return isIntact(line) ? recordSchema.safeParse(JSON.parse(line)).data : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a line that is no record of ours is a whole one from a later release, which may not end as ours do. */
export function isFromNewerRelease(line: string): boolean {
  const version = Number(/[{,]"v":(\d{1,9})[,}]/.exec(line)?.[1]);
  const isWhole = line.slice(-SUM_LENGTH).startsWith(',"sum":"') ? isIntact(line) : line.endsWith("}");
  return version > LEDGER_VERSION && isWhole;
}

function isIntact(line: string): boolean {
  return line.endsWith(ending(line.slice(0, -SUM_LENGTH)));
}

function ending(start: string): string {
  return `,"sum":"${crc32(start).toString(16).padStart(8, "0")}"}`;
}
