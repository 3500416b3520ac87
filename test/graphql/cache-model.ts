// What a visitor can read, and every kind of write that could change it.
import { tryCheckOut } from '../support/basket.ts';
import { nodeId } from '../support/client.ts';
import { gimlet } from '../support/program.ts';

const TITLES = ['Blue', 'Blue train', 'Night', 'Kit', 'Record'];
const ARTISTS = ['John Coltrane', 'john coltrane', 'Gerry Mulligan', ''];
const GENRES = ['Jazz', 'JAZZ', 'Vocal', 'Funk'];
const LIST = 'totalCount nodes { restId title }';

/** Each reads little, so that a change which is missed for one is not hidden by another. */
export const READS = [
  ...[1, 2].flatMap((id) => [
    `{ album(id: ${id}) { title price version cover } }`,
    `{ album(id: ${id}) { stock offer { restId salePrice remainingStock } } }`,
    `{ album(id: ${id}) { genres { name } recordedBy { name } } }`,
    `{ sku(id: ${id}) { title status remainingStock album { title } } }`,
    `{ article(id: ${id}) { title views state author { name } } }`,
    `{ article(id: ${id}) { categories { name } albums { title } } }`,
  ]),
  `{ album(id: 1) { sales { ${LIST} } } }`,
  `{ album(id: 2) { articles { ${LIST} } } }`,
  '{ album(id: 5) { title } }',
  '{ albums { totalCount } artists { totalCount } }',
  '{ albums(orderBy: PRICE_DESC, first: 2, offset: 1) { nodes { price } } }',
  '{ albums(filter: { search: "blue" }) { nodes { restId } } }',
  '{ albums(filter: { restIds: ["2", "4"], inStock: true }) { nodes { restId } } }',
  '{ albums { facets { genres { genre { name } count } maxPrice } } }',
  `{ artist(id: "john coltrane") { name albums { ${LIST} } } }`,
  '{ genres { nodes { name albums { totalCount } } } }',
  '{ skus { totalCount nodes { remainingStock } } }',
  `{ articles(orderBy: MOST_VIEWED) { ${LIST} } }`,
  '{ articleByPermalink(permalink: "blue") { restId } }',
  `{ categories { nodes { name articles { ${LIST} } } } }`,
  `{ nodes(ids: ["${nodeId('Category', 2)}", "${nodeId('Article', 5)}"]) { id ... on Category { name } } }`,
  '{ shop { name } }',
];

