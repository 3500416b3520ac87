import { z } from 'zod';
import { inputError, type UserError } from '../../graphql/user-errors.ts';
import { cents, clearableText, filledText } from '../../records/validation.ts';

export const MAX_RATES = 50;

export interface ShippingRate {
  /** Null serves all the others. */
  countries: string[] | null;
  price: bigint;
}

const rate = z.object({
  countries: z
    .array(z.string().toUpperCase())
    .nullish()
    .transform((countries) => (countries?.length ? [...new Set(countries)] : null)),
  price: cents,
});

export const shopRules = z.object({
  name: filledText(100).regex(/^\P{Cc}*$/u, 'must be one line'),
  currency: z.string('is required').toUpperCase(),
  shipping: z
    .array(z.any())
    .max(MAX_RATES, { error: `must be at most ${MAX_RATES} rates`, abort: true })
    .pipe(z.array(rate))
    .nullable()
    .transform((rates) => rates ?? []),
  paymentInstructions: clearableText(2000),
});

/** A country must have one price. */
export function overlapError(rates: ShippingRate[]): UserError | undefined {
  const served = new Set<string>();
  for (const country of rates.flatMap(({ countries }) => countries ?? 'all other countries')) {
    if (served.has(country)) return inputError('shipping', `has two rates for ${country}`);
    served.add(country);
  }
  return undefined;
}

/** Undefined if the shop does not ship there. */
export function shippingTo(rates: ShippingRate[], country: string): bigint | undefined {
  if (rates.length === 0) return 0n;
  const own = rates.find(({ countries }) => countries?.includes(country));
  return (own ?? rates.find(({ countries }) => countries === null))?.price;
}
