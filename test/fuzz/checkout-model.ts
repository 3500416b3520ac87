import { expect } from 'vitest';

export const SALES = [
  { title: 'Scarce', salePrice: '9.90', initialStock: 8, perBuyerLimit: 6, payWithin: 300 },
  { title: 'Plenty', salePrice: '1.25', initialStock: 500, perBuyerLimit: 500 },
  { title: 'Limited', salePrice: '20.00', initialStock: 60, perBuyerLimit: 3 },
];

export const MAX_PENDING = 3;

const LATER = {
  PENDING: ['PAID', 'SHIPPED', 'CANCELLED', 'EXPIRED', 'REFUNDED'],
  PAID: ['SHIPPED', 'REFUNDED'],
  SHIPPED: ['REFUNDED'],
};

const centsOf = (money) => Math.round(money * 100);

/** Who should hold what. It takes each checkout's state from the shop, once it has found that state allowed. */
export class Model {
  orders = [];
  checkouts = [];
  statesSeen = new Set();

  constructor(clock) {
    this.clock = clock;
  }

  holds({ checkout, payBy }) {
    if (!checkout) return !(payBy <= this.clock.now());
    return !checkout.isRestocked && !['CANCELLED', 'EXPIRED'].includes(checkout.state);
  }

  held(sale, buyer) {
    const orders = this.orders.filter(
      (order) => order.sale === sale && (buyer ?? order.buyer) === order.buyer && this.holds(order),
    );
    return orders.reduce((sum, { quantity }) => sum + quantity, 0);
  }

  /** The codes that a purchase of these lines should get. */
  refusalsOf(buyer, lines) {
    const taken = SALES.map(() => 0);
    return lines.flatMap(({ sale, quantity }) => {
      if (this.held(sale) + taken[sale] + quantity > SALES[sale].initialStock) return 'SOLD_OUT';
      if (this.held(sale, buyer) + taken[sale] + quantity > SALES[sale].perBuyerLimit) return 'LIMIT_REACHED';
      taken[sale] += quantity;
      return [];
    });
  }

  basketRefusalsOf(buyer, lines, won) {
    const pending = this.checkouts.filter((checkout) => checkout.buyer === buyer && checkout.state === 'PENDING');
    if (pending.length >= MAX_PENDING) return ['QUOTA_REACHED'];
    return [
      ...this.refusalsOf(buyer, lines),
      ...won.filter((order) => order.checkout || !this.holds(order)).map(() => 'WRONG_STATE'),
    ];
  }

  addOrder(buyer, line, restId) {
    const { payWithin } = SALES[line.sale];
    this.orders.push({ ...line, buyer, restId, payBy: payWithin && new Date(this.clock.in(payWithin)) });
  }

  addCheckout(buyer, lines, won, { restId, total }) {
    const checkout = { buyer, restId, state: 'PENDING' };
    const prices = [...lines, ...won].map(({ sale, quantity }) => quantity * centsOf(SALES[sale].salePrice));
    expect(centsOf(total)).toBe(prices.reduce((sum, cents) => sum + cents));
    for (const order of won) order.checkout = checkout;
    this.orders.push(...lines.map((line) => ({ ...line, buyer, checkout })));
    this.checkouts.push(checkout);
  }

  follow(checkouts) {
    for (const [index, { state }] of checkouts.entries()) {
      const known = this.checkouts[index];
      expect([known.state, ...(LATER[known.state] ?? [])]).toContain(state);
      known.state = state;
      this.statesSeen.add(state);
    }
  }

  stock() {
    return SALES.map(({ initialStock }, sale) => initialStock - this.held(sale));
  }
}

/** What must hold of the database and of Stripe at any moment, and with `isSettled` once all work is done. */
export async function audit({ place }, stripe, isSettled) {
  const [skus, orders, checkouts] = await Promise.all(
    ['Sku', 'Order', 'Checkout'].map((table) => place.sql(`SELECT * FROM "${table}" ORDER BY "id"`)),
  );
  const placed = (column, id) => orders.filter((order) => order[column] === id && order.status === 'PLACED');
  for (const { id, initialStock, remainingStock } of skus)
    expect(placed('skuId', id).reduce((sum, { quantity }) => sum + quantity, remainingStock)).toBe(initialStock);
  for (const { id, state, method, total, refunded, sessionId } of checkouts) {
    const [isClosed, isPaid] = [
      ['CANCELLED', 'EXPIRED'],
      ['PAID', 'SHIPPED'],
    ].map((states) => states.includes(state));
    if (state !== 'REFUNDED') expect(placed('checkoutId', id).length === 0, `the orders of ${id}`).toBe(isClosed);
    const session = stripe.find(sessionId);
    if (isClosed) expect(session?.status, `the session of ${id}`).not.toBe('open');
    if (isPaid && method === 'CARD')
      expect(session).toMatchObject({ payment_status: 'paid', amount_total: Number(total) });
    if (!isSettled) continue;
    expect(state).not.toBe('PENDING');
    if (session)
      expect(stripe.kept(sessionId), `the money of ${id}`).toBe(
        isPaid && method === 'CARD' ? Number(total) - Number(refunded) : 0,
      );
  }
  return checkouts;
}
