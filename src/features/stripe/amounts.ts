// ISK and UGX have no cents either, but are sent as if they had.
const NO_DECIMALS = new Set('BIF CLP DJF GNF JPY KMF KRW MGA PYG RWF VND VUV XAF XOF XPF'.split(' '));
const THREE_DECIMALS = new Set('BHD JOD KWD OMR TND'.split(' '));

function unitsPerWhole(currency: string): bigint {
  if (NO_DECIMALS.has(currency)) return 1n;
  return THREE_DECIMALS.has(currency) ? 1000n : 100n;
}

/** In Stripe's smallest unit of the currency. */
export const toAmount = (cents: bigint, currency: string): number => Number((cents * unitsPerWhole(currency)) / 100n);

export const fromAmount = (amount: number, currency: string): bigint =>
  (BigInt(amount) * 100n) / unitsPerWhole(currency);
