import { expect, test } from 'vitest';
import { stepOperation, timersDone, tryCheckOut } from '../support/basket.ts';
import { codesOf, times } from '../support/client.ts';
import { seededDice } from '../support/dice.ts';
import { spawnShop } from '../support/program.ts';
import { addBuyers, buy } from '../support/sale.ts';
import { openShop, stoppedClock } from '../support/shop.ts';
import { openStripe } from '../support/stripe.ts';
import { audit, MAX_PENDING, Model, SALES } from './checkout-model.ts';
import { ROUNDS, SEED } from './values.ts';

const DAY = 86_400;
const STATES = 6;

const randomLine = (dice) => ({ sale: dice.below(SALES.length), quantity: 1 + dice.below(3) });
const asInput = ({ sale, quantity }) => ({ skuId: String(sale + 1), quantity });

/** The recent ones are where most is still to happen. */
const recent = (dice, all) => dice.pick(dice.chance(0.85) ? all.slice(-4) : all);

/** What buyers and the dashboard do at Stripe, and Stripe's events, in any order and any number of times. */
async function actAtStripe(dice, stripe, shop) {
  // Only a session that was saved has been shown to anybody.
  const saved = await shop.place.sql('SELECT "sessionId" FROM "Checkout" WHERE "sessionId" IS NOT NULL ORDER BY "id"');
  const id = recent(dice, saved)?.sessionId;
  if (!id) return;
  const deliver = () => stripe.events.length > 0 && stripe.deliver(shop, recent(dice, stripe.events));
  await dice.pick([
    ...times(3, () => () => stripe.pay(id) && dice.chance(0.6) && stripe.deliver(shop)),
    () => stripe.pay(id, { slowly: true }),
    () => stripe.pay(id, { amount_total: 51 }),
    () => stripe.pay(id, { late: true }) && stripe.deliver(shop),
    () => stripe.finishPayment(id, dice.chance(0.5)),
    () => stripe.refundInDashboard(id, stripe.kept(id) > 50 && dice.chance(0.5) ? 50 : undefined),
    deliver,
    deliver,
  ])();
}

/** Gives whether it restocked a refunded checkout. */
async function takeStep(dice, shop, checkout) {
  const [name, more] = dice.pick([
    ['Cancel'],
    ['MarkPaid'],
    ['Ship'],
    ['Ship'],
    ['Refund'],
    ['Restock'],
    ['Refund', 'restock: true'],
  ]);
  const { data, errors = [] } = await shop.graphql(stepOperation(name, checkout, more));
  for (const { extensions } of errors) expect(extensions.code).toBe('UNAVAILABLE');
  const restocks = name === 'Restock' || (more && checkout.state !== 'REFUNDED');
  return restocks && Boolean(data?.[`checkout${name}`].checkout);
}

async function settleAll(shop, stripe, clock) {
  stripe.fault = () => {};
  for (const { id } of stripe.sessions) stripe.finishPayment(id, true);
  for (let round = 0; round < 4; round++) {
    clock.advance(20 * DAY);
    await timersDone(shop, clock);
  }
  return audit(shop, stripe, true);
}

test('a shop under random trade keeps its stock exact, and no money for goods that it did not give', {
  timeout: 300_000,
}, async () => {
  const [dice, faults, clock] = [seededDice(SEED), seededDice(SEED + 1), stoppedClock()];
  const stripe = await openStripe(clock.now);
  const shop = await openShop({ clock, timerPoll: 0.01, maxPending: MAX_PENDING, ...stripe.settings });
  for (const sale of SALES) await shop.create('Sku', sale);
  const buyers = (await addBuyers(shop, 4)).map(shop.with);
  const model = new Model(clock);
  stripe.fault = () => faults.chance(0.15) && faults.pick(['error', 'limit']);

  async function purchase(buyer) {
    const line = randomLine(dice);
    const result = await buy(buyer, asInput(line));
    expect(codesOf(result)).toEqual(model.refusalsOf(buyer, [line]));
    if (result.order) model.addOrder(buyer, line, result.order.restId);
  }
  async function basket(buyer) {
    const lines = times(1 + dice.below(3), () => randomLine(dice));
    const won = model.orders
      .filter((order) => order.buyer === buyer && order.restId)
      .slice(-1)
      .filter(() => dice.chance(0.3));
    const result = await tryCheckOut(buyer, { lines: lines.map(asInput), orderIds: won.map(({ restId }) => restId) });
    expect(codesOf(result)).toEqual(model.basketRefusalsOf(buyer, lines, won));
    if (result.checkout) model.addCheckout(buyer, lines, won, result.checkout);
  }
  async function ownersStep() {
    const checkout = recent(dice, model.checkouts);
    if (checkout && (await takeStep(dice, shop, checkout))) checkout.isRestocked = true;
  }
  const atStripe = () => actAtStripe(dice, stripe, shop);
  const wait = () => clock.advance(dice.pick([10, 10, 60, 60, 300, 900, DAY]));

  // Which call meets which fault depends on timing too, so the seed alone does not promise every state.
  for (let turn = 0; turn < 40 * ROUNDS || (model.statesSeen.size < STATES && turn < 120 * ROUNDS); turn++) {
    await dice.pick([purchase, basket, basket, basket, atStripe, atStripe, atStripe, ownersStep, ownersStep, wait])(
      dice.pick(buyers),
    );
    await timersDone(shop, clock);
    model.follow(await audit(shop, stripe, false));
    expect(
      (await shop.ask('{ skus { nodes { remainingStock } } }')).nodes.flatMap(Object.values),
      `turn ${turn}`,
    ).toEqual(model.stock());
  }
  model.follow(await settleAll(shop, stripe, clock));
  expect([...model.statesSeen]).toHaveLength(STATES);
});

test('so do two processes, with everything happening at once', async () => {
  const stripe = await openStripe();
  const env = { ...stripe.env, GIMLET_HOLD_TIME: '1', GIMLET_TIMER_POLL: '0.02', GIMLET_LOG_LEVEL: 'error' };
  const first = await spawnShop({ env });
  const shops = [first, await spawnShop({ env, place: first.place })];
  for (const sale of SALES) await first.create('Sku', { ...sale, payWithin: 1 });
  const made = [];
  await Promise.all(
    (await addBuyers(first, 8)).map(async (headers, index) => {
      const dice = seededDice(SEED + index);
      for (let turn = 0; turn < 4 * ROUNDS; turn++) {
        const shop = dice.pick(shops);
        const lines = times(2, () => asInput(randomLine(dice)));
        await dice.pick([
          () => buy(shop.with(headers), lines[0]),
          ...times(
            2,
            () => async () =>
              made.push(...[(await tryCheckOut(shop.with(headers), { lines })).checkout].filter(Boolean)),
          ),
          ...times(2, () => () => actAtStripe(dice, stripe, shop)),
          () => made.length > 0 && takeStep(dice, shop, recent(dice, made)),
        ])();
      }
    }),
  );
  expect(shops.flatMap((shop) => shop.logs().filter(({ err }) => err))).toEqual([]);
  for (const shop of shops) await shop.stop();
  await audit(first, stripe, false);
  const clock = stoppedClock(new Date().toISOString());
  const last = await openShop({ place: first.place, clock, timerPoll: 0.01, ...stripe.settings });
  expect(await settleAll(last, stripe, clock)).toHaveLength(made.length);
  expect(stripe.refunds.length).toBeGreaterThan(0);
});
