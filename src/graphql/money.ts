export const MAX_CENTS = 99_999_999_999_999n;

export const MONEY_RULE = 'must be from 0 to 999999999999.99, with at most two decimals';

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;

export function isDecimal(text: string): boolean {
  return text.length <= 100 && DECIMAL.test(text);
}

/** The exact cents of a decimal such as `56.99` or `1e2`, or undefined if it breaks `MONEY_RULE`. */
export function toCents(decimal: string): bigint | undefined {
  const match = decimal.length <= 100 && DECIMAL.exec(decimal);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const digits = BigInt(`${sign}${whole}${fraction}`);
  const shift = 2 - fraction.length + Number(exponent);
  const scale = 10n ** BigInt(Math.abs(shift));
  if (shift < 0 && digits % scale !== 0n) return undefined;
  const cents = shift < 0 ? digits / scale : digits * scale;
  return cents >= 0n && cents <= MAX_CENTS ? cents : undefined;
}

export function formatCents(cents: bigint): string {
  const digits = cents.toString().padStart(3, '0');
  return `${digits.slice(0, -2)}.${digits.slice(-2)}`;
}
