import { Signer } from '../src/features/accounts/signer.ts';
import { albumPage, catalogueFor, shownIds } from './catalogue.ts';
import { ALBUMS, apiKeyOf, BUYERS, randomInts, SIGNED_IN, times } from './data.ts';
import { type Call, graphql, send } from './load.ts';
import type { Peer } from './peers.ts';
import { type Env, SECRET, type Server } from './servers.ts';

export interface Workload {
  name: string;
  cache?: boolean;
  /** The first is the one that the target is set against. */
  peers: Peer[];
  /** Its data, if that is not the shop. */
  storeFor?(user: string): Promise<Env>;
  /** Text that every response holds, unless its call names another. */
  expected: string;
  /** Whether all servers must give the same answers, cursors and timings aside. */
  comparable?: boolean;
  /** Which calls that holds for, if not for all. */
  isCompared?(call: Call): boolean;
  calls(server: Server): Call[] | Promise<Call[]>;
}

const ADDRESS = { name: 'A. Buyer', line1: '1 High Street', city: 'Leeds', postal_code: 'LS1 1AA', country: 'GB' };
const CALLS = 50_000;
const POPULAR = 500;
/** More than a round gets through. */
const DROP_BUYERS = 20_000;

const ALBUM = 'restId title artist price';
const PAGE_INFO = 'pageInfo { hasNextPage endCursor }';
const ONE_ALBUM = `query ($id: ID!) { album(id: $id) { ${ALBUM} } }`;
const PAGE = `query ($after: String) { albums(first: 20, after: $after) { nodes { ${ALBUM} } ${PAGE_INFO} } }`;

function randomly(below: number, make: (number: number, index: number) => Call): Call[] {
  const random = randomInts(2);
  return times(CALLS, (index) => make(1 + random(below), index));
}

const restAlbum = (id: number): Call => ({ path: `/albums/${id}` });
const graphqlAlbum = (id: number): Call => graphql(ONE_ALBUM, { id: String(id) });
const purchase = (buyer: number): Call => ({
  method: 'POST',
  path: '/seckillskus/1/orders',
  headers: { 'x-api-key': apiKeyOf(buyer) },
});
const asEditor = { 'x-api-key': apiKeyOf(1) };
const newPrice = (id: number, index: number): Call => ({
  ...restAlbum(id),
  method: 'PATCH',
  headers: asEditor,
  body: `{"price":${index / 100}}`,
});

/** Cursors are opaque, so they are collected from the server itself. */
async function cursorCalls(server: Server): Promise<Call[]> {
  const cursors: string[] = [];
  for (let page = 0; page < ALBUMS / 100 - 1; page++) {
    const call = graphql(`query ($after: String) { albums(first: 99, after: $after) { ${PAGE_INFO} } }`, {
      after: cursors.at(-1),
    });
    cursors.push(JSON.parse(await send(server, call)).data.albums.pageInfo.endCursor);
  }
  return randomly(cursors.length, (number) => graphql(PAGE, { after: cursors[number - 1] }));
}

async function todoCalls(): Promise<Call[]> {
  const signer = new Signer(SECRET);
  const tokens = await Promise.all(
    times(SIGNED_IN, (index) => signer.issue(index + 1, `session-${index + 1}`, new Date())),
  );
  const query = `{ todos(first: 20) { nodes { restId title completed } ${PAGE_INFO} } }`;
  return randomly(SIGNED_IN, (user) =>
    graphql(query, {}, { authorization: `Bearer ${tokens[user - 1]?.accessToken}` }),
  );
}

/** Of every 20 requests, 18 read a popular album, one reads the sale's stock, and one buys from it. */
function dropCalls(): Call[] {
  const random = randomInts(2);
  return times(DROP_BUYERS * 20, (index) => {
    if (index % 20 === 0) return { ...purchase(1 + index / 20), expected: '"PLACED"' };
    return index % 20 === 10 ? { path: '/seckillskus/1', expected: '"stock_count"' } : restAlbum(1 + random(POPULAR));
  });
}

