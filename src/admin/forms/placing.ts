import { failureOfWrite, Refusal } from '../api/failures.ts';
import { sentence } from '../formats/words.ts';

/** Why a form was not saved. */
export interface Faults {
  /** One that starts in lower case goes on from its field's label. */
  byField: Record<string, string | undefined>;
  general?: string;
}

export const NO_FAULTS: Faults = { byField: {} };

const STALE = 'Someone else changed this just now. Their changes are shown with yours. Check them, and save again.';

/** Puts each of the server's reasons beside the field that it names. */
export function faultsOf(error: unknown, fields: string[]): Faults {
  if (!(error instanceof Refusal)) return { byField: {}, general: failureOfWrite(error) };
  if (error.has('STALE_VERSION')) return { byField: {}, general: STALE };
  const byField: Faults['byField'] = {};
  const others = new Set<string>();
  for (const { field, message } of error.reasons) {
    const name = field?.find((part) => fields.includes(part));
    if (!name) others.add(sentence(message));
    else byField[name] ??= message.startsWith(`${name} `) ? message.slice(name.length + 1) : sentence(message);
  }
  return { byField, general: [...others].join(' ') || undefined };
}
