import type { CallEvent } from "../../transcript/events.ts";

/** This many unreadable records with no speech between them are no accident. */
export const NONSENSE_RUN = 3;

/** Where a source reports to. */
export interface Sink {
  event(event: CallEvent): void;
  /** Tuple sent something, new or not. */
  progress(): void;
  /** Whether the latest records can be understood. */
  makesSense(yes: boolean): void;
}

/** One generation's way of reading a call. It gives each record once, however often it is restarted. */
export interface Source {
  /**
   * Reads afresh from the cursor, calls `caughtUp` on having all that Tuple held at the start, and carries on.
   * Returns when `signal` aborts; any other ending is a failure.
   */
  read(signal: AbortSignal, caughtUp: () => void): Promise<void>;
  /** Asks Tuple what it holds by another route than `read`. The test it gives is true once all that has been read. */
  audit(signal: AbortSignal): Promise<() => boolean>;
  /** Reads the last words of a call that is over. */
  drain(signal: AbortSignal): Promise<void>;
  /** After this long without news, `read` is restarted in case it has stalled. */
  quietLimit: number;
}
