import { h, toast } from './dom.js';
import { stored } from './stored.js';

/** Units by SKU id. Its key changes with it, so a second tab or a second click checks it out only once. */
export const basket = stored('basket', { key: '', units: /** @type {Record<string, number>} */ ({}) });

/** How many units from drops wait for a checkout, as last seen. The server has the orders themselves. */
export const held = stored('held', 0);

/** @param {Record<string, number>} units */
export function setUnits(units) {
  const key = crypto.getRandomValues(new Uint32Array(4)).join('-');
  basket.set({ key, units: Object.fromEntries(Object.entries(units).filter(([, count]) => count > 0)) });
}

/** @param {string} skuId @param {number} count */
export const setLine = (skuId, count) => setUnits({ ...basket.get().units, [skuId]: count });

export const unitCount = () => Object.values(basket.get().units).reduce((sum, count) => sum + count, held.get());

/** @param {{ id: string, title: string, remainingStock: number, perBuyerLimit: number }} sku */
export function addButton({ id, title, remainingStock, perBuyerLimit }, className = '') {
  function onclick() {
    const count = basket.get().units[id] ?? 0;
    if (count >= Math.min(remainingStock, perBuyerLimit))
      return toast(`Your basket has ${count}, which is all that you can have.`);
    setLine(id, count + 1);
    toast(h('bdi', {}, title), ' is in ', h('a', { href: '#/basket' }, 'your basket'), '.');
  }
  return h('button', { className, onclick }, 'Add to basket');
}
