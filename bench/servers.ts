import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../test/support/cluster.ts';

export const SECRET = 'a-secret-that-only-the-benchmark-uses';
export const GIMLET = 'dist/cli/main.js';
export const SCRATCH = mkdtempSync(join(tmpdir(), 'gimlet-bench-'));

const children = new Set<ChildProcess>();
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
  rmSync(SCRATCH, { recursive: true, force: true });
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

export type Env = Record<string, string>;

export interface Server {
  url: string;
  /** In seconds. */
  startUp: number;
  /** In MB: now, or the most so far. */
  memory(field?: 'VmRSS' | 'VmHWM'): number;
  stop(): Promise<unknown>;
}

function launch(command: string[], env: Env = {}): ChildProcess {
  const [program = '', ...args] = command;
  const child = spawn(program, args, {
    env: { PATH: process.env.PATH, GIMLET_SECRET: SECRET, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  children.add(child.once('exit', () => children.delete(child)));
  return child;
}

function memoryOf({ pid }: ChildProcess, field = 'VmHWM'): number {
  return Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024;
}

/** Runs a command to its end, and fails if it does. */
export async function run(
  command: string[],
  env?: Env,
): Promise<{ seconds: number; memory: number; tail: string; lines: number }> {
  const started = performance.now();
  const child = launch(command, env);
  const outcome = { memory: 0, tail: '', lines: 0 };
  child.stdout?.setEncoding('utf8').on('data', (text: string) => {
    outcome.tail = (outcome.tail + text).slice(-500);
    outcome.lines += text.split('\n').length - 1;
  });
  const watch = setInterval(() => {
    if (children.has(child)) outcome.memory = Math.max(outcome.memory, memoryOf(child));
  }, 50);
  const [status] = await once(child, 'close').finally(() => clearInterval(watch));
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${outcome.tail}`);
  return { ...outcome, seconds: (performance.now() - started) / 1000 };
}

/** Starts a server on the first core. */
export async function startServer(command: (port: string) => string[], env?: Env): Promise<Server> {
  const port = String(await freePort());
  const url = `http://127.0.0.1:${port}`;
  const started = performance.now();
  const child = launch(['taskset', '-c', '0', ...command(port)], env);
  const exited = once(child, 'exit');
  child.stdout?.resume();
  while (
    !(await fetch(`${url}/ping`).then(
      ({ ok }) => ok,
      () => false,
    ))
  ) {
    if (!children.has(child) || performance.now() - started > 30_000)
      throw new Error(`${command(port).join(' ')} did not start`);
    await sleep(10);
  }
  function stop(): Promise<unknown> {
    child.kill();
    return exited;
  }
  return { url, startUp: (performance.now() - started) / 1000, memory: (field) => memoryOf(child, field), stop };
}

/** Secured, with every limit on and the rate limit above the load. */
export function startGimlet(store: Env, cache: boolean): Promise<Server> {
  const env = {
    GIMLET_ACCESS: 'secured',
    GIMLET_RATE_LIMIT: '1000000000',
    GIMLET_LOG_LEVEL: 'warn',
    GIMLET_CACHE: cache ? 'on' : 'off',
  };
  return startServer((port) => [process.execPath, GIMLET, 'serve', '--port', port], { ...env, ...store });
}
