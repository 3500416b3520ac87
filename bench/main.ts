// Usage: npm run bench [-- PART...]. It prints the tables of docs/performance.md.
//
//   BENCH_ONLY=pattern   only the workloads, or the bystander's requests, whose names match this regular expression
//   BENCH_PEERS=first    only the peer that each workload's target is set against
//   BENCH_ROUNDS=7       the rounds of servers that are compared under load
//   BENCH_SECONDS=2      the length of such a round
//   BENCH_ALBUMS=5000    a smaller catalogue for the bystander and the soak
//   BENCH_KEEP=folder    keeps the filled stores there for the next run
import { cpus } from 'node:os';
import { bystander } from './bystander/measure.ts';
import { catalogue, migration } from './catalogue.ts';
import { databases } from './databases.ts';
import { latency, subscribers } from './latency.ts';
import { pages } from './pages.ts';
import { scale } from './scale.ts';
import { checkouts, plugin, throughput } from './throughput.ts';

const PARTS: Record<string, () => Promise<void>> = {
  throughput,
  checkouts,
  plugin,
  databases,
  latency,
  subscribers,
  scale,
  catalogue,
  bystander,
  migration,
  pages,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!names.every((name) => name in PARTS)) {
  console.error(`The parts are: ${Object.keys(PARTS).join(', ')}`);
  process.exit(2);
}
console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.version}`);
for (const name of names) await PARTS[name]?.();
