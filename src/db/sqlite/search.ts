import type { SearchedTable } from '../models.ts';
import type { Connection } from './library.ts';

/** With more candidates than this the words are common, and a scan in page order soon fills a page. */
const MAX_CANDIDATES = 2000;
const MAX_TRIGRAMS = 32;

function trigrams(word: string): string[] {
  const characters = [...word];
  return characters.slice(2).map((_, start) => characters.slice(start, start + 3).join(''));
}

/** The ids of the rows that hold the words' trigrams: every match, and perhaps a few more. */
export function searchCandidates(connection: Connection, table: SearchedTable, words: string[]): number[] | undefined {
  const terms = [...new Set(words.flatMap(trigrams))].slice(0, MAX_TRIGRAMS);
  if (terms.length === 0) return undefined;
  const ids = connection
    .prepare<[string], number>(`SELECT rowid FROM "${table}Search"(?) LIMIT ${MAX_CANDIDATES + 1}`)
    .safeIntegers(false)
    .pluck()
    .all(terms.map((term) => `"${term.replaceAll('"', '""')}"`).join(' '));
  return ids.length > MAX_CANDIDATES ? undefined : ids;
}
