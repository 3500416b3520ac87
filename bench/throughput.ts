import { deepEqual } from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { shopFor } from './data.ts';
import { type Figures, load, median, printTable, ROUNDS, requestFile, send } from './load.ts';
import { run, SCRATCH, type Server, startGimlet, startServer } from './servers.ts';
import { WORKLOADS, type Workload } from './workloads.ts';

const GIN = join(SCRATCH, 'gin');

const PEERS: Record<Workload['peers'][number], string[]> = {
  Gin: [GIN],
  Mercurius: [process.execPath, 'bench/peers/mercurius.mjs'],
  'Plain Yoga': [process.execPath, 'bench/peers/yoga.mjs'],
  'Bare node:http': [process.execPath, 'bench/peers/bare.mjs'],
  'Prisma transactions': [process.execPath, 'bench/peers/prisma-purchases.mjs'],
};

export const chosen = WORKLOADS.filter(({ name }) => name.includes(process.env.BENCH_ONLY ?? ''));

/** Checks the answers, warms each server up, and then gives them their rounds in turn. */
async function race(pairs: [Workload, Server][]): Promise<(Figures & { memory: number })[]> {
  const entries = [];
  for (const [workload, server] of pairs) {
    const calls = await workload.calls(server);
    const answers = [];
    for (const call of calls.slice(0, 50))
      answers.push(JSON.parse(await send(server, call), (key, value) => (key === 'endCursor' ? undefined : value)));
    entries.push({ server, expected: workload.expected, answers, file: requestFile(calls), rounds: [] as Figures[] });
    if (workload.comparable) deepEqual(answers, entries[0]?.answers);
  }
  for (const { server, file, expected } of entries) await load(server, file, expected, 32, 5);
  for (let round = 0; round < ROUNDS; round++) {
    for (const { server, file, expected, rounds } of entries) rounds.push(await load(server, file, expected));
  }
  const results = entries.map(({ server, rounds }) => ({
    ...median(rounds, ({ rate }) => rate),
    memory: server.memory(),
  }));
  await Promise.all(entries.map(({ server }) => server.stop()));
  return results;
}

export function compare(workload: Workload, servers: Server[]): ReturnType<typeof race> {
  return race(servers.map((server) => [workload, server]));
}

export async function throughput(): Promise<void> {
  const go = { GO111MODULE: 'off', GOPATH: '/usr/share/gocode', HOME: process.env.HOME ?? SCRATCH };
  await run(['go', 'build', '-tags', 'libsqlite3', '-o', GIN, 'bench/peers/gin.go'], go);
  if (!existsSync('bench/node_modules')) await run(['npm', 'ci', '--prefix', 'bench'], Object(process.env));

  for (const cache of [false, true]) {
    const row = printTable(`SQLite, cache ${cache ? 'on' : 'off'}`, [
      'Work',
      'Server',
      'Requests/s',
      'p99, ms',
      'Peak MB',
      'Gimlet ÷ this',
    ]);
    for (const workload of chosen.filter((each) => Boolean(each.cache) === cache && each.peers.length > 0)) {
      const servers = [await startGimlet(await shopFor('Gimlet'), cache)];
      for (const peer of workload.peers) {
        const { GIMLET_DATA_DIR } = await shopFor(peer);
        servers.push(await startServer((port) => [...PEERS[peer], port, `${GIMLET_DATA_DIR}/gimlet.db`]));
      }
      const results = await compare(workload, servers);
      for (const [index, { rate, p99, memory }] of results.entries()) {
        const ratio = ((results[0]?.rate ?? 0) / rate).toFixed(2);
        row(
          index ? '' : workload.name,
          workload.peers[index - 1] ?? '**Gimlet**',
          rate,
          p99.toFixed(1),
          memory,
          index ? ratio : '',
        );
      }
    }
  }
}

export async function plugin(): Promise<void> {
  const row = printTable('With a plugin, on SQLite', ['Work', 'Cache', 'Requests/s', 'With ÷ without']);
  for (const workload of chosen.filter(({ name }) => /^GraphQL(?!.*writes)|^REST album/.test(name))) {
    const cache = Boolean(workload.cache);
    const extended = { ...(await shopFor('plugin')), GIMLET_EXTEND: 'bench/plugin.mjs' };
    const servers = [await startGimlet(await shopFor('Gimlet'), cache), await startGimlet(extended, cache)];
    const [without = 0, rate = 0] = (await compare(workload, servers)).map((result) => result.rate);
    row(workload.name, cache ? 'on' : 'off', rate, (rate / without).toFixed(2));
  }
}

/** Two servers of the same kind take their rounds in turn, each with a workload of its own. */
export async function checkouts(): Promise<void> {
  const row = printTable('Checkouts beside purchases, on SQLite', [
    'Work',
    'Requests/s',
    'p99, ms',
    'Peak MB',
    '÷ purchases',
  ]);
  const workloads = WORKLOADS.filter(({ name }) => name.endsWith('by distinct buyers'));
  const pairs: [Workload, Server][] = [];
  for (const workload of workloads) pairs.push([workload, await startGimlet(await shopFor(workload.name), false)]);
  const results = await race(pairs);
  for (const [index, { rate, p99, memory }] of results.entries())
    row(workloads[index]?.name ?? '', rate, p99.toFixed(1), memory, (rate / (results[0]?.rate ?? 0)).toFixed(2));
}
