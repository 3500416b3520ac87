import fc from 'fast-check';
import { expect, test } from 'vitest';
import { times } from '../support/client.ts';
import { openShop, stoppedClock } from '../support/shop.ts';

// Each title with its place in the alphabet. Equal places are ties.
const TITLES = { apple: 0, Apple: 0, Äpple: 0, 'apple pie': 1, Éclair: 2, zebra: 3, 中文: 4, '😀': 5 };
const KEYS = {
  OLDEST: [() => 0, 1],
  NEWEST: [() => 0, -1],
  TITLE_ASC: [(row) => TITLES[row.title], 1],
  TITLE_DESC: [(row) => TITLES[row.title], -1],
  PRICE_ASC: [(row) => row.price, 1],
  PRICE_DESC: [(row) => row.price, -1],
  MOST_VIEWED: [(row) => row.price, -1],
};

function sorted(rows, order) {
  const [key, sign] = KEYS[order];
  return rows.toSorted((a, b) => sign * (key(a) - key(b) || a.restId - b.restId)).map(({ restId }) => restId);
}

const TYPES = {
  Album: { orders: ['OLDEST', 'NEWEST', 'TITLE_ASC', 'TITLE_DESC', 'PRICE_ASC', 'PRICE_DESC'], input: (row) => row },
  Article: {
    orders: ['OLDEST', 'NEWEST', 'TITLE_ASC', 'TITLE_DESC', 'MOST_VIEWED'],
    input: ({ title }) => ({ title }),
  },
  Sku: {
    orders: ['OLDEST', 'NEWEST', 'PRICE_ASC', 'PRICE_DESC'],
    input: ({ title, price }) => ({ title, salePrice: price }),
  },
  Todo: { orders: ['OLDEST', 'NEWEST'], input: ({ title }) => ({ title }) },
};

const fields = fc.record({
  title: fc.constantFrom(...Object.keys(TITLES)),
  price: fc.constantFrom(0, 9, 10, 99999999999),
});

function table(shop, type) {
  const rows = [];
  const setViews = (row) =>
    type === 'Article' &&
    shop.place.sql(`UPDATE "Article" SET "views" = ${Math.min(row.price, 99)} WHERE "restId" = '${row.restId}'`);
  return {
    rows,
    async add(values) {
      const row = { ...values, ...(await shop.create(type, TYPES[type].input(values), 'restId')) };
      rows.push(row);
      await setViews(row);
    },
    async change(row, values) {
      await shop.update(type, row.restId, TYPES[type].input(values));
      await setViews(Object.assign(row, values));
    },
    async remove(row) {
      await shop.remove(type, row.restId);
      rows.splice(rows.indexOf(row), 1);
    },
    page: (args) =>
      shop.ask(
        `query ($first: Int, $after: String, $last: Int, $before: String, $orderBy: ${type}Order) {
          ${type.toLowerCase()}s(first: $first, after: $after, last: $last, before: $before, orderBy: $orderBy) {
            totalCount edges { cursor node { restId } } pageInfo { hasNextPage hasPreviousPage startCursor endCursor }
          }
        }`,
        args,
      ),
  };
}

const idsOf = ({ edges }) => edges.map(({ node }) => node.restId);

test.for(Object.keys(TYPES))('any page of %s records equals the same slice of a sorted array', async (type) => {
  const clock = stoppedClock();
  const records = table(await openShop({ clock }), type);
  for (const [index, values] of fc.sample(fields, { seed: 1, numRuns: 18 }).entries()) {
    await records.add(values);
    if (index % 3 === 0) clock.advance(1);
  }
  const maybe = (max) => fc.option(fc.nat(max), { nil: undefined, freq: 2 });
  const request = fc.record({
    orderBy: fc.constantFrom(...TYPES[type].orders),
    first: maybe(20),
    last: maybe(20),
    from: maybe(17),
    to: maybe(17),
  });

  const property = fc.asyncProperty(request, async ({ orderBy, first, last, from, to }) => {
    const all = sorted(records.rows, orderBy);
    const { edges } = await records.page({ orderBy });
    const page = await records.page({ orderBy, first, last, after: edges[from]?.cursor, before: edges[to]?.cursor });

    const between = all.slice((from ?? -1) + 1, to);
    const head = between.slice(0, first);
    expect(idsOf(page)).toEqual(last === undefined ? head : head.slice(Math.max(0, head.length - last)));
    expect(page.totalCount).toBe(18);
    expect(page.pageInfo).toMatchObject({
      startCursor: page.edges[0]?.cursor ?? null,
      endCursor: page.edges.at(-1)?.cursor ?? null,
    });
    if (first === undefined && last === undefined) return;
    expect(page.pageInfo.hasNextPage).toBe(first === undefined ? to !== undefined : between.length > first);
    expect(page.pageInfo.hasPreviousPage).toBe(last === undefined ? from !== undefined : between.length > last);
  });
  await fc.assert(property, { seed: 2, numRuns: 120 });
});

