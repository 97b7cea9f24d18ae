import { type Fields, fieldsOf, idOf, isFields, textOf, timeOf } from "./records-fields.ts";

/** What every generation's records have in common, once their wrappers are off. */
export interface Envelope {
  /** For a status line, the status. */
  type: string;
  /** Tuple's own number for the record. */
  id: string | undefined;
  callId: string | undefined;
  time: number | undefined;
  data: Fields;
}

export const SPEECH = "transcription_finished";

/** Undefined if the value is no record of Tuple's. */
export function envelopeOf(value: unknown): Envelope | undefined {
  if (!isFields(value)) return undefined;
  const record = [value.event, value.transcript].find(isFields) ?? value;
  const data = isFields(record.data) ? { ...record, ...record.data } : record;
  const type = typeOf(record, data, textOf(value.kind));
  if (!type) return undefined;
  return {
    type,
    id: idOf(record.id),
    callId: idOf(value.call_id) ?? idOf(fieldsOf(record.data).call_id),
    time: timeOf(record.time) ?? timeOf(value.ts),
    data,
  };
}

function typeOf(record: Fields, data: Fields, kind: string | undefined): string | undefined {
  if (kind === "transcript") return SPEECH;
  const named = textOf(record.type) ?? textOf(record.status) ?? textOf(record.category);
  // A line of transcriptions.jsonl names no type.
  return named ?? (typeof data.text === "string" ? SPEECH : kind);
}
