import { formatCents } from '../../graphql/money.ts';

/** Without a smaller unit, by ISO 4217. The ariary has one on paper, but no card takes it. */
const WHOLE = new Set('BIF CLP DJF GNF ISK JPY KMF KRW MGA PYG RWF UGX UYI VND VUV XAF XOF XPF'.split(' '));

/** The least step of a price, in cents. */
export const stepOf = (currency: string): bigint => (WHOLE.has(currency) ? 100n : 1n);

export const canHold = (currency: string, cents: bigint): boolean => cents % stepOf(currency) === 0n;

/** For people, such as "39.90 EUR" or "1200 JPY". */
export function formatMoney(cents: bigint, currency: string): string {
  return `${WHOLE.has(currency) ? formatCents(cents).replace(/\.00$/, '') : formatCents(cents)} ${currency}`;
}
