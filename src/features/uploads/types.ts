import { isUtf8 } from 'node:buffer';
import { startOf } from '../../http/file-start.ts';

export const SNIFFED_BYTES = 16_384;

/** The names that Gimlet gives to uploads. */
export const STORED_NAME = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\.[\w.]+$/;

export const SVG = { mime: 'image/svg+xml', ext: 'svg' };

/** What may stand before an XML document's root: a declaration, a comment, or a doctype with its own definitions. */
const PROLOG = /^(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>[]*(?:\[.*?\]\s*)?>)*/s;

function isText(start: Buffer): boolean {
  // The sample may end in the middle of a character.
  const cuts = start.length === SNIFFED_BYTES ? [0, 1, 2, 3] : [0];
  return start.length > 0 && !start.includes(0) && cuts.some((cut) => isUtf8(start.subarray(0, start.length - cut)));
}

export function isSvg(start: Buffer): boolean {
  return /^<(\w+:)?svg[\s/>]/.test(String(start).replace(PROLOG, ''));
}

/** Judged from the content alone, since a client's name and label for a file prove nothing. */
export async function typeOfFile(path: string): Promise<{ mime: string; ext: string }> {
  const start = await startOf(path, SNIFFED_BYTES);
  if (isSvg(start)) return SVG;
  const { fileTypeFromFile } = await import('file-type');
  const known = await fileTypeFromFile(path).catch(() => undefined);
  return (
    known ?? (isText(start) ? { mime: 'text/plain', ext: 'txt' } : { mime: 'application/octet-stream', ext: 'bin' })
  );
}
