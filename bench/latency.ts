import { once } from 'node:events';
import { get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import WebSocket from 'ws';
import { apiKeyOf, shopFor } from './data.ts';
import { load, median, printTable, ROUNDS, requestFile, send } from './load.ts';
import { type Server, startGimlet } from './servers.ts';
import { PRICE_CHANGES, WORKLOADS } from './workloads.ts';

const SUBSCRIBERS = 1000;
const PURCHASES = 50;
const STOCK = 'subscription { skuStock(id: 1) { remainingStock } }';

export async function latency(): Promise<void> {
  const store = await shopFor('Gimlet');
  const starts = [];
  for (let round = 0; round < ROUNDS; round++) {
    const server = await startGimlet(store, false);
    starts.push(server.startUp);
    await server.stop();
  }
  const server = await startGimlet(store, false);
  const row = printTable('A lone client, cache off', ['Work', 'Median, ms', 'p99, ms']);
  const uncached = WORKLOADS.filter(({ cache, storeFor }) => !cache && !storeFor);
  for (const { name, calls, expected } of [...uncached, PRICE_CHANGES]) {
    const file = requestFile(await calls(server));
    await load(server, file, expected, 32, 5);
    const { p50, p99 } = await load(server, file, expected, 1);
    row(name, p50.toFixed(2), p99.toFixed(2));
  }
  await server.stop();
  console.log(`\nFrom the command to the first answer, on one core: ${median(starts, Number).toFixed(2)} s.`);
}

const TRANSPORTS: Record<string, (server: Server, receive: (data: unknown) => void) => Promise<() => void>> = {
  async 'Server-Sent Events'({ url }, receive) {
    const request = get(`${url}/graphql?query=${encodeURIComponent(STOCK)}`, {
      headers: { accept: 'text/event-stream' },
    });
    (await once(request, 'response'))[0].on('data', receive).on('error', () => {});
    return () => request.destroy();
  },
  async WebSocket({ url }, receive) {
    const socket = new WebSocket(`${url}/graphql`, 'graphql-transport-ws');
    await once(socket, 'open');
    socket.send('{"type":"connection_init"}');
    await once(socket, 'message');
    socket.on('message', receive).send(JSON.stringify({ type: 'subscribe', id: '1', payload: { query: STOCK } }));
    return () => socket.terminate();
  },
};

export async function subscribers(): Promise<void> {
  const row = printTable(`${SUBSCRIBERS} stock subscribers, during ${PURCHASES} purchases`, [
    'Transport',
    'MB before',
    'Peak MB added',
  ]);
  for (const [name, connect] of Object.entries(TRANSPORTS)) {
    const server = await startGimlet(await shopFor('Gimlet'), true);
    const buy = (): Promise<string> =>
      send(server, { method: 'POST', path: '/seckillskus/1/orders', headers: { 'x-api-key': apiKeyOf(2) } });
    await buy();
    // Start-up leaves garbage behind, which would hide the subscribers' share.
    await sleep(10_000);
    const before = server.memory('VmRSS');

    const finalStock = String(100_000_000 - 1 - PURCHASES);
    const upToDate = new Set<number>();
    const closers = [];
    for (let index = 0; index < SUBSCRIBERS; index++)
      closers.push(await connect(server, (data) => String(data).includes(finalStock) && upToDate.add(index)));
    let peak = before;
    for (let count = 0; count < PURCHASES + 20; count++) {
      if (count < PURCHASES) await buy();
      await sleep(100);
      peak = Math.max(peak, server.memory('VmRSS'));
    }
    if (upToDate.size < SUBSCRIBERS) throw new Error(`Only ${upToDate.size} subscribers got the last state`);
    row(name, before, peak - before);
    for (const close of closers) close();
    await server.stop();
  }
}
