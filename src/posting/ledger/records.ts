import * as z from "zod";
import { ACTORS, HEALTHS, POST_KINDS, STATUSES } from "../types.ts";

export const LEDGER_VERSION = 1;

/** `key` is random, so that a writer can tell whether its own record took effect. */
const stamp = { v: z.literal(LEDGER_VERSION), at: z.number(), key: z.string() };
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

export function parseRecord(line: string): LedgerRecord | undefined {
  try {
    return recordSchema.safeParse(JSON.parse(line)).data;
  } catch {
    return undefined;
  }
}
