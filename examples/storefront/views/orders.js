import { ask, session, USER_ERRORS, write } from '../api.js';
import { fill, form, h, toast } from '../dom.js';
import { follow } from '../live.js';
import { money, shop, when } from '../shop.js';
import { accountForms } from './account.js';

/** @typedef {import('../api.js').Data} Data */

const ORDERS = `query ($buyer: ID!, $before: String) {
  latestChangeCursor
  checkouts(last: 20, before: $before, filter: { buyer: $buyer }) {
    pageInfo { hasPreviousPage startCursor }
    nodes {
      id restId state currency shipping total refunded createdAt expiresAt paymentMethod paymentUrl paymentError trackingNumber
      address { name line1 postalCode city country }
      orders { quantity total sku { title } }
    }
  }
}`;

const STATES = {
  PENDING: 'Awaiting payment',
  PAID: 'Paid',
  SHIPPED: 'Shipped',
  CANCELLED: 'Cancelled',
  EXPIRED: 'Not paid in time',
  REFUNDED: 'Refunded',
};

/** @param {Data} checkout */
function payment({ id, restId, expiresAt, paymentMethod, paymentUrl, paymentError }) {
  const isByHand = paymentMethod === 'MANUAL' || paymentError;
  const how = isByHand
    ? `Quote the number ${restId}. ${shop.paymentInstructions}`
    : !paymentUrl && 'The card payment is being set up.';
  const cancelling = form(
    'Cancel the order',
    async () =>
      confirm(`Cancel order ${restId}?`) &&
      write(`mutation ($id: ID!) { checkoutCancel(id: $id) { ${USER_ERRORS} } }`, { id }),
  );
  return [
    h('p', { className: 'prose' }, `Please pay by ${when(expiresAt)}. `, how),
    h(
      'div',
      { className: 'actions' },
      paymentUrl && h('a', { className: 'button', href: paymentUrl }, 'Pay by card'),
      cancelling,
    ),
  ];
}

/** @param {Data} checkout */
function card(checkout) {
  const { restId, state, currency, shipping, total, refunded, createdAt, address, orders, trackingNumber } = checkout;
  /** @param {string} name @param {string} amount */
  const sum = (name, amount) => [h('dt', { dir: 'auto' }, name), h('dd', {}, money(amount, currency))];
  const lines = orders.flatMap((/** @type {Data} */ order) =>
    sum(`${order.quantity} × ${order.sku.title}`, order.total),
  );
  const to = address ? `To ${Object.values(address).filter(Boolean).join(', ')}` : 'For collection at the shop';
  return h(
    'article',
    { className: 'panel order', ariaLabel: `Order ${restId}` },
    h(
      'div',
      { className: 'bar' },
      h('h2', {}, `Order ${restId}`),
      h('span', { className: `state ${state.toLowerCase()}` }, Reflect.get(STATES, state)),
    ),
    h('p', { className: 'quiet' }, `${when(createdAt)} · ${to}`),
    h('dl', { className: 'sums' }, lines, address && sum('Shipping', shipping), sum('Total', total)),
    Number(refunded) > 0 && h('p', {}, `${money(refunded, currency)} has been refunded.`),
    trackingNumber && h('p', {}, `Tracking number: ${trackingNumber}`),
    state === 'PENDING' && payment(checkout),
  );
}

/** @type {import('../app.js').View} */
export async function ordersView(query, signal) {
  const buyer = session.get()?.user.id;
  if (!buyer) return accountForms('', '/orders');
  const list = h('div');
  let latest = 0;

  async function refresh() {
    const turn = ++latest;
    const { checkouts, latestChangeCursor } = await ask(ORDERS, { buyer, before: query.get('before') });
    const { nodes, pageInfo } = checkouts;
    const older =
      pageInfo.hasPreviousPage && h('a', { href: `#/orders?before=${pageInfo.startCursor}` }, 'Older orders →');
    if (turn === latest)
      fill(
        list,
        nodes.length > 0 ? nodes.reverse().map(card) : h('p', { className: 'quiet' }, 'You have ordered nothing yet.'),
        older,
      );
    return latestChangeCursor;
  }
  // The socket reads these anew after a break, and so misses nothing.
  const place = { after: await refresh() };
  follow(
    'subscription ($after: String) { changes(subjects: [CHECKOUT], after: $after) { cursor } }',
    place,
    signal,
    ({ changes }) => {
      place.after = changes.cursor;
      refresh().catch((error) => toast(error.message));
    },
  );
  return h('section', { className: 'orders' }, h('h1', {}, 'My orders'), list);
}
