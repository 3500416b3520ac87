// Stripe's API as its reference describes it, for the five calls that Gimlet makes. It is a stand-in, not Stripe.

const [MINUTE, DAY] = [60, 86_400];
const LEAST = { usd: 50, eur: 50, gbp: 30, jpy: 50 };
const SESSION_PARAMETERS =
  'mode line_items allowed_payment_method_types adaptive_pricing client_reference_id metadata payment_intent_data customer_email success_url cancel_url expires_at'.split(
    ' ',
  );

const refusal = (message, code, status = 400) => [status, { error: { type: 'invalid_request_error', message, code } }];

function faultIn(params, items, total, now) {
  const unknown = Object.keys(params).find((name) => !SESSION_PARAMETERS.includes(name));
  if (unknown) return refusal(`Received unknown parameter: ${unknown}`, 'parameter_unknown');
  if (params.mode !== 'payment' || items.length === 0) return refusal('Missing line_items.', 'parameter_missing');
  if (items.length > 100) return refusal('There may be 100 line items.');
  if (items.some(({ price_data }) => !/^\d+$/.test(price_data.unit_amount)))
    return refusal('Invalid integer', 'parameter_invalid_integer');
  if (!URL.canParse(params.success_url)) return refusal('Not a valid URL', 'url_invalid');
  if (!(params.expires_at >= now + 30 * MINUTE && params.expires_at <= now + DAY))
    return refusal('expires_at must be from 30 minutes to 24 hours from now.');
  if (/[^ -~]/.test(params.customer_email ?? '')) return refusal('Invalid email address', 'email_invalid');
  if (total < (LEAST[items[0].price_data.currency] ?? 1)) return refusal('The total is too small.', 'amount_too_small');
}

/** `seconds` is the clock. What a buyer or the dashboard does is in the methods beside `answer`. */
export function stripeAccount(seconds) {
  const [sessions, refunds, events] = [[], [], []];
  const emit = (type, object) =>
    events.push({ id: `evt_${events.length}`, object: 'event', type, data: { object: structuredClone(object) } });

  function shown(session, expand) {
    const { params: _, payment, ...fields } = session;
    const isExpanded = Object.values(expand ?? {}).includes('payment_intent.latest_charge');
    return { ...fields, payment_intent: (isExpanded ? payment : payment?.id) ?? null };
  }

  function end(session) {
    Object.assign(session, { status: 'expired', url: null });
    emit('checkout.session.expired', shown(session));
  }

  function find(id) {
    const session = sessions.find((each) => each.id === id);
    if (session?.status === 'open' && session.expires_at <= seconds()) end(session);
    return session;
  }

  function create(params) {
    const items = Object.values(params.line_items ?? {});
    const total = items.reduce((sum, { quantity, price_data }) => sum + quantity * price_data.unit_amount, 0);
    const fault = faultIn(params, items, total, seconds());
    if (fault) return fault;
    const id = `cs_test_${sessions.length}`;
    const { metadata, expires_at } = params;
    const state = { status: 'open', payment_status: 'unpaid', url: `https://checkout.stripe.invalid/c/pay/${id}` };
    const bill = { amount_total: total, currency: items[0].price_data.currency, expires_at: Number(expires_at) };
    sessions.push({ id, object: 'checkout.session', metadata, params, ...state, ...bill });
    return [200, shown(sessions.at(-1))];
  }

  function refund(paymentId, amount, metadata = {}) {
    const charge = sessions.find(({ payment }) => payment?.id === paymentId)?.payment.latest_charge;
    if (!charge) return refusal('This PaymentIntent does not have a successful charge to refund.');
    if (charge.refunded) return refusal(`Charge ${charge.id} has already been refunded.`, 'charge_already_refunded');
    const made = {
      id: `re_${refunds.length}`,
      object: 'refund',
      payment_intent: paymentId,
      status: 'succeeded',
      metadata,
    };
    refunds.unshift({ ...made, amount: amount ?? charge.amount - charge.amount_refunded });
    charge.amount_refunded += refunds[0].amount;
    charge.refunded = charge.amount_refunded === charge.amount;
    emit('charge.refunded', charge);
    return [200, refunds[0]];
  }

  function capture(session) {
    const { id, amount_total: amount, currency, payment } = session;
    const charge = { id: `ch_${id}`, object: 'charge', amount, currency, amount_refunded: 0, refunded: false };
    Object.assign(payment, {
      status: 'succeeded',
      latest_charge: { ...charge, payment_intent: payment.id, metadata: payment.metadata },
    });
    session.payment_status = 'paid';
  }

  return {
    sessions,
    refunds,
    events,
    find,
    answer(method, path, params) {
      if (path === '/v1/checkout/sessions' && method === 'POST') return create(params);
      if (path === '/v1/refunds' && method === 'POST') return refund(params.payment_intent, undefined, params.metadata);
      if (path === '/v1/refunds')
        return [200, { object: 'list', data: refunds.filter((each) => each.payment_intent === params.payment_intent) }];
      const [, id, expires] = /^\/v1\/checkout\/sessions\/(\w+)(\/expire)?$/.exec(path) ?? [];
      const session = find(id);
      if (!session) return refusal(`No such checkout.session: ${id}`, 'resource_missing', 404);
      if (expires && session.status !== 'open')
        return refusal(`Only an open session can be expired. This one is ${session.status}.`);
      if (expires) end(session);
      return [200, shown(session, params.expand)];
    },

    /** False if the session is not open. `late` pays it even so, and `slowly` leaves the money on its way. */
    pay(id, { late, slowly, ...otherwise } = {}) {
      const session = find(id);
      if (session.payment || (session.status !== 'open' && !late)) return false;
      const payment = {
        id: `pi_${id}`,
        status: 'processing',
        latest_charge: null,
        ...session.params.payment_intent_data,
      };
      Object.assign(session, { status: 'complete', url: null, payment, ...otherwise });
      if (!slowly) capture(session);
      emit('checkout.session.completed', shown(session));
      return true;
    },
    finishPayment(id, succeeds) {
      const session = find(id);
      if (session.payment?.status !== 'processing') return;
      if (succeeds) capture(session);
      else session.payment.status = 'requires_payment_method';
      emit(`checkout.session.async_payment_${succeeds ? 'succeeded' : 'failed'}`, shown(session));
    },
    refundInDashboard: (id, amount) => refund(`pi_${id}`, amount),
    /** As a bank does, days later, for a card that is closed. */
    failRefund(id) {
      const failed = refunds.find(({ payment_intent }) => payment_intent === `pi_${id}`);
      emit('refund.failed', Object.assign(failed, { status: 'failed' }));
      Object.assign(find(id).payment.latest_charge, { amount_refunded: 0, refunded: false });
    },
    /** What the shop has been left with, in Stripe's units. */
    kept(id) {
      const charge = find(id).payment?.latest_charge;
      return charge ? charge.amount - charge.amount_refunded : 0;
    },
  };
}
