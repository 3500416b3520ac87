import type { Feature } from '../../records/feature.ts';
import type { Cards } from './cards.ts';

declare module '../../graphql/environment.ts' {
  interface Services {
    /** Undefined without Stripe's settings. */
    cards: Cards | undefined;
  }
}

/** Only the way to Stripe. What a payment means is for the checkouts to say. */
export const stripe: Feature = {};
