export type DecimalMark = 'point' | 'comma';

const CURRENCY = /^(?:[A-Z]{0,3}\p{Sc}|[A-Z]{3})\s*|\s*(?:\p{Sc}|[A-Z]{3}|元)$/gu;

const FORMS: Record<DecimalMark, RegExp> = {
  point: /^([+-]?)(\d*|[1-9]\d{0,2}(?:(?:,\d{2,3})*,\d{3}|(?:[ '’]\d{3})+))(?:\.(\d+))?(e[+-]?\d{1,2})?$/i,
  comma: /^([+-]?)(\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,(\d+))?(e[+-]?\d{1,2})?$/i,
};

/** A number as people write it, as a plain decimal. Undefined if it is none with this decimal mark. */
export function readNumber(text: string, mark: DecimalMark): string | undefined {
  if (/^\d+$/.test(text)) return text;
  const bare = text
    .normalize('NFKC')
    .trim()
    .replace(/^[-−](?=\p{Sc})(.)/u, '$1-')
    .replace(CURRENCY, '')
    .replace('−', '-');
  const [, sign, whole = '', fraction, exponent = ''] = FORMS[mark].exec(bare) ?? [];
  if (!whole && !fraction) return undefined;
  return `${sign}${whole.replace(/\D/g, '') || '0'}${fraction ? `.${fraction}` : ''}${exponent}`;
}

/** The decimal mark that a cell proves, or `either` if its value depends on a mark that it does not prove. */
export function markShownBy(text: string, isWhole: boolean): DecimalMark | 'either' | undefined {
  const [point, comma] = [readNumber(text, 'point'), readNumber(text, 'comma')];
  if (point === comma) return undefined;
  if (point === undefined || comma === undefined) return point === undefined ? 'comma' : 'point';
  // "1,234" units cannot be a fraction, and "$1,234" is not written with a decimal comma.
  const [pointFits, commaFits] = [point, comma].map((reading) => Number.isInteger(Number(reading)));
  if (isWhole && pointFits !== commaFits) return pointFits ? 'point' : 'comma';
  return /^[$£]/.test(text) ? 'point' : 'either';
}
