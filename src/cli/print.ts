import { pipeline } from 'node:stream/promises';
import { hasCode } from '../db/faults.ts';

/** Writes to standard output. A reader such as `head` may stop early, which is no failure. */
export async function print(text: Iterable<string> | AsyncIterable<string>): Promise<void> {
  await pipeline(text, process.stdout, { end: false }).catch(
    (error) => hasCode(error, 'EPIPE') || Promise.reject(error),
  );
}