const reads = { expected: '"title"', comparable: true };

export const WORKLOADS: Workload[] = [
  {
    name: 'REST album by random id',
    peers: ['Gin', 'Bare node:http'],
    ...reads,
    calls: () => randomly(ALBUMS, restAlbum),
  },
  {
    name: 'REST page of 20 at a random place',
    peers: ['Gin', 'Bare node:http'],
    ...reads,
    calls: () => randomly(ALBUMS / 20, (page) => ({ path: `/albums?page=${page}&page_size=20` })),
  },
  {
    name: 'GraphQL album by random id',
    peers: ['Mercurius', 'Plain Yoga'],
    ...reads,
    calls: () => randomly(ALBUMS, graphqlAlbum),
  },
  { name: 'GraphQL page of 20 at a random cursor', peers: ['Mercurius', 'Plain Yoga'], ...reads, calls: cursorCalls },
  { name: "GraphQL: a signed-in user's todos", peers: ['Mercurius', 'Plain Yoga'], ...reads, calls: todoCalls },
  {
    name: "GraphQL: an album's whole page",
    peers: ["Mercurius with Pothos's Prisma plugin"],
    storeFor: catalogueFor,
    expected: '"totalCount":3',
    comparable: true,
    calls() {
      const shown = shownIds(ALBUMS);
      return randomly(shown.length, (number) => albumPage(Number(shown[number - 1])));
    },
  },
  {
    name: 'Purchases by distinct buyers',
    peers: ['Gin', 'Prisma transactions'],
    expected: '"PLACED"',
    calls: () => times(BUYERS, (index) => purchase(index + 1)),
  },
  {
    name: 'Two-line checkouts by distinct buyers',
    peers: [],
    expected: '"PENDING"',
    calls: () =>
      times(BUYERS, (index) => ({
        method: 'POST',
        path: '/checkouts',
        headers: { 'x-api-key': apiKeyOf(index + 1) },
        body: JSON.stringify({ lines: [{ sku_id: 1 }, { sku_id: 2 }], address: ADDRESS }),
      })),
  },
  {
    name: 'REST, 500 popular albums',
    cache: true,
    peers: ['Gin'],
    ...reads,
    calls: () => randomly(POPULAR, restAlbum),
  },
  {
    name: 'GraphQL, 500 popular albums',
    cache: true,
    peers: ['Mercurius'],
    ...reads,
    calls: () => randomly(POPULAR, graphqlAlbum),
  },
  {
    name: 'REST, 500 popular albums, 1% writes',
    cache: true,
    peers: ['Gin'],
    ...reads,
    calls: () => randomly(POPULAR, (id, index) => (index % 100 ? restAlbum(id) : newPrice(id, index))),
  },
  {
    name: 'GraphQL, 500 popular albums, 1% writes',
    cache: true,
    peers: ['Mercurius'],
    ...reads,
    calls() {
      const update = `mutation ($id: ID!, $input: AlbumUpdateInput!) { albumUpdate(id: $id, input: $input) { album { ${ALBUM} } } }`;
      return randomly(POPULAR, (id, index) =>
        index % 100
          ? graphqlAlbum(id)
          : graphql(update, { id: String(id), input: { price: `${index / 100}` } }, asEditor),
      );
    },
  },
  {
    name: 'A drop',
    cache: true,
    peers: ['Gin'],
    expected: '"artist"',
    comparable: true,
    // An order has the time at which it was placed.
    isCompared: ({ method }) => method !== 'POST',
    calls: dropCalls,
  },
];

/** No peer runs it. It shows what a lone write costs. */
export const PRICE_CHANGES: Workload = {
  name: "An album's new price",
  peers: [],
  expected: '"title"',
  calls: () => randomly(POPULAR, newPrice),
};
