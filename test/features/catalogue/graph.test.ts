import { expect, test } from 'vitest';
import { openSecuredShop } from '../../support/accounts.ts';
import { times } from '../../support/client.ts';
import { seededDice } from '../../support/dice.ts';
import { MARIADB } from '../../support/place.ts';
import { openShop } from '../../support/shop.ts';
import { countRowsRead, countStatements } from '../../support/statements.ts';
import { openImporter } from '../../support/transfer.ts';

const names = ({ nodes }) => nodes.map(({ name }) => name);

test("one query gives an album's page", async () => {
  const shop = await openShop({ sample: true });
  await shop.create('Album', { title: 'Giant Steps', artist: 'john coltrane' });
  expect(
    await shop.ask(`{ album(id: 1) {
      cover(width: 300) genres { name } stock offer { kind salePrice album { title } } sales { totalCount }
      recordedBy { name albums { nodes { title } } }
      articles(first: 1) { totalCount nodes { albums { restId } } }
    } }`),
  ).toEqual({
    cover: expect.stringMatching(/^\/static\/[\w-]+\.jpg\?width=320$/),
    genres: [{ name: 'Jazz' }, { name: 'Hard bop' }],
    stock: 12,
    offer: { kind: 'SALE', salePrice: '39.90', album: { title: 'Blue Train' } },
    sales: { totalCount: 1 },
    recordedBy: { name: 'John Coltrane', albums: { nodes: [{ title: 'Blue Train' }, { title: 'Giant Steps' }] } },
    articles: { totalCount: 2, nodes: [{ albums: [{ restId: '1' }, { restId: '2' }, { restId: '3' }] }] },
  });
});

test('spellings are one artist or genre, named by its oldest album, and gone with its last', async () => {
  const shop = await openShop();
  const lists = async () =>
    Object.values((await shop.graphql('{ artists { nodes { name } } genres { nodes { name } } }')).data).map(names);
  const first = await shop.create(
    'Album',
    { artist: 'motorhead', genres: ['metal', 'METAL', 'Rock'] },
    'id recordedBy { id }',
  );
  const second = await shop.create('Album', { artist: 'Motörhead', genres: ['Métal'] });
  expect(await shop.create('Album', { artist: ' ' }, 'recordedBy { id }')).toEqual({ recordedBy: null });
  expect(await lists()).toEqual([['motorhead'], ['metal', 'Rock']]);
  for (const filter of [{ recordedBy: first.recordedBy.id }, { recordedBy: 'MOTÖRHEAD' }, { genre: 'Metal' }])
    expect(
      await shop.ask('query ($filter: AlbumFilter) { albums(filter: $filter) { totalCount } }', { filter }),
    ).toEqual({ totalCount: 2 });
  for (const id of ['', ' ', '\0'])
    expect(await shop.ask('query ($id: ID) { albums(filter: { recordedBy: $id }) { totalCount } }', { id })).toEqual({
      totalCount: 0,
    });

  await shop.remove('Album', first.id);
  expect(await lists()).toEqual([['Motörhead'], ['Métal']]);
  expect(await shop.ask(`{ node(id: "${first.recordedBy.id}") { ... on Artist { name } } }`)).toEqual({
    name: 'Motörhead',
  });
  await shop.update('Album', second.id, { artist: null, genres: null });
  expect(await lists()).toEqual([[], []]);
});

test('a draft is absent from its albums, uncounted, and stays so when the answer is cached', async () => {
  const { editor, ...shop } = await openSecuredShop();
  const album = await editor.create('Album');
  const draft = await editor.create('Article', { state: 'DRAFT', albumIds: [album.id] });
  const seenBy = async (client) =>
    (await client.ask('{ albums { nodes { articles { totalCount nodes { id } } } } }')).nodes[0].articles;
  const [absent, shown] = [
    { totalCount: 0, nodes: [] },
    { totalCount: 1, nodes: [{ id: draft.id }] },
  ];
  expect([await seenBy(editor), await seenBy(shop), await seenBy(shop)]).toEqual([shown, absent, absent]);
  await editor.update('Article', draft.id, { state: 'PUBLISHED' });
  expect(await seenBy(shop)).toEqual(shown);
});

