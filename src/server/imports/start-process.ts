import { type ChildProcess, fork } from 'node:child_process';
import { createRequire } from 'node:module';
import { extname } from 'node:path';
import { pathToFileURL } from 'node:url';

const HEAP_MB = 512;

/** A process, and not a thread: its memory all comes back, and a file that exhausts it takes no server down. */
export function startProcess(): ChildProcess {
  const extension = extname(import.meta.url);
  const loader =
    extension === '.ts' ? ['--import', pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href] : [];
  return fork(new URL(`./process${extension}`, import.meta.url), {
    execArgv: [...loader, `--max-old-space-size=${HEAP_MB}`, '--no-wasm-dynamic-tiering', '--no-wasm-tier-up'],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
}
