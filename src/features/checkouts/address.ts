import { z } from 'zod';
import { boundedText, filledText } from '../../records/validation.ts';

const optionalLine = boundedText(200)
  .nullish()
  .transform((line) => line ?? null);

/** Nothing is trimmed or recased but the country's code: only the buyer knows how their post is addressed. */
export const addressRules = z.object({
  name: filledText(200),
  line1: filledText(200),
  line2: optionalLine,
  city: filledText(200),
  region: optionalLine,
  postalCode: optionalLine,
  country: z.string().toUpperCase(),
});

export type Address = z.output<typeof addressRules>;

export const ABOUT_ADDRESS = {
  name: 'Who it is for.',
  line1: 'Such as the street and the number.',
  line2: 'Such as the flat.',
  city: 'The town.',
  region: 'The state, province or county.',
  postalCode: 'The postal code.',
  country: 'It decides the shipping.',
};

export function addressOf({ address }: { address: string | null }): Address | null {
  return address === null ? null : JSON.parse(address);
}

/** As on a parcel. */
export function labelOf({ name, line1, line2, city, region, postalCode, country }: Address): string[] {
  const place = [city, region, postalCode].filter(Boolean).join(' ');
  const countryName = new Intl.DisplayNames('en', { type: 'region' }).of(country);
  return [name, line1, line2, place, countryName].flatMap((line) => line || []);
}
