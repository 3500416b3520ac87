import { ask } from '../api.js';
import { addButton } from '../basket.js';
import { cover, h } from '../dom.js';
import { money } from '../shop.js';

/** @typedef {import('../api.js').Data} Data */

const SKU = 'id title salePrice remainingStock perBuyerLimit';

const ALBUM = `query ($id: ID!) {
  album(id: $id) {
    title year price description cover(width: 960)
    recordedBy { id name }
    genres { id name }
    offer { ${SKU} }
    regularSku { ${SKU} }
    articles(first: 5) { nodes { title permalink } }
  }
}`;

/** @param {string} key @param {{ id: string, name: string }} value */
const linkTo = (key, { id, name }) => h('a', { href: `#/?${new URLSearchParams({ [key]: id })}`, dir: 'auto' }, name);

/** A sale has a limit for each buyer, so the ordinary stock stays on offer beside it. @param {Data} album */
function buying({ price, offer, regularSku }) {
  if (!offer) return [h('p', { className: 'price' }, 'Out of stock')];
  const isSale = offer.id !== regularSku?.id;
  const usual = Number(offer.salePrice) < Number(price) && h('s', {}, money(price));
  const terms = isSale
    ? `On sale: ${offer.remainingStock} left, ${offer.perBuyerLimit} each at most`
    : `${offer.remainingStock} in stock`;
  return [
    h('p', { className: 'price' }, money(offer.salePrice), usual),
    h('p', { className: 'quiet' }, terms),
    addButton(offer),
    isSale &&
      regularSku?.remainingStock > 0 &&
      h('p', { className: 'quiet' }, `Or the ordinary copy, at ${money(price)}: `, addButton(regularSku, 'link')),
  ];
}

/** @param {Data} article */
const mention = ({ title, permalink }) =>
  h('p', {}, h('a', { href: `../blog/content/${encodeURIComponent(permalink)}`, dir: 'auto' }, title));

/** @type {import('../app.js').View} */
export async function albumView(query) {
  const { album } = await ask(ALBUM, { id: query.get('id') ?? '' });
  if (!album)
    return h(
      'section',
      { className: 'narrow' },
      h('h1', {}, 'No such album'),
      h('a', { href: '#/' }, 'See all albums'),
    );
  const { title, year, description, recordedBy, genres, articles } = album;
  const about = h(
    'div',
    {},
    h('h1', { dir: 'auto' }, title),
    h(
      'p',
      { className: 'byline' },
      recordedBy && linkTo('artist', recordedBy),
      year && h('span', { className: 'quiet' }, year),
    ),
    h(
      'p',
      { className: 'tags' },
      genres.map((/** @type {Data} */ genre) => linkTo('genre', genre)),
    ),
    h('p', { className: 'prose', dir: 'auto' }, description),
    buying(album),
    articles.nodes.length > 0 && [h('h2', {}, 'From the blog'), ...articles.nodes.map(mention)],
  );
  return h('article', { className: 'album' }, cover(album.cover, title), about);
}
