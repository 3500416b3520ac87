// The costliest requests that the default limits allow. Only those that need a role have a credential.
import { FACETS } from '../catalogue.ts';
import { AS_ADMIN, times } from '../data.ts';
import { type Call, graphql } from '../load.ts';
import { EDITION, LAST_WORDS, LIMITS, LONG_ARTICLES, longId, SIZE, YEARS } from './data.ts';
import { aliases } from './documents.ts';

const { maxBody, maxNodes, maxPageSize, maxSearchWords } = LIMITS;

/** Words of one or two letters, which no index helps with, and which every album has. */
const SHORT_WORDS = [...new Set(EDITION.toLowerCase().split(' ').flatMap(partsOf))].slice(0, maxSearchWords);

function partsOf(word: string): string[] {
  return [...word].flatMap((letter, index) => [letter, word.slice(index, index + 2)]);
}

const SEARCH = `search: "${SHORT_WORDS.join(' ')}"`;
/** Every album meets each of these. */
const EVERYTHING = `${SEARCH}, inStock: true, maxStock: 100`;
/** Every album meets the search, and none the rest. */
const NOTHING = `${SEARCH}, inStock: false`;

const ALL_COUNTED = `"totalCount":${SIZE}`;
const FACET_NODES = 40;
const ALBUM = 'id restId title artist price year description metadata createdAt updatedAt stock cover(width: 320)';
const REPORT = 'revenue checkouts days { date revenue checkouts } bestSellers { sku { title } units revenue }';
/** HTML is longer than its Markdown, and has to fit in an answer too. */
const RENDERED = Math.floor(LONG_ARTICLES / 4);

const ask = (query: string, expected: string, variables?: object): Call => ({ ...graphql(query, variables), expected });
const asAdmin = (call: Call): Call => ({ ...call, headers: { ...call.headers, ...AS_ADMIN } });

const count = (filter: string): string => `albums(filter: { ${filter} }) { totalCount }`;
const facets = (filter: string): string => `albums(filter: { ${filter} }) { ${FACETS} }`;
const sorted = (filter: string): string => `albums(filter: { ${filter} }, orderBy: TITLE_DESC) { nodes { title } }`;
const anyPrice = (index: number): string => `maxPrice: ${100 + index}`;
const report = (fields: string, to = YEARS.to): string =>
  `salesReport(from: "${YEARS.from}", to: "${to}") { ${fields} }`;
const longArticles = (size: number, fields: string): string =>
  `{ articles(first: ${size}, orderBy: NEWEST) { nodes { ${fields} } } }`;
const spreadIds = (): string[] => times(maxNodes, (index) => String(1 + Math.floor((index * SIZE) / maxNodes)));

/** As many tokens as a document may have, and a comment that takes it to the size of the largest body. */
function largestDocument(): Call {
  const query = aliases((index) => `album(id: ${index + 1}) { title }`);
  const room = maxBody - JSON.stringify({ query }).length;
  return ask(`${query}#${'x'.repeat(room - 1)}`, '"title"');
}

