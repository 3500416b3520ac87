import { Refusal, session, USER_ERRORS, write } from '../api.js';
import { basket, held, setUnits } from '../basket.js';
import { field, fill, form, h } from '../dom.js';
import { centsOf, countries, loadShop, money, shippingTo } from '../shop.js';
import { signInFirst } from './account.js';

/** @typedef {import('./basket.js').Contents} Contents */

const CREATE = `mutation ($input: CheckoutCreateInput!) { checkoutCreate(input: $input) { checkout { paymentUrl } ${USER_ERRORS} } }`;

function addressFields() {
  const options = countries().map(({ code, name }) => h('option', { value: code }, name));
  const unchosen = options.length !== 1 && h('option', { value: '' }, 'Choose…');
  const country = h('select', { name: 'country', autocomplete: 'country', required: true }, unchosen, options);
  const fields = h(
    'fieldset',
    {},
    field('Name', 'name', { autocomplete: 'name', value: session.get()?.user.name ?? '' }),
    field('Street and number', 'line1', { autocomplete: 'address-line1' }),
    field('Flat (optional)', 'line2', { autocomplete: 'address-line2', required: false }),
    field('Town', 'city', { autocomplete: 'address-level2' }),
    field('Postal code', 'postalCode', { autocomplete: 'postal-code', required: false }),
    field('Region (optional)', 'region', { autocomplete: 'address-level1', required: false }),
    h('label', {}, 'Country', country),
  );
  return { fields, country };
}

/** In a shopper's words. @param {Refusal['reasons'][number]} reason */
function explained({ code, message }) {
  if (code === 'PRICE_CHANGED') return 'A price has changed, so please look at the total again.';
  if (code === 'IDEMPOTENCY_KEY_REUSED') return 'This basket was ordered already. See “My orders”.';
  if (code === 'WRONG_STATE') return 'Something that was held for you no longer is.';
  return `${message.replace(/^lines\[\d+\] \((.*)\):/s, '$1:')}.`;
}

/** Where the basket goes, what that comes to, and the button. @param {() => Promise<void>} refresh */
export function checkoutForm(refresh) {
  /** @type {Contents} */
  let contents = { key: '', lines: [], won: [], cents: 0 };
  const { fields, country } = addressFields();
  const collects = h('input', { type: 'checkbox' });
  const sums = h('dl', { className: 'sums' });
  const isShipped = () => Boolean(session.get()) && !collects.checked;
  const isKnown = () => Boolean(session.get()) && (collects.checked || country.value !== '');
  const shipping = () => (isShipped() && isKnown() ? centsOf(shippingTo(country.value) ?? '0') : 0);

  function show(latest = contents) {
    contents = latest;
    fields.hidden = fields.disabled = !isShipped();
    /** @param {string} name @param {number} cents */
    const sum = (name, cents) => [h('dt', {}, name), h('dd', {}, money(cents / 100))];
    fill(
      sums,
      isShipped() && isKnown() && sum('Shipping', shipping()),
      sum(isKnown() ? 'Total' : 'Without shipping', contents.cents + shipping()),
    );
  }

  /** @param {Record<string, string>} typed */
  async function order(typed) {
    if (!session.get()) return signInFirst();
    // A quantity that was typed just before the click has not been read back yet.
    if (contents.key !== basket.get().key) await refresh();
    const input = {
      lines: contents.lines.map(({ sku, quantity }) => ({ skuId: sku.id, quantity })),
      orderIds: contents.won.map(({ id }) => id),
      address: isShipped() ? Object.fromEntries(Object.entries(typed).filter(([, value]) => value)) : null,
      expectedTotal: ((contents.cents + shipping()) / 100).toFixed(2),
      idempotencyKey: contents.key || null,
      returnUrl: `${location.pathname}#/orders`,
    };
    try {
      const { checkout } = await write(CREATE, { input });
      held.set(0);
      setUnits({});
      location.assign(checkout.paymentUrl ?? '#/orders');
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error.reasons[0]?.code === 'IDEMPOTENCY_KEY_REUSED') setUnits(basket.get().units);
      await loadShop().then(refresh);
      throw new Error(error.reasons.map(explained).join(' '));
    }
  }

  collects.onchange = country.onchange = () => show();
  const delivery = session.get() && [
    h('h2', {}, 'Delivery'),
    h('label', { className: 'choice' }, collects, 'I will collect it at the shop'),
  ];
  const element = form(session.get() ? 'Place the order' : 'Sign in to check out', order, delivery, fields, sums);
  element.className = 'panel';
  return { element, show };
}
