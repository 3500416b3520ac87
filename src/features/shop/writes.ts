import type { Client } from '../../db/models.ts';
import type { Store } from '../../graphql/environment.ts';
import { formatCents } from '../../graphql/money.ts';
import { inputError, type UserError, UserErrors } from '../../graphql/user-errors.ts';
import { type Input, validateChanges } from '../../records/validation.ts';
import { canHold, stepOf } from './currency.ts';
import { type Shop, saveShop, shopIn } from './profile.ts';
import { overlapError, shopRules } from './rules.ts';

type Priced = { restId: string; price: bigint };

/** A price that somebody could still be asked to pay, and that has cents. */
async function priceWithCents(tx: Client, now: Date): Promise<string | undefined> {
  const [album] = await tx.$queryRaw<Priced[]>`SELECT "restId", "price" FROM "Album" WHERE "price" % 100 <> 0 LIMIT 1`;
  if (album) return `the album ${album.restId} costs ${formatCents(album.price)}`;
  const [sku] = await tx.$queryRaw<Priced[]>`
    SELECT "restId", CASE WHEN "salePrice" % 100 <> 0 THEN "salePrice" ELSE "listPrice" END AS "price" FROM "Sku"
    WHERE ("salePrice" % 100 <> 0 OR "listPrice" % 100 <> 0) AND ("endsAt" IS NULL OR "endsAt" > ${now}) LIMIT 1`;
  return sku && `the SKU ${sku.restId} has the price ${formatCents(BigInt(sku.price))}`;
}

async function currencyError(tx: Client, before: Shop, { currency }: Shop, now: Date): Promise<UserError | undefined> {
  const misfit = stepOf(currency) > stepOf(before.currency) && (await priceWithCents(tx, now));
  return misfit ? inputError('currency', `cannot be ${currency}, which has no cents, while ${misfit}`) : undefined;
}

function rateError({ currency, shipping }: Shop): UserError | undefined {
  if (shipping.every(({ price }) => canHold(currency, price))) return undefined;
  return inputError('shipping', `must have whole prices, because ${currency} has no cents`);
}

/** A new currency converts nothing: the prices keep their numbers. */
export function updateShop({ db, now }: Store, input: Input<typeof shopRules>): Promise<Shop> {
  return db.write(async (tx) => {
    const before = await shopIn(tx);
    const shop = { ...before, ...validateChanges(shopRules, input) };
    const errors = [overlapError(shop.shipping), rateError(shop), await currencyError(tx, before, shop, now())];
    if (errors.some(Boolean)) throw new UserErrors(...errors.filter((error) => !!error));
    await saveShop(tx, shop);
    return shop;
  });
}
