import type { DeliveryParts } from "./deliver.ts";
import type { Hearing } from "./hearing.ts";
import type { Judge } from "./judge.ts";
import type { Rules } from "./rules.ts";
import type { Proposal } from "./types.ts";

/** Everything that the outbox works with. */
export interface OutboxParts extends DeliveryParts {
  hearing: Hearing;
  judge: Judge;
  rules(): Rules;
  /** True if Tuple, asked afresh, holds nothing that we have not heard. */
  confirmFeed(): Promise<boolean>;
}

export function isSilent({ ledger, hearing }: OutboxParts): boolean {
  return ledger.state.silence !== undefined || hearing.verdict.level === "silent";
}

/** Why the state of the call keeps this post from going by itself, if it does. */
export function draftsOnly({ ledger, hearing, rules }: OutboxParts, { evidence }: Proposal): string | undefined {
  const caution = hearing.cautionSince(Math.min(hearing.lines.length, ...evidence));
  return rules().draftsOnly ?? ledger.fault ?? (caution && `the gate is at caution (${caution})`);
}
