import { nodeId } from '../support/client.ts';

// The catalogue as plain lists, with none of the server's code. A record's `key` never changes, and its restId may
// pass to another. Each write changes the state, or throws the code of its refusal.

export const emptyState = () => ({
  Album: [],
  Article: [],
  Sku: [],
  revisions: [],
  lastKey: 0,
  lastIds: { Article: 0, Sku: 0 },
});

const fold = (name) => name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
const money = (cents) => (cents / 100).toFixed(2);
const live = (records) => records.filter(({ isDeleted }) => !isDeleted);
const distinct = (items, keyOf = (item) => item) =>
  items.filter((item, at) => items.findIndex((other) => keyOf(other) === keyOf(item)) === at);
const byKey = (state, type, key) => live(state[type]).find((record) => record.key === key);

function refuse(code) {
  throw Object.assign(new Error(code), { code });
}

const find = (state, type, restId) =>
  live(state[type]).find((record) => record.restId === restId) ?? refuse('NOT_FOUND');

function fieldsFrom(state, { albumId, albumIds, genres, price, ...fields }) {
  if (fields.title === '') refuse('INVALID');
  if (price !== undefined) fields.cents = Math.round(price * 100);
  if (genres) fields.genres = distinct(genres, fold);
  if (albumId !== undefined) fields.albumKey = albumId && find(state, 'Album', albumId).key;
  if (albumIds) fields.albumKeys = distinct(albumIds).map((id) => find(state, 'Album', id).key);
  return fields;
}

function keep(state, type, action, record) {
  const fields = structuredClone(record.fields);
  state.revisions.push({ type, action, key: record.key, restId: record.restId, fields });
}

function update(state, type, record, fields) {
  keep(state, type, 'UPDATED', record);
  Object.assign(record.fields, fields);
  record.version++;
}

function withLiveLinks(state, fields) {
  const isLive = (key) => byKey(state, 'Album', key);
  return {
    ...fields,
    ...(fields.albumKeys && { albumKeys: fields.albumKeys.filter(isLive) }),
    ...(fields.albumKey && !isLive(fields.albumKey) && { albumKey: null }),
  };
}

function cutLinks(state, album) {
  album.sales = live(state.Sku)
    .filter(({ fields }) => fields.albumKey === album.key)
    .map(({ key }) => key);
  album.articles = live(state.Article)
    .filter(({ fields }) => fields.albumKeys.includes(album.key))
    .map(({ key }) => key);
  for (const key of album.sales) byKey(state, 'Sku', key).fields.albumKey = null;
  for (const { fields } of live(state.Article)) fields.albumKeys = fields.albumKeys.filter((key) => key !== album.key);
}

function rejoin(state, album) {
  for (const sale of album.sales.flatMap((key) => byKey(state, 'Sku', key) ?? [])) sale.fields.albumKey ??= album.key;
  for (const article of album.articles.flatMap((key) => byKey(state, 'Article', key) ?? []))
    article.fields.albumKeys.push(album.key);
}

export const WRITES = {
  create(state, type, { restId, stock = null, initialStock = stock, ...input }) {
    const fields = { ...(type === 'Sku' && { albumKey: null }), ...fieldsFrom(state, input) };
    if (live(state[type]).some((other) => other.restId === restId)) refuse('TAKEN');
    state[type].push({
      key: ++state.lastKey,
      restId: restId ?? String(++state.lastIds[type]),
      version: 1,
      stock: initialStock,
      fields,
    });
  },
  update: (state, type, id, input) => update(state, type, find(state, type, id), fieldsFrom(state, input)),
  delete(state, type, id) {
    const record = find(state, type, id);
    if (type === 'Sku' && record.hasOrders) refuse('IN_USE');
    keep(state, type, 'DELETED', record);
    if (type === 'Album') cutLinks(state, record);
    record.isDeleted = true;
  },
  adjust(state, type, id, by) {
    const record = find(state, type, id);
    if ((record.stock ?? 0) + by < 0) refuse('INVALID');
    if (type === 'Sku') update(state, type, record, {});
    record.stock = (record.stock ?? 0) + by;
  },
  reprice(state, genre, percent) {
    for (const album of live(state.Album).filter(({ fields }) => fields.genres.map(fold).includes(fold(genre)))) {
      const cents = Math.floor((album.fields.cents * (100 + percent) + 50) / 100);
      if (cents !== album.fields.cents) update(state, 'Album', album, { cents });
    }
  },
  restore(state, index) {
    const { type, action, key, restId, fields } = state.revisions[index];
    const record = state[type].find((each) => each.key === key);
    if (!record.isDeleted && action === 'UPDATED') return update(state, type, record, withLiveLinks(state, fields));
    if (live(state[type]).some((other) => other.restId === restId)) refuse('TAKEN');
    Object.assign(record, { isDeleted: false, version: record.version + 1, fields: withLiveLinks(state, fields) });
    if (type === 'Album') rejoin(state, record);
  },
  buy(state, id) {
    const { seller } = offerOf(state, find(state, 'Album', id));
    Object.assign(seller, { stock: seller.stock - 1, hasOrders: true });
  },
};

