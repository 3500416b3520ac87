import { ask } from '../api.js';
import { cover, h } from '../dom.js';
import { money } from '../shop.js';
import { DROP, dropBanner } from './drop.js';

/** @typedef {import('../api.js').Data} Data */

const PAGE_SIZE = 24;

const CATALOGUE = `query ($filter: AlbumFilter, $order: AlbumOrder, $offset: Int, $isHome: Boolean!) {
  albums(first: ${PAGE_SIZE}, offset: $offset, filter: $filter, orderBy: $order) {
    totalCount
    nodes { restId title artist price cover(width: 480) offer { salePrice } }
    facets { genres { count value: genre { id name } } artists { count value: artist { id name } } }
  }
  live: skus(first: 2, filter: { status: LIVE }, orderBy: NEWEST) @include(if: $isHome) { nodes { ${DROP} } }
  coming: skus(first: 2, filter: { status: UPCOMING }) @include(if: $isHome) { nodes { ${DROP} } }
}`;

const ORDERS = {
  NEWEST: 'Newest first',
  TITLE_ASC: 'By title',
  PRICE_ASC: 'Cheapest first',
  PRICE_DESC: 'Dearest first',
};

/** The whole state is in the URL. An empty value removes its key. @param {URLSearchParams} query @param {Record<string, string>} changes */
function linkWith(query, changes) {
  const entries = Object.entries({ ...Object.fromEntries(query), page: '', ...changes });
  return `#/?${new URLSearchParams(entries.filter(([, value]) => value))}`;
}

/** @param {Data} album */
function card({ restId, title, artist, price, cover: url, offer }) {
  const usual = offer && Number(offer.salePrice) < Number(price) && h('s', {}, money(price));
  const link = h(
    'a',
    { href: `#/album?${new URLSearchParams({ id: restId })}` },
    cover(url, title),
    h('strong', { dir: 'auto' }, title),
  );
  return h(
    'li',
    {},
    link,
    h('span', { className: 'quiet', dir: 'auto' }, artist),
    h('span', { className: 'price' }, offer ? money(offer.salePrice) : 'Out of stock', usual),
  );
}

/** @param {URLSearchParams} query @param {string} heading @param {string} key @param {Data[]} counts */
function facet(query, heading, key, counts) {
  const links = counts.slice(0, 10).map(({ count, value: { id, name } }) => {
    const isChosen = query.get(key) === id;
    const href = linkWith(query, { [key]: isChosen ? '' : id });
    return h(
      'a',
      { href, ariaCurrent: String(isChosen) },
      h('bdi', {}, name),
      ' ',
      h('span', { className: 'quiet' }, count),
    );
  });
  return links.length > 0 && h('nav', { ariaLabel: heading }, h('h2', {}, heading), links);
}

/** @param {URLSearchParams} query */
function controls(query) {
  const options = Object.entries(ORDERS).map(([value, words]) =>
    h('option', { value, selected: value === query.get('order') }, words),
  );
  const order = h('select', { id: 'order', ariaLabel: 'Order' }, options);
  order.onchange = () => location.assign(linkWith(query, { order: order.value }));
  const inStock = h('input', { id: 'in-stock', type: 'checkbox', checked: query.has('inStock') });
  inStock.onchange = () => location.assign(linkWith(query, { inStock: inStock.checked ? 'yes' : '' }));
  return [h('label', { className: 'choice' }, inStock, 'In stock'), order];
}

/** @type {import('../app.js').View} */
export async function catalogueView(query, signal) {
  const { search, genre, artist, inStock, order = 'NEWEST' } = Object.fromEntries(query);
  const page = Math.max(1, Number.parseInt(query.get('page') ?? '', 10) || 1);
  const filter = { search, genre, recordedBy: artist, inStock: inStock ? true : undefined };
  const isHome = !search && !genre && !artist && page === 1;
  const { albums, live, coming } = await ask(CATALOGUE, { filter, order, offset: (page - 1) * PAGE_SIZE, isHome });
  const { totalCount, nodes, facets } = albums;
  const drops = isHome ? [...live.nodes, ...coming.nodes].slice(0, 2) : [];
  /** @param {number} number @param {string} words */
  const pageLink = (number, words) => h('a', { href: linkWith(query, { page: String(number) }) }, words);

  const heading = h('h1', {}, search ? `“${search}”` : 'Albums', ' ', h('span', { className: 'quiet' }, totalCount));
  const none = h('p', { className: 'quiet' }, 'Nothing here. ', !isHome && h('a', { href: '#/' }, 'See all albums'));
  const results = h(
    'section',
    {},
    h('div', { className: 'bar' }, heading, controls(query)),
    nodes.length > 0 ? h('ul', { className: 'albums' }, nodes.map(card)) : none,
    h(
      'nav',
      { className: 'pages', ariaLabel: 'Pages' },
      page > 1 && pageLink(page - 1, '← Previous'),
      page * PAGE_SIZE < totalCount && pageLink(page + 1, 'Next →'),
    ),
  );
  const narrowing = h(
    'aside',
    {},
    facet(query, 'Genres', 'genre', facets.genres),
    facet(query, 'Artists', 'artist', facets.artists),
  );
  return h(
    'div',
    {},
    h(
      'div',
      { className: 'drops' },
      drops.map((sale) => dropBanner(sale, signal)),
    ),
    h('div', { className: 'catalogue' }, narrowing, results),
  );
}
