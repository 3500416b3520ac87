// A thread that runs long reads on a connection of its own.
import { answerWith, mayGoOn } from '../threads.ts';
import { setGuard } from './guard.ts';
import { type Connection, Sqlite } from './library.ts';

export interface Statement {
  file: string;
  sql: string;
  values: unknown[];
}

let connection: Connection | undefined;

function connect(file: string): Connection {
  const opened = new Sqlite(file, { fileMustExist: true }).defaultSafeIntegers();
  // A scan gains nothing from a large cache.
  for (const pragma of ['query_only = ON', 'cache_size = -2000']) opened.pragma(pragma);
  setGuard(opened, mayGoOn);
  return opened;
}

answerWith(
  ({ file, sql, values }: Statement) => {
    connection ??= connect(file);
    return connection.prepare(sql).raw().all(values);
  },
  () => connection?.close(),
);
