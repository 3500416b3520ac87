import { session, USER_ERRORS, write } from '../api.js';
import { basket, held, setUnits } from '../basket.js';
import { cover, fill, form, h, toast } from '../dom.js';
import { follow } from '../live.js';
import { money, when } from '../shop.js';
import { signInFirst } from './account.js';

export const DROP = `id title image status listPrice salePrice initialStock remainingStock perBuyerLimit startsAt endsAt
  album { cover(width: 320) }`;

const PURCHASE = `mutation ($input: SkuPurchaseInput!) { skuPurchase(input: $input) { order { id } ${USER_ERRORS} } }`;

const LABELS = { LIVE: 'Live drop', UPCOMING: 'Coming up', SOLD_OUT: 'Sold out', ENDED: 'Ended' };

/**
 * A flash sale, with its stock as it falls. A unit is the buyer's from the click, and is paid for in the basket.
 * @param {import('../api.js').Data} first
 * @param {AbortSignal} signal
 */
export function dropBanner(first, signal) {
  let sale = first;
  const details = h('div');
  const buying = form('Buy now', async () => {
    if (!session.get()) return signInFirst();
    await write(PURCHASE, { input: { skuId: sale.id, expectedPrice: sale.salePrice } });
    held.set(held.get() + 1);
    // A new key, which also tells the other tabs that the basket has changed.
    setUnits(basket.get().units);
    toast('It is yours. Pay for it in ', h('a', { href: '#/basket' }, 'your basket'), '.');
  });
  const banner = h(
    'section',
    { ariaLabel: sale.title },
    cover(sale.image ?? sale.album?.cover, sale.title),
    h('div', {}, details, buying),
  );

  function show() {
    const { title, status, listPrice, salePrice, remainingStock, initialStock, perBuyerLimit, startsAt, endsAt } = sale;
    const terms =
      status === 'UPCOMING' ? `Opens ${when(startsAt)}` : `${remainingStock} left, ${perBuyerLimit} each at most`;
    banner.className = status === 'LIVE' ? 'drop live' : 'drop';
    buying.hidden = status !== 'LIVE';
    fill(
      details,
      h(
        'p',
        { className: 'label' },
        Reflect.get(LABELS, status),
        status === 'LIVE' && endsAt && ` until ${when(endsAt)}`,
      ),
      h('h2', { dir: 'auto' }, title),
      h(
        'p',
        { className: 'price' },
        money(salePrice),
        Number(salePrice) < Number(listPrice) && h('s', {}, money(listPrice)),
      ),
      status === 'LIVE' && h('progress', { max: initialStock, value: remainingStock, ariaLabel: 'Stock' }),
      ['LIVE', 'UPCOMING'].includes(status) && h('p', { className: 'quiet' }, terms),
    );
  }
  show();
  follow(`subscription ($id: ID!) { skuStock(id: $id) { ${DROP} } }`, { id: sale.id }, signal, ({ skuStock }) => {
    sale = skuStock;
    show();
  });
  return banner;
}
