/** Letters that Unicode does not decompose into a plain letter and an accent. */
const PLAIN_LETTERS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ħ: 'h',
  ı: 'i',
  ς: 'σ',
  '’': "'",
  '‘': "'",
};
const UNDECOMPOSED = new RegExp(`[${Object.keys(PLAIN_LETTERS).join('')}]`, 'g');

/** Folding never yields a full-width form, so these stand in for LIKE's wildcards without ambiguity. */
const LITERALS: Record<string, string> = { '%': '％', _: '＿', '\\': '＼' };

/** Normalising takes quadratic time on these. Real text has no more than 30 in a row (Unicode's UAX #15). */
const LONG_RUN_OF_MARKS = /([\p{M}\uFF9E\uFF9F]{30})[\p{M}\uFF9E\uFF9F]+/gu;

/** Keeps a sort key within the size of a PostgreSQL index entry. */
const SORT_KEY_LENGTH = 600;

/** Text without case or accents. */
function fold(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.toLowerCase();
  return (
    text
      .replace(LONG_RUN_OF_MARKS, '$1')
      .normalize('NFKD')
      .toLowerCase()
      .replace(/[\u0300-\u036f]/g, '')
      .replace(UNDECOMPOSED, (letter) => PLAIN_LETTERS[letter] ?? letter)
      // Recomposed, so that a Korean syllable does not match the start of another.
      .normalize('NFC')
  );
}

export function sortKey(text: string): string {
  return fold(text).slice(0, SORT_KEY_LENGTH).toWellFormed();
}

/** What a search column stores, and what a search looks for. Prisma's `contains` cannot escape `%` or `_`. */
export function searchable(...texts: string[]): string {
  return fold(texts.join(' ')).replace(/[%_\\]/g, (wildcard) => LITERALS[wildcard] ?? wildcard);
}

export function searchWords(search: string): string[] {
  return [...new Set(searchable(search).split(/\s+/))].filter(Boolean);
}
