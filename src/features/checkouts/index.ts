import './mutations.ts';
import './queries.ts';
import type { Feature } from '../../records/feature.ts';
import { eventEndpoint, returnEndpoint } from './card-endpoints.ts';
import { cardPayment } from './card-payment.ts';
import { handOverCheckouts } from './hand-over.ts';
import { notices } from './notices.ts';
import { checkoutRoutes } from './routes.ts';
import { checkoutChanges } from './rules.ts';
import { checkoutExpiry } from './steps.ts';

declare module '../../graphql/environment.ts' {
  interface Services {
    /** The server's settings that bear on selling. `holdTime` is in seconds, and `storefront` is a path. */
    selling: { holdTime: number; timeZone: string; corsOrigins: string[]; storefront: string | undefined };
  }
}

export const checkouts: Feature = {
  routes: [checkoutRoutes],
  endpoints: [eventEndpoint, returnEndpoint],
  changes: checkoutChanges,
  handOver: handOverCheckouts,
  tasks: [checkoutExpiry, cardPayment, ...notices],
};
