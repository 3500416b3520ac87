import { setShop } from '../../support/basket.ts';
import { ADMINS, ALL } from '../../support/rows.ts';

export const access = {
  query: { shop: [ALL] },
  mutation: { shopUpdate: [ADMINS, 'input: { name: "A shop" }'] },
};

export async function fill({ shop }) {
  await setShop(shop, {
    name: 'A shop',
    currency: 'EUR',
    shipping: [{ countries: ['DE'], price: '4.90' }, { price: 12 }],
  });
}
