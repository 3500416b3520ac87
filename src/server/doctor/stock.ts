import type { Database } from '../../db/database.ts';
import { asUnavailable, messageOf, OperatorError } from '../../db/faults.ts';
import type { Client } from '../../db/models.ts';
import { REBUILD } from '../store.ts';
import { type Check, ok, problem, someOf } from './finding.ts';

/** An id that no counter gives out. */
const id = 0;

class Undone extends Error {
  constructor(readonly isGuarded: boolean) {
    super();
  }
}

/** Orders more of a new SKU than it has, which its trigger and its check together must refuse. */
async function oversell(tx: Client, now: Date): Promise<never> {
  const blank = { restId: '', title: '', saleKey: '', searchText: '', listPrice: 0, salePrice: 0 };
  await tx.sku.create({
    data: { id, ...blank, initialStock: 1, remainingStock: 1, perBuyerLimit: 1, createdAt: now, updatedAt: now },
  });
  const refusal = await tx.order
    .create({ data: { id, skuId: id, quantity: 2, unitPrice: 0, status: 'PLACED', createdAt: now } })
    .then(
      () => undefined,
      (error) => error,
    );
  if (refusal && !/Sku_stock_adds_up/.test(`${refusal.message} ${JSON.stringify(refusal.meta)}`)) throw refusal;
  throw new Undone(refusal !== undefined);
}

function isGuarded(db: Database, now: Date): Promise<boolean> {
  return db
    .write((tx) => oversell(tx, now))
    .catch((error) => {
      if (error instanceof Undone) return error.isGuarded;
      if (!/TRIGGER command denied|definer/.test(messageOf(error))) throw asUnavailable(error) ?? error;
      throw new OperatorError(
        `The triggers run as a user who is gone or has no rights here, as after a dump of another database, so no order can be saved. ${REBUILD}.`,
      );
    });
}

export const checkStock: Check = async ({ db, now }) => {
  const { table } = db.dialect;
  const wrong = await db.reader.$queryRaw<{ restId: string }[]>`
    SELECT "restId" FROM ${table('Sku')} sku
    WHERE "remainingStock" < 0 OR "initialStock" <> "remainingStock" + "orderedStock" + "soldBeforeImport"
      OR "orderedStock" <> (SELECT coalesce(sum("quantity"), 0) FROM ${table('Order')} WHERE "skuId" = sku."id" AND "status" = 'PLACED')
    ORDER BY "id"`;
  const findings = [
    wrong.length > 0 &&
      `The stock of these SKUs disagrees with their orders: ${someOf(wrong.map(({ restId }) => restId))}. Cancel any orders beyond a SKU's stock. ${REBUILD}, which counts it again.`,
    !(await isGuarded(db, now())) &&
      `The database would let a SKU be oversold: its trigger or its check is gone, as after a dump without them. ${REBUILD}.`,
  ].flatMap((text) => (text ? problem(text) : []));
  return findings.length > 0
    ? findings
    : [ok("Every SKU's stock agrees with its orders, and the database refuses an oversale.")];
};