export const COSTLY: Record<string, () => Call> = {
  'A search of 32 short words, counted': () => ask(`{ ${count(SEARCH)} }`, ALL_COUNTED),
  'The albums in stock, counted': () => ask(`{ ${count('inStock: true')} }`, ALL_COUNTED),
  'The albums that are running low, counted': () => ask(`{ ${count('maxStock: 100')} }`, ALL_COUNTED),
  'Facets of everything': () => ask(`{ albums { ${FACETS} } }`, ALL_COUNTED),
  'Facets with all three filters': () => ask(`{ ${facets(EVERYTHING)} }`, ALL_COUNTED),
  'A sorted filter that matches nothing': () => ask(`{ ${sorted(NOTHING)} }`, '"nodes":[]'),
  'A document full of counts': () =>
    ask(
      aliases((index) => count(`${EVERYTHING}, ${anyPrice(index)}`)),
      ALL_COUNTED,
    ),
  'A document full of facets': () =>
    ask(
      aliases((index) => facets(`${EVERYTHING}, ${anyPrice(index)}`), { most: maxNodes / FACET_NODES }),
      ALL_COUNTED,
    ),
  'A document full of filters that match nothing': () =>
    ask(
      aliases((index) => sorted(`${NOTHING}, ${anyPrice(index)}`)),
      '"nodes":[]',
    ),
  "Each genre's albums, filtered and sorted, with facets": () =>
    ask(
      `{ genres(first: ${maxPageSize}) { nodes { albums(filter: { ${EVERYTHING} }, orderBy: TITLE_DESC) { nodes { title } ${FACETS} } } } }`,
      '"title"',
    ),
  "100 artists' albums, filtered and sorted, with facets": () =>
    ask(
      `{ artists(first: ${maxPageSize}) { nodes { albums(filter: { ${EVERYTHING} }, orderBy: TITLE_DESC) { nodes { title } ${FACETS} } } } }`,
      '"title"',
    ),
  'The last numbered page': () => ({
    path: `/albums?page=${SIZE / maxPageSize}&page_size=${maxPageSize}`,
    expected: `"${SIZE}"`,
  }),
  'The last numbered page, filtered and sorted': () =>
    ask(
      `{ albums(offset: ${SIZE - 1}, filter: { ${EVERYTHING} }, orderBy: TITLE_DESC) { nodes { title } } }`,
      '"title"',
    ),
  'An answer of 10,000 nodes': () =>
    ask(
      `${aliases((index) => `albums(first: ${maxPageSize}, offset: ${index * maxPageSize}) { ...Page }`, { most: maxNodes / maxPageSize })}
      fragment Page on AlbumConnection { nodes { ${ALBUM} genres { name } recordedBy { name } offer { id salePrice } } }`,
      '"salePrice"',
    ),
  '10,000 restIds, sorted, with facets': () =>
    ask(
      `query ($ids: [String!]) { albums(filter: { restIds: $ids }, orderBy: TITLE_DESC) { nodes { title } ${FACETS} } }`,
      `"totalCount":${Math.min(SIZE, maxNodes)}`,
      { ids: spreadIds() },
    ),
  'The largest document': largestDocument,
  'The largest answer': () => ask(longArticles(LONG_ARTICLES, 'content'), LAST_WORDS),
  'A search of 32 short words in long articles': () =>
    ask(`{ articles(filter: { search: "${LAST_WORDS}" }) { totalCount } }`, `"totalCount":${LONG_ARTICLES}}`),
  'The longest Markdown, rendered': () => ask(`{ article(id: ${longId(0)}) { contentHtml } }`, '<table>'),
  'An answer full of rendered Markdown': () => ask(longArticles(RENDERED, 'contentHtml'), '<table>'),
  'A preview of the longest table': () =>
    asAdmin(
      ask('query ($text: String!) { articlePreview(content: $text) }', '<table>', {
        text: '|a|b|\n|-|-|\n'.padEnd(LIMITS.maxContent, '|1|2|\n'),
      }),
    ),
  'The feed': () => ({ path: '/feed.xml', expected: '</feed>' }),
  'The dashboard': () => asAdmin(ask('{ dashboard { orders revenue } }', `"orders":${SIZE}`)),
  'The sales report of three years': () => asAdmin(ask(`{ ${report(REPORT)} }`, `"checkouts":${SIZE / 2}`)),
  'A document full of best sellers': () =>
    asAdmin(
      ask(
        aliases((index) => report('bestSellers { units }', `${2030 + index}-01-01`)),
        '"units"',
      ),
    ),
  '`GET /albums`, whole': () => ({ path: '/albums', expected: `"${SIZE}"` }),
  // Last, because it writes.
  'Repricing everything': () => asAdmin(ask('mutation { albumsReprice(percent: 10) { count } }', `"count":${SIZE}}`)),
};