/** By their names, which for a mutation is that of its field. */
export function writesOf({ dice: { pick, below }, clock, place }) {
  const id = (count = 2) => 1 + below(count);
  const text = (choices = TITLES) => JSON.stringify(pick(choices));
  const latest = async (client, list, args = '') =>
    (await client.ask(`{ ${list}${args} { nodes { restId } } }`)).nodes[0]?.restId ?? 1;
  const checkout =
    (state, more = '') =>
    async (client) =>
      `id: ${await latest(client, 'checkouts', `(filter: { state: ${state} })`)} ${more}`;
  const article = () => `title: ${text()}, categories: [${text()}], albumIds: [${id(3)}]`;
  const fields = {
    albumCreate: () =>
      `input: { title: ${text()}, artist: ${text(ARTISTS)}, price: ${id(90)}, genres: [${text(GENRES)}], stock: 2 }`,
    albumUpdate: () =>
      `id: ${id()}, input: { ${pick([`price: ${id(90)}`, `title: ${text()}`, `artist: ${text(ARTISTS)}`, `genres: [${text(GENRES)}]`])} }`,
    albumAdjustStock: () => `id: ${id()}, by: ${pick([-4, 1, 3])}`,
    albumDelete: () => `id: ${1 + id(3)}`,
    albumsReprice: () => 'percent: 10',
    articleCreate: () => `input: { ${article()}, publishAt: "${clock.in(30)}" }`,
    articleUpdate: () =>
      `id: ${id()}, input: { ${pick([article(), `state: ${pick(['DRAFT', 'PUBLISHED'])}`, `permalink: ${text(['blue', 'red'])}`])} }`,
    'articleUpdate, of a permalink': () => `id: ${id()}, input: { state: PUBLISHED, permalink: "blue" }`,
    articleDelete: () => `id: ${1 + id(3)}`,
    articleView: () => `id: ${id()}`,
    categoryAddArticles: () => `name: ${text()}, articleIds: [${id()}]`,
    categoryRename: () => `id: ${id(3)}, name: "Name ${id(99)}"`,
    categoryDelete: () => `id: ${1 + id(3)}`,
    skuCreate: () =>
      `input: { title: ${text()}, albumId: ${id()}, salePrice: 1, initialStock: 1, endsAt: "${clock.in(50)}" }`,
    skuUpdate: () =>
      `id: ${id()}, input: { albumId: ${pick([1, 2, null])}, salePrice: ${id(9)}, startsAt: null, payWithin: 60 }`,
    skuAdjustStock: () => `id: ${id()}, by: ${id(5)}`,
    skuDelete: () => `id: ${2 + id()}`,
    skuPurchase: () => `input: { skuId: ${pick([1, 1, '"1000000000000001"'])} }`,
    orderCancel: async (client) =>
      `id: ${await latest(client, 'orders', '(filter: { status: PLACED, inCheckout: false })')}`,
    checkoutCancel: checkout('PENDING'),
    checkoutMarkPaid: checkout('PENDING'),
    checkoutRefund: checkout('PAID'),
    checkoutRestock: checkout('REFUNDED'),
    revisionRestore: async (client) =>
      `id: ${await latest(client, 'revisions', `(filter: { action: ${pick(['UPDATED', 'DELETED', 'DELETED'])} })`)}`,
    shopUpdate: () => `input: { name: "Shop ${id(99)}" }`,
    profileUpdate: () => `input: { name: "Name ${id(99)}" }`,
    todoCreate: () => 'input: { title: "a" }',
  };
  const files = () =>
    pick([
      ['albums', `id,title,genres\n${id()},Imported ${id(99)},Funk\n`],
      ['articles', `id,title,categories\n${id(5)},Imported ${id(99)},Kit\n`],
      ['skus', `id,title,price,stock,album_id\n${1 + id()},Imported,${id(9)},50,1\n`],
    ]);
  return {
    ...Object.fromEntries(
      Object.entries(fields).map(([name, args]) => [
        name,
        async (client) => client.write(`${name.split(',')[0]}(${await args(client)})`),
      ]),
    ),
    checkoutCreate: (client) => tryCheckOut(client, { lines: [{ skuId: '1000000000000001' }] }),
    async userDelete(client) {
      const { restId } = await client.create('User', { name: 'Gone', username: `u${id(9999)}` });
      return client.remove('User', restId);
    },
    fileImport(client, [kind, file] = files()) {
      const operation = `mutation ($file: Upload!) { fileImport(kind: "${kind}", file: $file) { userErrors { code } } }`;
      return client.graphqlWithFile(operation, [file, 'a.csv']);
    },
    'gimlet import': (_, [kind, input] = files()) => gimlet(['import', kind, '-'], { place, input }),
    atomic: (client) =>
      client.graphql(
        `mutation @atomic { albumUpdate(id: 1, input: { price: ${id(90)} }) { __typename } articleUpdate(id: 1, input: { title: ${text()} }) { __typename } }`,
      ),
    // Publications, the ends of sales, and the expiry of orders and checkouts.
    timers: () => clock.advance(pick([40, 70, 86_400 * 30])),
    'a write by hand': () =>
      place
        .sql(`UPDATE "Album" SET "version" = "version" + 1`)
        .then(() => place.sql(`UPDATE "Counter" SET "value" = "value" + 1 WHERE "name" = 'revision'`)),
  };
}
