import { expect, test } from 'vitest';
import { codesOf, times } from '../support/client.ts';
import { seededDice } from '../support/dice.ts';
import { buy } from '../support/sale.ts';
import { openShop, stoppedClock } from '../support/shop.ts';
import { emptyState, GRAPH, graphOf, inOrder, revisionsOf, WRITES } from './catalogue-model.ts';
import { ROUNDS, SEED } from './values.ts';

const ALBUM_IDS = [...'abcdef'];
const GENRES = ['Jazz', 'JAZZ', 'Métal', 'metal', 'Soul'];

const literal = (input) =>
  JSON.stringify(input)
    .replace(/"(\w+)":/g, '$1:')
    .replace(/"(DRAFT|PUBLISHED)"/, '$1');

/** A random write: its mutation field, and the same for the model. */
function randomWrite(dice, state, revisionIds) {
  const type = dice.pick(['Album', 'Album', 'Article', 'Sku']);
  const name = type.toLowerCase();
  const albumId = () => dice.pick(ALBUM_IDS);
  const id = type === 'Album' ? albumId() : String(1 + dice.below(state.lastIds[type] + 1));
  const whole = {
    Album: () => ({
      artist: dice.pick(['Björk', 'bjork', 'Can', '']),
      price: dice.below(6),
      genres: times(dice.below(4), () => dice.pick(GENRES)),
    }),
    Article: () => ({ state: dice.pick(['DRAFT', 'PUBLISHED']), albumIds: times(dice.below(3), albumId) }),
    Sku: () => ({ salePrice: dice.below(6), albumId: dice.chance(0.8) ? albumId() : null }),
  }[type]();
  const fields = { title: dice.chance(0.05) ? '' : `T${dice.below(99)}`, ...whole };
  const own = {
    Album: { restId: id, stock: dice.pick([null, 0, 2]) },
    Sku: { initialStock: dice.below(3), perBuyerLimit: 99 },
  }[type];
  const changes = Object.fromEntries(Object.entries(fields).filter(() => dice.chance(0.5)));
  const [by, genre, percent] = [dice.below(5) - 2, dice.pick(GENRES), dice.pick([-50, 5, 33])];
  const index = Math.max(0, revisionIds.length - 1 - dice.below(12));

  const create = [`${name}Create(input: ${literal({ ...fields, ...own })})`, 'create', type, { ...fields, ...own }];
  const update = [`${name}Update(id: "${id}", input: ${literal(changes)})`, 'update', type, id, changes];
  const restore = revisionIds.length > 0 ? [`revisionRestore(id: "${revisionIds[index]}")`, 'restore', index] : create;
  return dice.pick([
    ...[create, create, update, update, restore, restore],
    [`${name}Delete(id: "${id}")`, 'delete', type, id],
    type === 'Article' ? update : [`${name}AdjustStock(id: "${id}", by: ${by})`, 'adjust', type, id, by],
    type === 'Album'
      ? [`albumsReprice(filter: { genre: "${genre}" }, percent: ${percent})`, 'reprice', genre, percent]
      : restore,
  ]);
}

/** The state after all of the writes, or else the same state, and each write's code. */
function applied(state, writes) {
  const next = structuredClone(state);
  for (const [index, [, kind, ...args]] of writes.entries()) {
    try {
      WRITES[kind](next, ...args);
    } catch (error) {
      if (!error.code) throw error;
      return [state, writes.map((_, other) => (other === index ? error.code : 'ROLLED_BACK'))];
    }
  }
  return [next, writes.map(() => undefined)];
}

test.for([SEED, SEED + 1])(
  'edits, links, deletes, restores and batches leave the graph of a plain model (seed %i)',
  async (seed) => {
    const [dice, clock] = [seededDice(seed), stoppedClock()];
    const shop = await openShop({ clock, access: 'open' });
    const visitor = await openShop({ clock, place: shop.place, access: 'secured', rateLimit: 0 });
    const [revisionIds, outcomes] = [[], new Set()];
    let state = emptyState();

    for (let step = 0; step < 15 * ROUNDS; step++) {
      clock.advance(1);
      const writes = times(dice.pick([1, 1, 2, 3]), () => randomWrite(dice, state, revisionIds));
      const fields = writes.map(([field], index) => `w${index}: ${field} { userErrors { code } }`);
      const mutation = `mutation ${writes.length > 1 ? '@atomic' : ''} { ${fields.join(' ')} }`;
      const { data, errors } = await shop.graphql(mutation);
      const known = state.revisions.length;
      const [next, codes] = applied(state, writes);
      state = next;
      expect(errors ?? Object.values(data).map((payload) => codesOf(payload)[0]), mutation).toEqual(codes);
      for (const [index, [, kind]] of writes.entries()) outcomes.add(`${kind} ${codes[index] ?? 'saved'}`);

      const wanted = dice.pick(ALBUM_IDS);
      const offer = dice.chance(0.2) && (await visitor.ask(`{ album(id: "${wanted}") { offer { id } } }`))?.offer;
      if (offer) {
        expect(codesOf(await buy(shop, { skuId: offer.id }))).toEqual([]);
        WRITES.buy(state, wanted);
      }

      const added = revisionsOf(state).slice(known);
      const revisions = await shop.ask(
        `{ revisions(first: ${added.length}) { totalCount nodes { restId nodeId action } } }`,
      );
      expect([revisions.totalCount, revisions.nodes.toReversed()], mutation).toMatchObject([
        state.revisions.length,
        added,
      ]);
      revisionIds.push(...revisions.nodes.map(({ restId }) => restId).reverse());

      const seesDrafts = dice.chance(0.3);
      const graph = (await (seesDrafts ? shop : visitor).graphql(GRAPH)).data;
      for (const article of graph.articles.nodes) article.albums = inOrder(article.albums);
      expect(graph, `step ${step}: ${mutation}`).toEqual(graphOf(state, seesDrafts));
    }
    const saved = ['create', 'update', 'delete', 'restore', 'adjust', 'reprice'].map((kind) => `${kind} saved`);
    expect([...outcomes]).toEqual(expect.arrayContaining([...saved, 'restore TAKEN', 'update ROLLED_BACK']));
  },
);