const salesOf = (state, album) => live(state.Sku).filter(({ fields }) => fields.albumKey === album.key);

function offerOf(state, album) {
  const offers = [album, ...salesOf(state, album)]
    .filter(({ stock }) => stock > 0)
    .map((seller) => ({
      seller,
      kind: seller === album ? 'REGULAR' : 'SALE',
      cents: seller.fields.cents ?? seller.fields.salePrice * 100,
    }));
  return offers.toSorted((a, b) => a.cents - b.cents)[0];
}

const LIST = '{ totalCount nodes { restId } }';

export const GRAPH = `{
  albums(first: 10) {
    nodes {
      restId version title price stock recordedBy { name } genres { name } offer { kind salePrice remainingStock }
      sales(first: 2) ${LIST} articles(first: 2, orderBy: NEWEST) ${LIST}
    }
    facets { genres { of: genre { name } count } artists { of: artist { name } count } minPrice maxPrice }
  }
  buyable: albums(filter: { inStock: true }) ${LIST}
  artists { totalCount nodes { name albums(first: 2) ${LIST} } }
  genres { totalCount nodes { name albums(first: 2, orderBy: PRICE_DESC) ${LIST} } }
  articles(first: 100) { totalCount nodes { restId version title albums { restId } } }
  skus(first: 100) { totalCount nodes { restId version title remainingStock album { restId } } }
}`;

const listOf = (records, first) => ({
  totalCount: records.length,
  nodes: records.slice(0, first).map(({ restId }) => ({ restId })),
});

/** By name, each with its first spelling and its albums. */
function namesIn(albums, spellingsOf) {
  const names = distinct(albums.flatMap(spellingsOf), fold).sort((a, b) => (fold(a) < fold(b) ? -1 : 1));
  return names.map((name) => ({
    name,
    albums: albums.filter((album) => spellingsOf(album).map(fold).includes(fold(name))),
  }));
}

/** What `GRAPH` must give. An article's albums are sorted, since a restored one's place is not modelled. */
export function graphOf(state, seesDrafts) {
  const albums = live(state.Album);
  const articles = live(state.Article).filter(({ fields }) => seesDrafts || fields.state === 'PUBLISHED');
  const artists = namesIn(albums, ({ fields }) => (fields.artist ? [fields.artist] : []));
  const genres = namesIn(albums, ({ fields }) => fields.genres);
  const named = (names, spelling) => ({ name: names.find(({ name }) => fold(name) === fold(spelling)).name });
  const counted = (names) =>
    names.map(({ name, albums }) => ({ of: { name }, count: albums.length })).sort((a, b) => b.count - a.count);
  const prices = albums.map(({ fields }) => fields.cents);
  const own = ({ restId, version, fields }) => ({ restId, version, title: fields.title });
  const link = (key) => key && { restId: byKey(state, 'Album', key).restId };
  const connection = (nodes) => ({ totalCount: nodes.length, nodes });

  function albumNode(album) {
    const [{ artist, cents }, offer] = [album.fields, offerOf(state, album)];
    return {
      ...own(album),
      price: money(cents),
      stock: album.stock,
      recordedBy: artist ? named(artists, artist) : null,
      genres: album.fields.genres.map((spelling) => named(genres, spelling)),
      offer: offer ? { kind: offer.kind, salePrice: money(offer.cents), remainingStock: offer.seller.stock } : null,
      sales: listOf(salesOf(state, album), 2),
      articles: listOf(articles.filter(({ fields }) => fields.albumKeys.includes(album.key)).reverse(), 2),
    };
  }

  const dearestFirst = (some) => some.toReversed().sort((a, b) => b.fields.cents - a.fields.cents);
  const [minPrice, maxPrice] = [Math.min, Math.max].map((end) => (albums.length > 0 ? money(end(...prices)) : null));
  return {
    albums: {
      nodes: albums.map(albumNode),
      facets: { genres: counted(genres), artists: counted(artists), minPrice, maxPrice },
    },
    buyable: listOf(albums.filter((album) => offerOf(state, album))),
    artists: connection(artists.map(({ name, albums }) => ({ name, albums: listOf(albums, 2) }))),
    genres: connection(genres.map(({ name, albums }) => ({ name, albums: listOf(dearestFirst(albums), 2) }))),
    articles: connection(
      articles.map((article) => ({ ...own(article), albums: inOrder(article.fields.albumKeys.map(link)) })),
    ),
    skus: connection(
      live(state.Sku).map((sale) => ({ ...own(sale), remainingStock: sale.stock, album: link(sale.fields.albumKey) })),
    ),
  };
}

export const inOrder = (links) => links.toSorted((a, b) => a.restId.localeCompare(b.restId));

export const revisionsOf = ({ revisions }) =>
  revisions.map(({ type, restId, action }) => ({ nodeId: nodeId(type, restId), action }));
