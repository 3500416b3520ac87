import { cpSync, existsSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Env, SCRATCH } from './servers.ts';

/** Filling is slow, so BENCH_KEEP may name a folder that outlasts the run. Empty it when the tables or the data change. */
const ORIGINALS = resolve(process.env.BENCH_KEEP || SCRATCH);

/** A fresh copy, for one user, of a SQLite store that is filled only once. */
export async function copyOf(name: string, fill: (store: Env) => Promise<unknown>, user: string): Promise<Env> {
  const [original, copy] = [join(ORIGINALS, name), join(SCRATCH, `${name} for ${user}`)];
  if (!existsSync(original)) {
    // So that an interrupted run leaves nothing that looks whole.
    const unfinished = `${original}.unfinished`;
    rmSync(unfinished, { recursive: true, force: true });
    await fill({ GIMLET_DATA_DIR: unfinished });
    renameSync(unfinished, original);
  }
  rmSync(copy, { recursive: true, force: true });
  cpSync(original, copy, { recursive: true });
  return { GIMLET_DATA_DIR: copy };
}
