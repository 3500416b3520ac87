import { ask } from './api.js';

/** @typedef {{ countries: string[] | null, price: string }} Rate */

/** @type {{ name: string, currency: string, shipping: Rate[], paymentInstructions: string }} */
export const shop = { name: '', currency: 'USD', shipping: [], paymentInstructions: '' };

export async function loadShop() {
  Object.assign(shop, (await ask('{ shop { name currency shipping { countries price } paymentInstructions } }')).shop);
}

/** Sums are made in cents, where a float is exact. @param {string} amount */
export const centsOf = (amount) => Number(amount.replace('.', ''));

/** @param {string | number} amount */
export function money(amount, currency = shop.currency) {
  const cents = Number.isInteger(Number(amount)) ? {} : { minimumFractionDigits: 2 };
  return Number(amount).toLocaleString(undefined, { style: 'currency', currency, ...cents });
}

/** @param {string} time */
export const when = (time) => new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** Undefined if the shop does not ship there. @param {string} country */
export function shippingTo(country) {
  if (shop.shipping.length === 0) return '0.00';
  const own = shop.shipping.find(({ countries }) => countries?.includes(country));
  return (own ?? shop.shipping.find(({ countries }) => !countries))?.price;
}

/** A browser names these too, but ISO 3166-1 does not have them. */
const NO_COUNTRIES = 'AC CP CQ DG EA EU EZ IC QO TA UN XA XB XK ZZ';

/** Where the shop ships to, by name. */
export function countries() {
  const names = new Intl.DisplayNames(undefined, { type: 'region', fallback: 'none' });
  const letters = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
  return letters
    .flatMap((first) => letters.map((second) => first + second))
    .filter(
      (code) => !NO_COUNTRIES.includes(code) && new Intl.Locale(`und-${code}`).region === code && shippingTo(code),
    )
    .map((code) => ({ code, name: names.of(code) ?? '' }))
    .filter(({ name }) => name)
    .sort((a, b) => a.name.localeCompare(b.name));
}
