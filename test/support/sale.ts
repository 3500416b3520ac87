import { hash } from 'node:crypto';
import { expect } from 'vitest';
import { times } from './client.ts';

export const PURCHASE = `mutation ($input: SkuPurchaseInput!) {
  skuPurchase(input: $input) { order { id restId quantity unitPrice total status } userErrors { code message remaining startsAt } }
}`;

export const buy = (client, input) => client.ask(PURCHASE, { input: { skuId: '1', ...input } });

export const cancel = (client, id) =>
  client.ask(`mutation { orderCancel(id: "${id}") { order { status } userErrors { code } } }`);

/** The headers of many members, who are inserted directly because hashing their passwords would take a minute. */
export async function addBuyers({ place }, count) {
  const ids = times(count, (index) => 1000 + index);
  const now = `'2030-01-01T00:00:00.000${place.file ? '+00:00' : ''}'`;
  await place.sql(
    `INSERT INTO "User" ("id", "name", "role", "createdAt") VALUES ${ids.map((id) => `(${id}, 'Buyer', 'MEMBER', ${now})`)}`,
  );
  const keys = ids.map((id) => `(${id}, 'test', 'gimlet_', '${hash('sha256', `gimlet_${id}`, 'base64url')}', ${now})`);
  await place.sql(`INSERT INTO "ApiKey" ("userId", "name", "prefix", "hash", "createdAt") VALUES ${keys}`);
  return ids.map((id) => ({ 'x-api-key': `gimlet_${id}` }));
}

/** Checks the first SKU's stock against its orders, in the database itself, and returns the placed orders' ids. */
export async function auditStock({ place }) {
  const [sku] = await place.sql(`SELECT * FROM "Sku" WHERE "restId" = '1'`);
  const orders = await place.sql(
    `SELECT * FROM "Order" WHERE "skuId" = ${sku.id} AND "status" = 'PLACED' ORDER BY "id"`,
  );
  expect(sku.remainingStock).toBeGreaterThanOrEqual(0);
  expect(sku.remainingStock + sku.soldBeforeImport + orders.reduce((sum, { quantity }) => sum + quantity, 0)).toBe(
    sku.initialStock,
  );
  return orders.map(({ id }) => String(id));
}
