// Usage: npm run soak [-- MINUTES]. A mixed load on loopback, which fails on a wrong answer or on memory that keeps growing.
import { setTimeout as sleep } from 'node:timers/promises';
import { times } from './data.ts';
import { median, printTable } from './load.ts';
import { CONNECTIONS } from './soak/connections.ts';
import { CONTENT, smallImport } from './soak/content.ts';
import { costlyFilter, READS } from './soak/reads.ts';
import { report, SELLING } from './soak/selling.ts';
import { random, server } from './soak/shop.ts';

const MINUTES = Number(process.argv[2] ?? 10);
const CLIENTS = 32;
const MAX_STEPS = 10_000_000;
const ALLOWED_GROWTH = 1.1;
const PAUSE_MS = 5000;

const lots = [...READS, ...SELLING, ...CONTENT, ...CONNECTIONS].flatMap(([share, step]) => times(share, () => step));
/** Even the smallest share of these would crowd out the rest, so one client takes them in turn, with pauses. */
const SLOW_STEPS = [smallImport, costlyFilter, report];

let steps = 0;
let running = true;

async function client(): Promise<void> {
  while (running && ++steps < MAX_STEPS) await lots[random(lots.length)]?.();
}

async function slowClient(): Promise<void> {
  for (let turn = 0; running; turn++) {
    await SLOW_STEPS[turn % SLOW_STEPS.length]?.();
    await sleep(PAUSE_MS);
  }
}

const clients = [...times(CLIENTS, client), slowClient()];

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
