import { expect, test } from 'vitest';
import { times } from '../support/client.ts';
import { seededDice } from '../support/dice.ts';
import { spawnShop } from '../support/program.ts';
import { addBuyers } from '../support/sale.ts';
import { openShop, stoppedClock } from '../support/shop.ts';

const ROUNDS = 120;
const WORDS = ['blue', 'Blüe train', 'jazz', 'record', '唱片店', '100%', 'kit'];
const [MEMBER, OTHER, EDITOR, ADMIN, VISITOR] = [0, 1, 2, 3, 4];
const FLAGS = 'totalCount pageInfo { hasNextPage hasPreviousPage }';
const ERRORS = 'userErrors { code message remaining }';

const graphql = (query, variables) => ['POST', '/graphql', { query, variables }];
const nodeId = (type, id) => Buffer.from(`${type}:${id}`).toString('base64url');

function randomRead({ pick, below }) {
  const [id, search] = [1 + below(5), pick([undefined, ...WORDS])];
  return pick([
    ['GET', `/albums/${id}`],
    ['GET', `/albums?page=${id}&page_size=2`],
    ['GET', '/albums?format=xml'],
    ['GET', '/api/todos'],
    ['GET', `/column?id=${id}`],
    ['GET', '/?format=json'],
    graphql('query ($id: ID!) { article(id: $id) { title state version author { name email } } }', { id }),
    graphql('query ($id: ID!) { sku(id: $id) { status remainingStock salePrice } }', { id }),
    graphql(
      `query ($search: String, $order: AlbumOrder) { albums(last: 3, filter: { search: $search }, orderBy: $order) { nodes { title price } ${FLAGS} } }`,
      { search, order: pick(['TITLE_ASC', 'PRICE_DESC', undefined]) },
    ),
    graphql(`query ($filter: ArticleFilter) { articles(filter: $filter) { nodes { restId state } ${FLAGS} } }`, {
      filter: { search },
    }),
    graphql('query ($status: SaleStatus) { skus(filter: { status: $status }) { nodes { restId status } } }', {
      status: pick(['LIVE', 'UPCOMING', 'ENDED', 'SOLD_OUT', null]),
    }),
    graphql('{ categories { nodes { name articles(first: 2) { nodes { title } totalCount } } } }'),
    graphql(
      'query ($ids: [ID!]!) { nodes(ids: $ids) { id ... on Todo { title } ... on Order { status buyer { id } } } }',
      { ids: ['Todo', 'Order', 'Article'].map((type) => nodeId(type, id)) },
    ),
    graphql('{ viewer { restId role } }'),
    graphql('{ orders { nodes { restId total status } } todos { totalCount } }'),
    graphql('{ dashboard { albums articles orders revenue } }'),
  ]);
}

function randomWrite({ pick, below }, clock) {
  const [id, title] = [1 + below(5), pick(WORDS)];
  const anyone = pick([MEMBER, OTHER, EDITOR, ADMIN, VISITOR]);
  const mutation = (field, selection = '') => graphql(`mutation { ${field} { ${selection} ${ERRORS} } }`);
  return pick([
    [EDITOR, 'POST', '/albums', { title, price: below(50) }],
    [anyone, 'PATCH', `/albums/${id}`, { title }],
    [EDITOR, 'PATCH', `/albums/${id}`, { price: below(50) }],
    [EDITOR, 'DELETE', `/albums/${1 + below(12)}`],
    [anyone, 'POST', '/api/todos', { title }],
    [anyone, 'PUT', `/api/todos/${id}`, { title, completed: true }],
    [EDITOR, ...mutation(`articleCreate(input: { title: "${title}", categories: ["Jazz"] })`, 'article { permalink }')],
    [EDITOR, ...mutation(`articleUpdate(id: ${id}, input: { state: ${pick(['DRAFT', 'PUBLISHED'])} })`)],
    [EDITOR, ...mutation(`skuUpdate(id: 2, input: { startsAt: "${clock.in(60)}", endsAt: "${clock.in(150)}" })`)],
    [EDITOR, ...mutation(`skuAdjustStock(id: 1, by: ${below(120) - 100})`, 'sku { remainingStock }')],
    [anyone, ...mutation('skuPurchase(input: { skuId: 1 })', 'order { restId }')],
    [anyone, ...mutation(`orderCancel(id: ${id})`, 'order { status }')],
    [
      ADMIN,
      ...mutation(`userUpdate(id: ${1000 + OTHER}, input: { username: "o", role: ${pick(['MEMBER', 'EDITOR'])} })`),
    ],
  ]);
}

/** A shop, and a second process on its database. */
async function openSide(settings) {
  const shop = await openShop({ sample: true, access: 'secured', rateLimit: 0, ...settings });
  const viewers = [...(await addBuyers(shop, 4)), {}];
  await shop.place.sql(`UPDATE "User" SET "role" = 'EDITOR' WHERE "id" = ${1000 + EDITOR}`);
  await shop.place.sql(`UPDATE "User" SET "role" = 'ADMIN' WHERE "id" = ${1000 + ADMIN}`);
  const servers = { shop, second: await spawnShop({ place: shop.place, env: { GIMLET_RATE_LIMIT: '0' } }) };
  return async (server, viewer, method, path, body) => {
    const { status, headers, text } = await servers[server].http(method, path, body, viewers[viewer]);
    return { status, type: headers['content-type'], total: headers['x-total-count'], text };
  };
}

test.for([1, 2])('a tuned server answers as plain Yoga does, among random writes (seed %i)', async (seed) => {
  const dice = seededDice(seed);
  const clock = stoppedClock();
  const sides = await Promise.all([openSide({ clock }), openSide({ clock, plain: true })]);
  const distinct = new Set();
  async function compare(...request) {
    const [tuned, plain] = await Promise.all(sides.map((send) => send(...request)));
    expect(tuned, JSON.stringify(request)).toEqual(plain);
    expect(tuned.text).not.toContain('INTERNAL_SERVER_ERROR');
    distinct.add(tuned.text);
  }

  let earlier = [];
  for (let round = 0; round < ROUNDS; round++) {
    if (dice.chance(0.2)) clock.advance(45);
    else await compare(dice.pick(['shop', 'second']), ...randomWrite(dice, clock));
    // The last round's reads are in the cache. They go out together, so that different viewers' look-ups merge.
    const reads = times(3, () => randomRead(dice));
    await Promise.all(
      [...earlier, ...reads].flatMap((read) => [VISITOR, dice.below(4)].map((who) => compare('shop', who, ...read))),
    );
    earlier = reads;
  }
  expect(distinct.size).toBeGreaterThan(ROUNDS);
});
