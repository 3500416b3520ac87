import { deepEqual } from 'node:assert/strict';
import { type Figures, load, median, requestFile, send } from './load.ts';
import type { Server } from './servers.ts';
import type { Workload } from './workloads.ts';

/** Many short rounds, because a machine's speed drifts, and neighbouring rounds share most of the drift. */
const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 7);
const SECONDS = Number(process.env.BENCH_SECONDS ?? 2);
const WARM_UP_SECONDS = 5;
const WARM_UP_REQUESTS = 150_000;
const MAX_WARM_UPS = 3;
const CONNECTIONS = 32;
const UNCOMPARED = ['endCursor', 'elapsed'];

export interface Result {
  /** Of each round, in order. */
  rates: number[];
  /** This and `p99` are the medians of the rounds. */
  rate: number;
  p99: number;
  memory: number;
}

/** V8 optimises code by how often it has run, so a slow server needs longer. */
async function warmUp(server: Server, file: string, expected: string): Promise<void> {
  for (let [count, requests] = [0, 0]; count < MAX_WARM_UPS && requests < WARM_UP_REQUESTS; count++)
    requests += (await load(server, file, expected, CONNECTIONS, WARM_UP_SECONDS)).rate * WARM_UP_SECONDS;
}

/** Checks the answers, warms each server up, and then gives them their rounds in turn. */
export async function race(pairs: [Workload, Server][]): Promise<Result[]> {
  const entries = [];
  for (const [workload, server] of pairs) {
    const calls = await workload.calls(server);
    const answers = [];
    for (const call of calls.slice(0, 50).filter(workload.isCompared ?? Boolean))
      answers.push(
        JSON.parse(await send(server, call), (key, value) => (UNCOMPARED.includes(key) ? undefined : value)),
      );
    entries.push({ server, expected: workload.expected, answers, file: requestFile(calls), rounds: [] as Figures[] });
    if (workload.comparable) deepEqual(answers, entries[0]?.answers);
  }
  for (const { server, file, expected } of entries) await warmUp(server, file, expected);
  for (let round = 0; round < ROUNDS; round++) {
    for (const { server, file, expected, rounds } of entries)
      rounds.push(await load(server, file, expected, CONNECTIONS, SECONDS));
  }
  const results = entries.map(({ server, rounds }) => ({
    rates: rounds.map(({ rate }) => rate),
    rate: median(rounds, ({ rate }) => rate).rate,
    p99: median(rounds, ({ p99 }) => p99).p99,
    memory: server.memory(),
  }));
  await Promise.all(entries.map(({ server }) => server.stop()));
  return results;
}

export function compare(workload: Workload, servers: Server[]): Promise<Result[]> {
  return race(servers.map((server) => [workload, server]));
}

/** The median of the rounds' ratios, with the lowest and the highest: `1.34 (1.21–1.40)`. */
export function ratio(above: Result | undefined, below: Result | undefined): string {
  if (!above || !below) throw new Error('A ratio needs two results');
  const ratios = above.rates.map((rate, round) => rate / Number(below.rates[round]));
  return `${median(ratios, Number).toFixed(2)} (${Math.min(...ratios).toFixed(2)}–${Math.max(...ratios).toFixed(2)})`;
}
