// Callers who are refused, and subscribers who leave without a word.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import WebSocket from 'ws';
import { editor, fresh, type Mix, refused, server } from './shop.ts';

const CHANGES = 'subscription { changes { action node { id } } }';
const LISTEN_MS = 200;

async function eventStream(): Promise<void> {
  const headers = { accept: 'text/event-stream' };
  const { body } = await fetch(`${server.url}/graphql?query=${encodeURIComponent(CHANGES)}`, { headers });
  await sleep(LISTEN_MS);
  await body?.cancel();
}

async function webSocket(): Promise<void> {
  const socket = new WebSocket(`${server.url}/graphql`, 'graphql-transport-ws');
  await once(socket, 'open');
  socket.send('{"type":"connection_init"}');
  await once(socket, 'message');
  socket.send(JSON.stringify({ type: 'subscribe', id: '1', payload: { query: CHANGES } }));
  await sleep(LISTEN_MS);
  socket.terminate();
}

export const CONNECTIONS: Mix = [
  [30, () => refused('/albums', { method: 'POST', headers: editor, body: '{"title":' })],
  [30, () => refused('/todos', { headers: { 'x-api-key': `wrong-${fresh()}` } })],
  [
    1,
    () => refused('/login', { method: 'POST', body: JSON.stringify({ username: `u${fresh()}`, password: 'wrong' }) }),
  ],
  [5, eventStream],
  [5, webSocket],
];
