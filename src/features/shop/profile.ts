import type { Database, LookUp } from '../../db/database.ts';
import type { Client } from '../../db/models.ts';
import type { ShippingRate } from './rules.ts';

/** What the owner has said of the shop. */
export interface Shop {
  name: string;
  currency: string;
  shipping: ShippingRate[];
  paymentInstructions: string;
}

export const UNNAMED: Shop = { name: 'Gimlet', currency: 'USD', shipping: [], paymentInstructions: '' };

const ONLY_ROW = { id: 1 };

export async function shopIn(client: Client): Promise<Shop> {
  const row = await client.shop.findUnique({ where: ONLY_ROW, omit: { id: true } });
  if (!row) return UNNAMED;
  return { ...row, shipping: JSON.parse(row.shipping, (key, value) => (key === 'price' ? BigInt(value) : value)) };
}

const sharedRead: LookUp<null, Shop> = async (client) => new Map([[null, await shopIn(client)]]);

/** For a request, in a query that it shares with others. */
export async function currentShop(db: Database): Promise<Shop> {
  return (await db.lookUp(sharedRead, null)) ?? UNNAMED;
}

export async function saveShop(tx: Client, shop: Shop): Promise<void> {
  const shipping = JSON.stringify(shop.shipping.map(({ countries, price }) => ({ countries, price: String(price) })));
  const row = { ...ONLY_ROW, ...shop, shipping };
  await tx.shop.upsert({ where: ONLY_ROW, create: row, update: row });
}
