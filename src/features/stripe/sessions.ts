import type Stripe from 'stripe';
import { z } from 'zod';
import { toAmount } from './amounts.ts';

/** The key of the metadata in which a session, its payment and its refunds name their checkout. */
export const REFERENCE = 'gimlet_checkout';

const MAX_ITEMS = 100;

/** Stripe allows 30 minutes to 24 hours, by its own clock. */
const [SHORTEST_S, LONGEST_S] = [35 * 60, 24 * 60 * 60 - 5 * 60];

/** What is to be paid. */
export interface Bill {
  reference: string;
  currency: string;
  items: { name: string; unitPrice: bigint; quantity: number }[];
  email: string | null | undefined;
  returnUrl: string;
  expiresAt: Date;
}

/** A Checkout Session as it is now. The amounts are Stripe's. */
export interface CardSession {
  id: string;
  /** `processing` is complete, but not yet paid. `over` will never be paid. `unknown` is beyond the present key. */
  status: 'open' | 'processing' | 'paid' | 'over' | 'unknown';
  amount?: number | null;
  currency?: string;
  paymentId?: string;
  refunded?: number;
}

export function paramsFor(bill: Bill, now: Date): Stripe.Checkout.SessionCreateParams {
  const { reference, currency, items, returnUrl } = bill;
  const total = items.reduce((sum, { unitPrice, quantity }) => sum + unitPrice * BigInt(quantity), 0n);
  const shown = items.length <= MAX_ITEMS ? items : [{ name: `Order ${reference}`, unitPrice: total, quantity: 1 }];
  const lasts = Math.min(Math.max((bill.expiresAt.getTime() - now.getTime()) / 1000, SHORTEST_S), LONGEST_S);
  const metadata = { [REFERENCE]: reference };
  return {
    mode: 'payment',
    // Other methods may take days to pay, and would hold the stock for that long.
    allowed_payment_method_types: ['card'],
    adaptive_pricing: { enabled: false },
    line_items: shown.map(({ name, unitPrice, quantity }) => ({
      quantity,
      price_data: {
        currency: currency.toLowerCase(),
        unit_amount: toAmount(unitPrice, currency),
        product_data: { name },
      },
    })),
    client_reference_id: reference,
    metadata,
    payment_intent_data: { metadata },
    // Stripe would refuse the whole session for an address that it does not like.
    customer_email: z.email().safeParse(bill.email).data,
    success_url: returnUrl,
    cancel_url: returnUrl,
    expires_at: Math.floor(now.getTime() / 1000 + lasts),
  };
}

/** With its payment and that one's charge expanded. */
export function readSession(session: Stripe.Checkout.Session): CardSession {
  const payment = typeof session.payment_intent === 'object' ? session.payment_intent : null;
  const charge = typeof payment?.latest_charge === 'object' ? payment.latest_charge : null;
  function status(): CardSession['status'] {
    if (session.payment_status === 'paid') return 'paid';
    if (session.status === 'open') return 'open';
    const hasFailed = payment?.status === 'canceled' || payment?.status === 'requires_payment_method';
    return session.status === 'expired' || hasFailed ? 'over' : 'processing';
  }
  return {
    id: session.id,
    status: status(),
    amount: session.amount_total,
    currency: session.currency?.toUpperCase(),
    paymentId: payment?.id,
    refunded: charge?.amount_refunded ?? 0,
  };
}
