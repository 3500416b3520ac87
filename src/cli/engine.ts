import { setFlagsFromString } from 'node:v8';

/** Only the command sets these, since they hold for a whole process. */
export function keepMemorySmall(): void {
  // On a large machine V8 lets garbage grow to four times the live heap.
  setFlagsFromString('--heap-growing-percent=60');
  // Prisma's query compiler runs once for each shape of query. Optimising it would cost 50 MB and half a second.
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--no-wasm-tier-up');
}
