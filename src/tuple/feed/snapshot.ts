import type { TupleCli } from "../cli.ts";
import { recordsOfOutput } from "../output.ts";
import type { RecordLog } from "./record-log.ts";
import type { Source } from "./source.ts";

/** Checks a feed against the command that prints a whole call. Tuple may refuse that while the call is on. */
export class Snapshots implements Pick<Source, "audit" | "drain"> {
  readonly #cli: TupleCli;
  readonly #show: string[] | undefined;
  readonly #log: RecordLog;

  constructor(cli: TupleCli, show: string[] | undefined, log: RecordLog) {
    this.#cli = cli;
    this.#show = show;
    this.#log = log;
  }

  async audit(signal: AbortSignal): Promise<() => boolean> {
    const records = (await this.#fetch(signal)) ?? [];
    return () => this.#log.unheard(records).length === 0;
  }

  /** True only if Tuple showed the call and none of its speech is missing. */
  async isComplete(signal: AbortSignal): Promise<boolean> {
    const records = await this.#fetch(signal);
    return records !== undefined && records.length > 0 && this.#log.unheard(records).length === 0;
  }

  async drain(signal: AbortSignal): Promise<void> {
    for (const record of this.#log.unheard((await this.#fetch(signal)) ?? [])) this.#log.take(record);
  }

  async #fetch(signal: AbortSignal): Promise<unknown[] | undefined> {
    const outcome = this.#show && (await this.#cli(this.#show, { signal }));
    return outcome?.ok ? recordsOfOutput(outcome.stdout) : undefined;
  }
}
