import { expect } from 'vitest';
import { POSTGRES } from './place.ts';

export const ADDRESS = {
  name: 'A. Buyer',
  line1: '1 High Street',
  city: 'Leeds',
  postalCode: 'LS1 1AA',
  country: 'GB',
};

const PAYLOAD = `{
  checkout {
    id restId state total shipping refunded currency expiresAt paymentUrl paymentError paymentMethod trackingNumber
    orders { restId status quantity unitPrice }
    address { name line1 line2 city region postalCode country }
  }
  userErrors { code field message remaining price }
}`;

/** One unit of the first sale, unless told otherwise. */
export const tryCheckOut = (client, input) =>
  client.ask(`mutation ($input: CheckoutCreateInput!) { checkoutCreate(input: $input) ${PAYLOAD} }`, {
    input: { lines: [{ skuId: '1' }], ...input },
  });

export async function checkOut(client, input) {
  const { checkout, userErrors } = await tryCheckOut(client, input);
  expect(userErrors).toEqual([]);
  return checkout;
}

export const stepOperation = (name, { restId }, more = '') =>
  `mutation { checkout${name}(id: ${restId} ${more}) ${PAYLOAD} }`;

/** `name` is such as `MarkPaid`. */
export const step = (client, ...args) => client.ask(stepOperation(...args));

export const reread = (client, { restId }) =>
  client.ask(
    `{ checkout(id: ${restId}) { state refunded paymentUrl paymentError paymentMethod address { name } buyer { name } } }`,
  );

export const stateOf = async (client, checkout) => (await reread(client, checkout)).state;

export const stockOf = async (client, id = 1) =>
  (await client.ask(`{ sku(id: "${id}") { remainingStock } }`)).remainingStock;

export const setShop = (client, input) =>
  client.ask(
    'mutation ($input: ShopInput!) { shopUpdate(input: $input) { shop { name currency shipping { countries price } } userErrors { code field message } } }',
    { input },
  );

/** Waits until no timer is due or at work. */
export async function timersDone({ place }, clock) {
  const isBusy = ({ dueAt, claim }) => claim !== null || new Date(dueAt) <= clock.now();
  const dueAt = POSTGRES && !place.file ? `"dueAt" AT TIME ZONE 'UTC' AS "dueAt"` : '"dueAt"';
  await expect
    .poll(async () => (await place.sql(`SELECT kind, claim, ${dueAt} FROM "Timer"`)).filter(isBusy), { interval: 5 })
    .toEqual([]);
}