test.for(Object.keys(TYPES))(
  'a client that pages while %s records change sees each untouched one once, in order',
  async (type) => {
    const records = table(await openShop(), type);
    const step = fc.record({
      action: fc.constantFrom('add', 'change', 'remove', 'remove the cursor'),
      pick: fc.nat(),
      values: fields,
    });
    const walk = fc.record({
      orderBy: fc.constantFrom(...TYPES[type].orders),
      forward: fc.boolean(),
      size: fc.integer({ min: 1, max: 4 }),
      steps: fc.array(step, { minLength: 3, maxLength: 6 }),
      refill: fc.array(fields, { minLength: 12, maxLength: 12 }),
    });

    const property = fc.asyncProperty(walk, async ({ orderBy, forward, size, steps, refill }) => {
      for (const values of refill.slice(records.rows.length)) await records.add(values);
      const untouched = new Set(sorted(records.rows, orderBy));
      const seen = [];
      for (let cursor = null, more = true, turn = 0; more; turn++) {
        const page = await records.page(
          forward ? { orderBy, first: size, after: cursor } : { orderBy, last: size, before: cursor },
        );
        seen.push(...(forward ? idsOf(page) : idsOf(page).toReversed()));
        cursor = forward ? page.pageInfo.endCursor : page.pageInfo.startCursor;
        more = forward ? page.pageInfo.hasNextPage : page.pageInfo.hasPreviousPage;

        const { action, pick, values } = steps[turn] ?? {};
        const row =
          action === 'remove the cursor'
            ? records.rows.find(({ restId }) => restId === seen.at(-1))
            : records.rows[pick % records.rows.length];
        if (action === 'add') await records.add(values);
        else if (row) {
          untouched.delete(row.restId);
          await (action === 'change' ? records.change(row, values) : records.remove(row));
        }
      }
      expect((forward ? seen : seen.toReversed()).filter((id) => untouched.has(id))).toEqual([...untouched]);
    });
    await fc.assert(property, { seed: 3, numRuns: 15 });
  },
);

test('the page flags follow the data once the rows behind a cursor are gone', async () => {
  const shop = await openShop({ sample: true });
  const albums = table(shop, 'Album');
  const after = (await albums.page({ first: 1 })).pageInfo.endCursor;
  expect((await albums.page({ first: 2, after })).pageInfo).toMatchObject({
    hasPreviousPage: true,
    hasNextPage: false,
  });
  await shop.remove('Album', '1');
  const page = await albums.page({ first: 2, after });
  expect([idsOf(page), page.pageInfo.hasPreviousPage]).toEqual([['2', '3'], false]);
});

test('a page holds 20 records by default, and offset skips some', async () => {
  const shop = await openShop();
  await Promise.all(times(25, () => shop.create('Todo')));
  expect((await shop.ask('{ todos { nodes { id } } }')).nodes).toHaveLength(20);
  expect(await shop.ask('{ todos(offset: 24) { nodes { restId } pageInfo { hasPreviousPage hasNextPage } } }')).toEqual(
    {
      nodes: [{ restId: '25' }],
      pageInfo: { hasPreviousPage: true, hasNextPage: false },
    },
  );
});

test('bad cursors and page sizes are BAD_USER_INPUT', async () => {
  const shop = await openShop({ sample: true });
  const cursor = (await shop.ask('{ albums { pageInfo { endCursor } } }')).pageInfo.endCursor;
  const forged = (text) => Buffer.from(text).toString('base64url');
  for (const list of [
    `albums(after: "${cursor}", orderBy: NEWEST)`,
    `skus(before: "${cursor}")`,
    'albums(after: "nonsense")',
    'albums(after: "")',
    `albums(after: "${forged('Album.OLDEST:99999999999:0')}")`,
    `albums(after: "${forged('Album.OLDEST:1:999999999999999')}")`,
    `albums(after: "${forged('Album.TITLE_ASC:1:\0')}", orderBy: TITLE_ASC)`,
    'albums(first: 101)',
    'albums(first: 1000000)',
    'albums(last: -1)',
    'albums(offset: -1)',
    'albums(offset: 1, last: 1)',
  ]) {
    expect(await shop.codeOf(`{ ${list} { nodes { id } } }`), list).toBe('BAD_USER_INPUT');
  }
});
