import type Stripe from 'stripe';
import { hasCode, messageOf, OperatorError, Unavailable } from '../../db/faults.ts';
import { type Bill, type CardSession, paramsFor, REFERENCE, readSession } from './sessions.ts';

export interface StripeSettings {
  stripeKey?: string;
  stripeWebhookSecret?: string;
  stripeUrl?: string;
  /** In seconds. */
  callTimeout: number;
}

/** Stripe has understood the call, and will refuse it again. */
export class StripeRefusal extends Error {
  constructor(
    message: string,
    readonly code: string | undefined,
  ) {
    super(message);
  }
}

const EXPANDED = { expand: ['payment_intent.latest_charge'] };

const refusesKey = (error: unknown): boolean => [401, 403].includes(Object(error).statusCode);

/** The SDK's errors carry the whole exchange, which is not for a log. */
function explain(error: unknown): never {
  const { statusCode, code } = Object(error);
  if (statusCode === 400 || statusCode === 404) throw new StripeRefusal(`Stripe refused: ${messageOf(error)}`, code);
  if (refusesKey(error)) throw new StripeRefusal(`Stripe refused GIMLET_STRIPE_KEY (${statusCode}).`, 'key_refused');
  throw new Unavailable(`Stripe is not available: ${messageOf(error)}`);
}

function unknownFor(id: string, error: unknown): CardSession {
  return refusesKey(error) || Object(error).code === 'resource_missing' ? { id, status: 'unknown' } : explain(error);
}

/** Stripe Checkout, through the official SDK. It knows nothing of the shop's records. */
export class Cards {
  private constructor(
    private readonly stripe: Stripe,
    private readonly eventSecret: string,
  ) {}

  /** Undefined without Stripe's settings. */
  static async from({
    stripeKey,
    stripeWebhookSecret,
    stripeUrl,
    callTimeout,
  }: StripeSettings): Promise<Cards | undefined> {
    if (!stripeKey || !stripeWebhookSecret) return undefined;
    const { default: Sdk } = await import('stripe').catch((error) => {
      if (!hasCode(error, 'ERR_MODULE_NOT_FOUND')) throw error;
      throw new OperatorError('GIMLET_STRIPE_KEY is set, but its package is missing. Run: npm install stripe@23');
    });
    const url = stripeUrl === undefined ? undefined : new URL(stripeUrl);
    const protocol = url?.protocol === 'http:' ? 'http' : 'https';
    const place =
      url && ({ host: url.hostname, port: url.port || (protocol === 'http' ? 80 : 443), protocol } as const);
    // The timers try again, each time with a new idempotency key, since an old one would replay a 500.
    const options = { timeout: Math.ceil(callTimeout * 1000), maxNetworkRetries: 0, telemetry: false };
    return new Cards(new Sdk(stripeKey, { ...place, ...options }), stripeWebhookSecret);
  }

  async open(bill: Bill, now: Date): Promise<{ id: string; url: string | null }> {
    return this.stripe.checkout.sessions.create(paramsFor(bill, now)).catch(explain);
  }

  read(id: string): Promise<CardSession> {
    return this.stripe.checkout.sessions.retrieve(id, EXPANDED).then(readSession, (error) => unknownFor(id, error));
  }

  /** Gives the session as it is afterwards, which may be paid after all. */
  expire(id: string): Promise<CardSession> {
    return this.stripe.checkout.sessions
      .expire(id)
      .then(readSession, (error) => (error.statusCode === 400 ? this.read(id) : unknownFor(id, error)));
  }

  /** Refunds what is left of a payment. Stripe never refunds more than was paid, so a repeat does no harm. */
  async refund(paymentId: string, reference: string): Promise<void> {
    const payment = { payment_intent: paymentId };
    const { data } = await this.stripe.refunds.list({ ...payment, limit: 1 }).catch(explain);
    // The next would fail too, and its event would ask for another.
    if (data[0]?.status === 'failed') throw new StripeRefusal('The bank refused a refund.', 'refund_failed');
    await this.stripe.refunds
      .create({ ...payment, metadata: { [REFERENCE]: reference } })
      .catch((error) => error.code === 'charge_already_refunded' || explain(error));
  }

  /** The reference in an event, if it has one. It throws unless Stripe signed these very bytes, just now. */
  referenceIn(body: Buffer, signature: string, now: Date): string | undefined {
    const { webhooks } = this.stripe;
    const event = webhooks.constructEvent(body, signature, this.eventSecret, undefined, undefined, now.getTime());
    return Object(event.data?.object).metadata?.[REFERENCE];
  }
}
