import { shopFor } from './data.ts';
import { ONLY, printTable } from './load.ts';
import { startPeer } from './peers.ts';
import { compare, race, ratio } from './race.ts';
import { type Server, startGimlet } from './servers.ts';
import { WORKLOADS, type Workload } from './workloads.ts';

export const chosen: Workload[] = WORKLOADS.filter(({ name }) => ONLY.test(name)).map((workload) =>
  process.env.BENCH_PEERS === 'first' ? { ...workload, peers: workload.peers.slice(0, 1) } : workload,
);

export async function throughput(): Promise<void> {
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
      const { storeFor = shopFor } = workload;
      const servers = [await startGimlet(await storeFor('Gimlet'), cache)];
      for (const peer of workload.peers) servers.push(await startPeer(peer, await storeFor(peer)));
      const results = await compare(workload, servers);
      for (const [index, { rate, p99, memory }] of results.entries()) {
        row(
          index ? '' : workload.name,
          workload.peers[index - 1] ?? '**Gimlet**',
          rate,
          p99.toFixed(1),
          memory,
          index ? ratio(results[0], results[index]) : '',
        );
      }
    }
  }
}

export async function plugin(): Promise<void> {
  const row = printTable('With a plugin, on SQLite', ['Work', 'Cache', 'Requests/s', 'With ÷ without']);
  for (const workload of chosen.filter(({ name }) => /^GraphQL(?!.*writes)|^REST album/.test(name))) {
    const cache = Boolean(workload.cache);
    const { storeFor = shopFor } = workload;
    const extended = { ...(await storeFor('plugin')), GIMLET_EXTEND: 'bench/plugin.mjs' };
    const servers = [await startGimlet(await storeFor('Gimlet'), cache), await startGimlet(extended, cache)];
    const [without, withPlugin] = await compare(workload, servers);
    row(workload.name, cache ? 'on' : 'off', withPlugin?.rate ?? 0, ratio(withPlugin, without));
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
    row(workloads[index]?.name ?? '', rate, p99.toFixed(1), memory, index ? ratio(results[index], results[0]) : '');
}
