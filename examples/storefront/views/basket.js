import { ask, session, USER_ERRORS, write } from '../api.js';
import { basket, held, setLine, setUnits } from '../basket.js';
import { cover, fill, h, toast } from '../dom.js';
import { centsOf, money, when } from '../shop.js';
import { checkoutForm } from './checkout.js';

/** @typedef {import('../api.js').Data} Data */

const SKU = 'id title image salePrice remainingStock album { cover(width: 160) }';

const BASKET = `query ($ids: [ID!]!, $isSignedIn: Boolean!) {
  nodes(ids: $ids) { ... on Sku { ${SKU} } }
  orders(last: 50, filter: { status: PLACED, inCheckout: false }) @include(if: $isSignedIn) {
    nodes { id quantity unitPrice payBy buyer { id } sku { ${SKU} } }
  }
}`;

/** The basket's lines at today's prices, and the orders that the buyer won in a drop. */
async function readContents() {
  const [{ key, units }, user] = [basket.get(), session.get()?.user];
  const { nodes, orders } = await ask(BASKET, { ids: Object.keys(units), isSignedIn: Boolean(user) });
  /** @type {Data[]} */
  const skus = nodes.filter(Boolean);
  if (skus.length < nodes.length) setUnits(Object.fromEntries(skus.map(({ id }) => [id, units[id] ?? 0])));
  const lines = skus.map((sku) => ({ sku, quantity: units[sku.id] ?? 0, unitPrice: sku.salePrice }));
  // An administrator sees everyone's.
  /** @type {Data[]} */
  const won = (orders?.nodes ?? []).filter((/** @type {Data} */ { buyer }) => buyer?.id === user?.id);
  return { key, lines, won, cents: [...lines, ...won].reduce((sum, line) => sum + centsIn(line), 0) };
}

/** @typedef {Awaited<ReturnType<typeof readContents>>} Contents */

/** @param {Data} line */
const centsIn = ({ quantity, unitPrice }) => quantity * centsOf(unitPrice);

/** @param {Data} line @param {HTMLElement} amount @param {() => unknown} remove */
function row(line, amount, remove) {
  const { title, image, album } = line.sku;
  const removal = h('button', { className: 'link', onclick: remove, ariaLabel: `Remove ${title}` }, 'Remove');
  const about = h('div', {}, h('strong', { dir: 'auto' }, title), h('div', { className: 'amount' }, amount, removal));
  return h(
    'li',
    {},
    cover(album?.cover ?? image, title),
    about,
    h('span', { className: 'price' }, money(centsIn(line) / 100)),
  );
}

/** @param {Data} line */
function lineRow(line) {
  const { sku, quantity } = line;
  const input = h('input', {
    type: 'number',
    min: '1',
    value: String(quantity),
    id: sku.id,
    ariaLabel: `Quantity of ${sku.title}`,
  });
  input.onchange = () => setLine(sku.id, Math.max(1, Math.floor(input.valueAsNumber) || 1));
  const shortage = quantity > sku.remainingStock && h('span', { role: 'alert' }, ` ${sku.remainingStock} left`);
  return row(line, h('span', {}, input, shortage), () => setLine(sku.id, 0));
}

/** @param {Data} order */
function wonRow(order) {
  const { id, quantity, payBy } = order;
  const giveUp = () =>
    write(`mutation ($id: ID!) { orderCancel(id: $id) { ${USER_ERRORS} } }`, { id })
      .catch((error) => toast(error.message))
      .then(() => setUnits(basket.get().units));
  return row(
    order,
    h('span', { className: 'quiet' }, `${quantity} held for you`, payBy && ` until ${when(payBy)}`),
    giveUp,
  );
}

/** @type {import('../app.js').View} */
export async function basketView(_query, signal) {
  const [list, checkout] = [h('ul', { className: 'lines' }), checkoutForm(refresh)];
  let latest = 0;

  /** The form stays, with what is typed in it. */
  async function refresh() {
    const turn = ++latest;
    const contents = await readContents();
    if (turn !== latest) return;
    held.set(contents.won.reduce((sum, { quantity }) => sum + quantity, 0));
    const focused = document.activeElement?.id;
    const rows = [...contents.won.map(wonRow), ...contents.lines.map(lineRow)];
    fill(list, rows.length > 0 ? rows : h('li', {}, 'It is empty. ', h('a', { href: '#/' }, 'Find an album')));
    if (focused) document.getElementById(focused)?.focus();
    checkout.element.hidden = rows.length === 0;
    checkout.show(contents);
  }
  basket.watch(() => refresh().catch((error) => toast(error.message)), signal);
  await refresh();
  return h('div', { className: 'basket' }, h('section', {}, h('h1', {}, 'Your basket'), list), checkout.element);
}
