import { badInput, ClientError } from '../../graphql/errors.ts';

/** A JSON number, as it was written, so that no digit is lost. */
export class Numeral {
  constructor(readonly text: string) {}
}

/** Text from a format without types. The field that it is bound to decides how to read it. */
export class Untyped {
  constructor(readonly text: string) {}
}

export class SentFields {
  constructor(
    readonly entries: [key: string, value: Sent][] = [],
    /** Whether a list is written by repeating its key, as in a form or in XML. */
    readonly repeats = false,
  ) {}

  /** The values of a key, in any letter case. Null is as if omitted. */
  all(key: string): Sent[] {
    const wanted = key.toLowerCase();
    return this.entries
      .filter(([name, value]) => value !== null && name.toLowerCase() === wanted)
      .map(([, value]) => value);
  }

  text(key: string): string | undefined {
    const value = this.all(key).at(-1);
    return value instanceof Untyped ? value.text : undefined;
  }
}

/** What every input format is read into. */
export type Sent = null | boolean | string | Numeral | Untyped | Sent[] | SentFields;

/** As `JSON.parse` would give it. A key that a form or XML repeats gives a list. */
export function asData(sent: Sent): unknown {
  if (sent instanceof Numeral) return Number(sent.text);
  if (sent instanceof Untyped) return sent.text;
  if (Array.isArray(sent)) return sent.map(asData);
  if (!(sent instanceof SentFields)) return sent;
  const values = new Map<string, unknown[]>();
  for (const [key, value] of sent.entries) (values.get(key) ?? values.set(key, []).get(key))?.push(asData(value));
  return Object.fromEntries([...values].map(([key, all]) => [key, sent.repeats && all.length > 1 ? all : all.at(-1)]));
}

/** `format` is for a body that is not JSON, and whose own parser turned it down. */
export function malformed(message: string, format?: 'XML' | 'YAML' | 'multipart'): ClientError {
  return new ClientError('BAD_USER_INPUT', message, { reason: 'MALFORMED' }, format);
}

export function tooDeep(maxNesting: number): ClientError {
  return badInput(`The body is nested more than ${maxNesting} levels deep (GIMLET_MAX_NESTING).`);
}
