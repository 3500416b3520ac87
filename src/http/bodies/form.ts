import { decodeText } from './charset.ts';
import { SentFields, Untyped } from './sent.ts';

export function decodeComponent(component: string, charset: string): string {
  const spaced = component.replaceAll('+', ' ');
  if (!spaced.includes('%')) return spaced;
  // In GBK or Shift JIS a plain letter can be a character's second byte, so each ASCII run is decoded whole.
  return spaced.replace(/[ -~]+/g, (run) => {
    const bytes = run.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
    return decodeText(Buffer.from(bytes, 'latin1'), charset, { keepMark: true });
  });
}

/** Reads a URL-encoded form or a query string. `URLSearchParams` would garble invalid bytes silently. */
export function readForm(text: string, charset: string): SentFields {
  const fields = new SentFields([], true);
  for (const pair of text.split('&')) {
    if (!pair) continue;
    const equals = pair.includes('=') ? pair.indexOf('=') : pair.length;
    const key = decodeComponent(pair.slice(0, equals), charset).replace(/\[\]$/, '');
    fields.entries.push([key, new Untyped(decodeComponent(pair.slice(equals + 1), charset))]);
  }
  return fields;
}
