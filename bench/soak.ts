// Usage: npm run soak [-- MINUTES]. A mixed load on loopback, which fails on a wrong answer or on memory that keeps growing.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import WebSocket from 'ws';
import { ALBUMS, apiKeyOf, BUYERS, randomInts, SIGNED_IN, shopFor, times } from './data.ts';
import { type Call, graphql, median, printTable, send } from './load.ts';
import { startGimlet } from './servers.ts';

const MINUTES = Number(process.argv[2] ?? 10);
const CLIENTS = 32;
const MAX_STEPS = 10_000_000;
const ALLOWED_GROWTH = 1.1;
const CHANGES = 'subscription { changes { action node { id } } }';

const server = await startGimlet(await shopFor('Gimlet'), true);
const random = randomInts(3);
const call = (request: Call): Promise<string> => send(server, request);
const user = (among: number): Record<string, string> => ({ 'x-api-key': apiKeyOf(1 + random(among)) });
const editor = user(1);
let steps = 0;

async function refused(path: string, init?: RequestInit): Promise<void> {
  const response = await fetch(server.url + path, init);
  const text = await response.text();
  if (response.status < 400 || response.status >= 500) throw new Error(`${path} gave ${response.status}: ${text}`);
}

/** Each with its share of the load. */
const MIX: [share: number, step: () => Promise<unknown>][] = [
  [200, () => call({ path: `/albums/${1 + random(ALBUMS)}` })],
  [
    100,
    () => call({ path: `/albums?page=${1 + random(100)}&format=${['json', 'xml', 'yaml', 'protobuf'][random(4)]}` }),
  ],
  [200, () => call(graphql('query ($id: ID!) { album(id: $id) { title } }', { id: random(500) }))],
  [100, () => call(graphql('{ todos { nodes { title } totalCount } }', {}, user(SIGNED_IN)))],
  // A new document each time, run twice so that it is compiled.
  [
    20,
    () =>
      Promise.all(
        Array(2)
          .fill(graphql(`{ a${steps}: albums(filter: { search: "ba${random(99)}" }) { nodes { id } } }`))
          .map(call),
      ),
  ],
  [100, () => call({ method: 'POST', path: '/seckillskus/1/orders', headers: user(BUYERS) })],
  [
    50,
    () =>
      call({ method: 'PATCH', path: `/albums/${1 + random(500)}`, headers: editor, body: `{"price":${random(50)}}` }),
  ],
  [30, () => refused('/albums', { method: 'POST', headers: editor, body: '{"title":' })],
  [30, () => refused('/todos', { headers: { 'x-api-key': `wrong-${steps}` } })],
  [1, () => refused('/login', { method: 'POST', body: JSON.stringify({ username: `u${steps}`, password: 'wrong' }) })],
  [
    5,
    async () => {
      const body = new FormData();
      body.append('file', new Blob([Buffer.alloc(200_000, 'a')]), 'notes.txt');
      const { files } = await (await fetch(`${server.url}/upload`, { method: 'POST', headers: editor, body })).json();
      await call({ path: files[0].url });
      await call({ method: 'DELETE', path: files[0].url, headers: editor });
    },
  ],
  [
    5,
    async () => {
      const headers = { accept: 'text/event-stream' };
      const { body } = await fetch(`${server.url}/graphql?query=${encodeURIComponent(CHANGES)}`, { headers });
      await sleep(200);
      await body?.cancel();
    },
  ],
  [
    5,
    async () => {
      const socket = new WebSocket(`${server.url}/graphql`, 'graphql-transport-ws');
      await once(socket, 'open');
      socket.send('{"type":"connection_init"}');
      await once(socket, 'message');
      socket.send(JSON.stringify({ type: 'subscribe', id: '1', payload: { query: CHANGES } }));
      await sleep(200);
      socket.terminate();
    },
  ],
];

const lots = MIX.flatMap(([share, step]) => times(share, () => step));
let running = true;
const clients = times(CLIENTS, async () => {
  while (running && ++steps < MAX_STEPS) await lots[random(lots.length)]?.();
});

const row = printTable('Soak', ['Minute', 'Steps so far', 'Median MB']);
const levels: number[] = [];
for (let minute = 1; minute <= MINUTES; minute++) {
  const samples = [];
  for (let second = 0; second < 60; second++) samples.push(await sleep(1000).then(() => server.memory('VmRSS')));
  levels.push(median(samples, Number));
  row(minute, steps, median(samples, Number));
}
running = false;
await Promise.all(clients);

// The first third fills the caches.
const [settled = 0, last = 0] = [levels[Math.floor(MINUTES / 3)], levels.at(-1)];
console.log(`\nPeak: ${Math.round(server.memory())} MB.`);
await server.stop();
if (last > settled * ALLOWED_GROWTH)
  throw new Error(`Memory grew from ${Math.round(settled)} to ${Math.round(last)} MB`);