test('a link to nothing is refused by name, with the other mistakes', async () => {
  const shop = await openShop({ sample: true });
  expect((await shop.update('Article', 1, { title: '', albumIds: ['1', '99'] })).userErrors).toMatchObject([
    { code: 'INVALID' },
    { code: 'NOT_FOUND', field: ['input', 'albumIds'], message: expect.stringContaining('"99"') },
  ]);
  expect((await shop.update('Sku', 1, { albumId: '99' })).userErrors).toMatchObject([
    { code: 'NOT_FOUND', field: ['input', 'albumId'] },
  ]);
});

/** Every album has one of three artists, two genres, a sale and an article. */
async function addAlbums(shop, count) {
  const dice = seededDice(count);
  await Promise.all(
    times(count, async (n) => {
      const album = {
        title: `T${dice.below(9)}`,
        artist: `A${n % 3}`,
        price: dice.below(5),
        genres: ['All', `G${n % 3}`],
      };
      const { id } = await shop.create('Album', { ...album, stock: n % 2 });
      await shop.create('Sku', { albumId: id, initialStock: Number(n % 5 === 0) });
      await shop.create('Article', { albumIds: [id], categories: [`C${n % 3}`] });
    }),
  );
}

test('the number of statements does not grow with the page, along any edge', async () => {
  const shop = await openShop();
  await addAlbums(shop, 24);
  const inner = 'totalCount nodes { title } facets { minPrice maxPrice genres { genre { name } } artists { count } }';
  const statements = (size) =>
    countStatements(() =>
      shop.ask(`{ albums(first: ${size}, orderBy: NEWEST) { nodes {
        stock offer { album { title } } sales(first: 1) { totalCount nodes { title } }
        recordedBy { albums(first: 2) { ${inner} } }
        genres { albums(first: 1) { totalCount nodes { title } } }
        articles(first: 1) { totalCount nodes { albums { title } } }
      } } }`),
    );
  const few = await statements(6);
  expect(few).toBeGreaterThan(10);
  // Look-ups that happen to meet in one turn share a statement, so more parents may even need fewer.
  expect(await statements(24)).toBeLessThanOrEqual(few);
});

test.for(['genres', 'artists', 'categories'])(
  'the rows read for pages of %s do not grow with their members',
  async (parents) => {
    const shop = await openShop({ timerPoll: 3600 });
    const members = parents === 'categories' ? 'articles' : 'albums';
    const rows = () =>
      countRowsRead(() => shop.ask(`{ ${parents} { nodes { ${members}(first: 2) { totalCount nodes { title } } } } }`));
    await addAlbums(shop, 12);
    // The first time may open a connection, whose set-up reads rows too.
    await rows();
    const few = await rows();
    await addAlbums(shop, 45);
    expect(few).toBeGreaterThan(20);
    expect(await rows()).toBe(few);
  },
);

test("a genre's and an artist's pages are those of the whole list, in every order and direction", async () => {
  const shop = await openShop();
  await addAlbums(shop, 21);
  const dice = seededDice(3);
  const page = '{ totalCount edges { cursor node { restId } } pageInfo { hasNextPage hasPreviousPage } }';
  for (const orderBy of ['OLDEST', 'NEWEST', 'TITLE_ASC', 'TITLE_DESC', 'PRICE_ASC', 'PRICE_DESC']) {
    const { edges } = await shop.ask(`{ albums(first: 21, orderBy: ${orderBy}) { edges { cursor } } }`);
    const cursor = () => `"${dice.pick(edges).cursor}"`;
    for (const slice of [
      'first: 2, offset: 1',
      `first: 3, after: ${cursor()}`,
      `last: 2, before: ${cursor()}`,
      `after: ${cursor()}, before: ${cursor()}`,
    ]) {
      const filter = dice.pick([
        '',
        'maxPrice: 3',
        'inStock: true',
        'inStock: false',
        'search: "t"',
        'restIds: ["2", "5", "8", "9"]',
      ]);
      const list = (more = '') => `albums(${slice}, orderBy: ${orderBy}, filter: { ${filter} ${more} }) ${page}`;
      const { data } = await shop.graphql(`{ genres { nodes { ${list()} } } artists { nodes { ${list()} } }
        expected: ${list('artist: "A1"')} filtered: ${list('genre: "g1"')} }`);
      const found = [data.genres.nodes[2].albums, data.artists.nodes[1].albums, data.filtered];
      expect(found, list()).toEqual(times(3, () => data.expected));
    }
  }
});

