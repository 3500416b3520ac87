import { readdirSync } from 'node:fs';
import { albumPage, FACETS, shownIds } from '../catalogue.ts';
import { SIGNED_IN } from '../data.ts';
import { graphql } from '../load.ts';
import { ask, call, fresh, type Mix, random, SIZE, user } from './shop.ts';

const SHOWN = shownIds(SIZE);
const FORMATS = ['json', 'xml', 'yaml', 'protobuf'];
const ADMIN_FILES = ['', ...readdirSync('dist/admin/assets').map((name) => `assets/${name}`)];

/** A new document each time, run twice so that it is compiled. */
function newDocument(): Promise<unknown> {
  const request = graphql(`{ a${fresh()}: albums(filter: { search: "ba${random(99)}" }) { nodes { id } } }`);
  return Promise.all([call(request), call(request)]);
}

export function costlyFilter(): Promise<unknown> {
  return ask(
    '"minPrice"',
    `{ albums(filter: { search: "a e", inStock: true }, orderBy: PRICE_ASC) { nodes { title } ${FACETS} } }`,
  );
}

export const READS: Mix = [
  [200, () => call({ path: `/albums/${1 + random(SIZE)}` })],
  [100, () => call({ path: `/albums?page=${1 + random(100)}&format=${FORMATS[random(FORMATS.length)]}` })],
  [200, () => call(graphql('query ($id: ID!) { album(id: $id) { title } }', { id: random(500) }))],
  [100, () => call(graphql('{ todos { nodes { title } totalCount } }', {}, user(SIGNED_IN)))],
  [20, newDocument],
  [30, () => call({ ...albumPage(Number(SHOWN[random(SHOWN.length)])), expected: '"totalCount":3' })],
  [2, () => ask('"count"', `{ albums(filter: { genre: "Genre ${random(20)}" }) { ${FACETS} } }`)],
  [10, () => call({ path: `/admin/${ADMIN_FILES[random(ADMIN_FILES.length)]}` })],
];
