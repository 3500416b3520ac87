import { createHmac } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { openLastingShop } from './accounts.ts';
import { openLoopback } from './loopback.ts';
import { stoppedClock } from './shop.ts';
import { stripeAccount } from './stripe-api.ts';

const [KEY, SECRET] = ['sk_test_standin', 'whsec_standin'];

const FAILURES = {
  revoked: [401, { error: { type: 'invalid_request_error', message: 'Expired API Key provided: sk_test_***' } }],
  error: [500, { error: { type: 'api_error', message: 'Something went wrong.' } }],
  limit: [429, { error: { type: 'invalid_request_error', code: 'rate_limit', message: 'Too many requests.' } }],
};

/** `a[0][b]=c`, as nested objects. */
function nested(form) {
  const params = {};
  for (const [name, value] of new URLSearchParams(form)) {
    const path = name.match(/[^[\]]+/g);
    let inner = params;
    for (const key of path.slice(0, -1)) inner = inner[key] ??= {};
    inner[path.at(-1)] = value;
  }
  return params;
}

/**
 * The stand-in, on loopback. It sends no event until a test delivers it. `fault` is asked about each call, and may give
 * `error`, `limit`, `revoked`, `stall`, or `lose` for a call that is carried out and never answered.
 */
export async function openStripe(now = () => new Date()) {
  const seconds = () => Math.floor(now().getTime() / 1000);
  const stripe = { ...stripeAccount(seconds), calls: [], fault() {} };
  const replays = new Map();

  const { url } = await openLoopback(async (request, response) => {
    const [path, query] = request.url.split('?');
    const params = nested(query ?? (await text(request).catch(() => '')));
    const call = `${request.method} ${path.replace(/cs_\w+/, ':id').slice(4)}`;
    stripe.calls.push(call);
    const fault = await stripe.fault(call);
    if (fault === 'stall') return;
    const key = request.headers['idempotency-key'];
    const [status, body] =
      request.headers.authorization === `Bearer ${KEY}`
        ? (replays.get(key) ?? FAILURES[fault] ?? stripe.answer(request.method, path, params))
        : FAILURES.revoked;
    if (key && ![401, 429].includes(status)) replays.set(key, structuredClone([status, body]));
    if (fault !== 'lose') response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  });

  return Object.assign(stripe, {
    settings: { stripeKey: KEY, stripeWebhookSecret: SECRET, stripeUrl: url },
    env: { GIMLET_STRIPE_KEY: KEY, GIMLET_STRIPE_WEBHOOK_SECRET: SECRET, GIMLET_STRIPE_URL: url },
    /** Indented, as Stripe sends it, so that only the raw bytes fit the signature. */
    deliver(shop, event = stripe.events.at(-1), { secret = SECRET, at = seconds() } = {}) {
      const body = JSON.stringify(event, null, 2);
      const signature = createHmac('sha256', secret).update(`${at}.${body}`).digest('hex');
      return shop.http('POST', '/stripe/events', body, { 'stripe-signature': `t=${at},v1=${signature}` });
    },
  });
}

export const sessionOf = ({ paymentUrl }) => paymentUrl.split('/').at(-1);

/** A secured shop with the sample, that takes cards. */
export async function openCardShop(overrides) {
  const clock = stoppedClock();
  const stripe = await openStripe(clock.now);
  const settings = { clock, timerPoll: 0.01, rateLimit: 0, ...stripe.settings, ...overrides };
  const shop = await openLastingShop({ sample: true, ...settings });
  return { ...shop, stripe, clock, settings: { ...settings, place: shop.place } };
}
