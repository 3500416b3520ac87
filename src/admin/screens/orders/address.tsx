import type { ReactNode } from 'react';
import { countryName } from '../../formats/countries.ts';
import type { Checkout } from './operations.ts';

export function linesOf({
  name,
  line1,
  line2,
  postalCode,
  city,
  region,
  country,
}: NonNullable<Checkout['address']>): string[] {
  return [name, line1, line2, `${postalCode ?? ''} ${city}`.trim(), region, countryName(country)].flatMap(
    (line) => line || [],
  );
}

export function Address({ checkout: { address, buyer } }: { checkout: Checkout }): ReactNode {
  if (!address) return <p>{buyer ? 'To be collected at the shop.' : 'There is no address.'}</p>;
  return (
    <address className="address">
      {linesOf(address).map((line, index) => (
        // Two lines may be the same, and they never move.
        <div key={index}>
          <bdi>{line}</bdi>
        </div>
      ))}
    </address>
  );
}
