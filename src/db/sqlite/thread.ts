// A thread that runs long reads on a connection of its own, one at a time.
import { parentPort, workerData } from 'node:worker_threads';
import { setGuard } from './guard.ts';
import { type Connection, Sqlite } from './library.ts';

export interface ThreadData {
  file: string;
  /** Its one number is 1 while the statement should stop. */
  stop: Int32Array;
}

export type Question = { sql: string; values: unknown[] };
export type Answer = { rows: unknown[] } | { code: unknown; message: string };

const { file, stop }: ThreadData = workerData;
let connection: Connection | undefined;

function connect(): Connection {
  const opened = new Sqlite(file, { fileMustExist: true }).defaultSafeIntegers();
  // A scan gains nothing from a large cache.
  for (const pragma of ['query_only = ON', 'cache_size = -2000']) opened.pragma(pragma);
  setGuard(opened, () => Atomics.load(stop, 0) === 0);
  return opened;
}

function answer({ sql, values }: Question): Answer {
  try {
    connection ??= connect();
    return { rows: connection.prepare(sql).raw().all(values) };
  } catch (error) {
    const { code, message } = Object(error);
    return { code, message };
  }
}

parentPort?.on('message', (question: Question | null) => {
  if (question) return parentPort?.postMessage(answer(question));
  connection?.close();
  parentPort?.close();
});