test("facets cover a filter's whole result, and list the 20 commonest", async () => {
  const shop = await openShop();
  await Promise.all(
    times(25, (n) =>
      shop.create('Album', { artist: `A${n + 10}`, price: n + 1, genres: n < 5 ? ['Cheap', 'All'] : ['All'] }),
    ),
  );
  await shop.create('Album', { artist: 'A34', price: '999999999999.99' });
  for (const artist of ['', '', '']) await shop.create('Album', { artist, price: 9 });
  const facets = async (filter) => {
    const { facets } = await shop.ask(`{ albums(first: 1, filter: { ${filter} }) {
      facets { genres { of: genre { name } count } artists { of: artist { name } count } minPrice maxPrice } } }`);
    const tally = (counts) => counts.map(({ of, count }) => `${of.name} ${count}`);
    return [tally(facets.genres), tally(facets.artists), facets.minPrice, facets.maxPrice];
  };
  expect(await facets('')).toEqual([
    ['All 25', 'Cheap 5'],
    ['A34 2', ...times(19, (n) => `A${n + 10} 1`)],
    '1.00',
    '999999999999.99',
  ]);
  expect(await facets('genre: "cheap", minPrice: 4')).toEqual([
    ['All 2', 'Cheap 2'],
    ['A13 1', 'A14 1'],
    '4.00',
    '5.00',
  ]);
  expect(await facets('genre: "none"')).toEqual([[], [], null, null]);
  const { nodes } = await shop.ask('{ genres { nodes { albums { facets { maxPrice artists { count } } } } } }');
  expect(nodes.map(({ albums: { facets } }) => [facets.maxPrice, facets.artists.length])).toEqual([
    ['25.00', 20],
    ['5.00', 5],
  ]);
});

test.for([
  'artists(first: 100) { nodes { albums(first: 100) { nodes { id } } } }',
  'albums(first: 30) { nodes { genres { albums { nodes { id } } } } }',
  'articles { nodes { albums { articles { nodes { id } } } } }',
  'albums(first: 100) { nodes { sales(first: 100) { nodes { id } } } }',
  'genres { nodes { albums { facets { artists { artist { albums(first: 50) { nodes { id } } } } } } } }',
])('the cost limit holds along %s', async (selection) => {
  expect(await (await openShop()).codeOf(`{ ${selection} }`)).toBe('TOO_COMPLEX');
});

test.for(['genres', 'artists'])('a search under several %s runs once for all of them', async (parents) => {
  const shop = await openShop();
  await addAlbums(shop, 6);
  const ask = () => shop.ask(`{ ${parents} { nodes { albums(filter: { search: "a1" }) { nodes { restId } } } } }`);
  // MariaDB cannot share a result among the parents, so there each searches its own members.
  expect(await countStatements(ask, MARIADB ? /searchText" LIKE/ : /AS MATERIALIZED .*searchText" LIKE/)).toBe(1);
  expect((await ask()).nodes.map(({ albums }) => albums.nodes.length).slice(-3)).toEqual([0, 2, 0]);
});

test('each of very many parents gets its own page', async () => {
  const shop = await openShop({ maxPageSize: 500 });
  const rows = times(900, (n) => `${n},Artist ${1000 + (n % 450)},1\n`).join('');
  await (await openImporter({ place: shop.place })).run('albums', `title,artist,price\n${rows}`);
  const { nodes } = await shop.ask(
    '{ artists(first: 450) { nodes { albums(first: 1, orderBy: NEWEST) { nodes { title } } } } }',
  );
  expect(nodes.map(({ albums }) => albums.nodes)).toEqual(times(450, (n) => [{ title: String(450 + n) }]));
});
