import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, SCRATCH, type Server } from './servers.ts';

const SECONDS = Number(process.env.BENCH_SECONDS ?? 3);
export const ROUNDS = 3;
export const ONLY = new RegExp(process.env.BENCH_ONLY ?? '');

export interface Call {
  method?: string;
  path: string;
  headers?: Record<string, string>;
  body?: string;
  /** Text that its response holds, in a mix whose responses have none in common. */
  expected?: string;
}

export interface Figures {
  rate: number;
  /** In milliseconds. */
  p50: number;
  p99: number;
}

export function graphql(query: string, variables?: object, headers?: Call['headers']): Call {
  return {
    method: 'POST',
    path: '/graphql',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify({ query, variables }),
  };
}

export async function send({ url }: Server, { path, ...init }: Call): Promise<string> {
  const response = await fetch(url + path, init);
  const text = await response.text();
  if (!response.ok || text.includes('"errors"')) throw new Error(`${path} failed: ${text}`);
  return text;
}

let files = 0;

/** Writes the calls out as `load.lua` reads them. */
export function requestFile(calls: Call[]): string {
  const file = join(SCRATCH, `requests-${files++}`);
  const raw = calls.map(({ method = 'GET', path, headers, body = '', expected = '' }) => {
    const lines = Object.entries({
      host: 'localhost',
      ...headers,
      ...(method !== 'GET' && { 'content-length': Buffer.byteLength(body) }),
    });
    return `${expected}\n${method} ${path} HTTP/1.1\r\n${lines.map(([name, value]) => `${name}: ${value}\r\n`).join('')}\r\n${body}`;
  });
  writeFileSync(file, raw.join('\0'));
  return file;
}

/** One round of `wrk` on the second core. Any wrong response fails the run. */
export async function load(
  { url }: Server,
  file: string,
  expected: string,
  connections = 32,
  seconds = SECONDS,
): Promise<Figures> {
  const { tail } = await run([
    'taskset',
    '-c',
    '1',
    'wrk',
    '-t1',
    `-c${connections}`,
    `-d${seconds}s`,
    '--timeout',
    '10s',
    '-s',
    'bench/load.lua',
    url,
    '--',
    file,
    expected,
  ]);
  const { errors, ...figures } = JSON.parse(tail.trim().split('\n').at(-1) ?? '');
  if (errors > 0 || !(figures.rate > 0)) throw new Error(`${errors} responses from ${url} were wrong or missing`);
  return figures;
}

export function median<T>(values: T[], by: (value: T) => number): T {
  const middle = values.toSorted((a, b) => by(a) - by(b))[Math.floor(values.length / 2)];
  if (middle === undefined) throw new Error('There are no values');
  return middle;
}

export function printTable(title: string, head: string[]): (...cells: (string | number)[]) => void {
  const row = (...cells: (string | number)[]): void =>
    console.log(
      `| ${cells.map((cell) => (typeof cell === 'number' ? Math.round(cell).toLocaleString('en') : cell)).join(' | ')} |`,
    );
  console.log(`\n### ${title}\n`);
  row(...head);
  console.log(`|${'---|'.repeat(head.length)}`);
  return row;
}
