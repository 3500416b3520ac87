export function formatMoney(amount: string, currency: string): string {
  // A float is exact to the cent for every amount that the server takes. No cent is rounded away, whatever the currency.
  const digits = amount.endsWith('.00') ? {} : { minimumFractionDigits: 2 };
  return Number(amount).toLocaleString(undefined, { style: 'currency', currency, ...digits });
}

export function currencySign(currency: string): string {
  const parts = new Intl.NumberFormat(undefined, { style: 'currency', currency }).formatToParts(0);
  return parts.find(({ type }) => type === 'currency')?.value ?? currency;
}

/** "12,5" and "12.50" are one amount. "1,234" could be two, so it is none. */
export function amountIn(typed: string): string | undefined {
  const [, whole, cents = ''] = /^(?=[.,]?\d)(\d{0,12})(?:[.,](\d{0,2}))?$/.exec(typed.trim()) ?? [];
  return whole === undefined ? undefined : `${Number(whole)}.${cents.padEnd(2, '0')}`;
}

/** 100 for a currency such as the yen, whose prices are whole. */
export function centsInStep(currency: string): number {
  return new Intl.NumberFormat('en', { style: 'currency', currency }).resolvedOptions().maximumFractionDigits === 0
    ? 100
    : 1;
}
