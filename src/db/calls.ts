import { TABLES } from './generated/tables.ts';
import { type Client, type Row, TABLE_NAMES, type Table } from './models.ts';
import { type Sql, sql } from './sql/dialect.ts';

/** One call to Prisma. A raw one has no table. */
export interface Call {
  table: Table | undefined;
  method: string;
  args: unknown[];
}

export const modelOf = (table: Table): string => table.replace(/^./, (first) => first.toLowerCase());

const MODELS = new Map(TABLE_NAMES.map((table) => [table, modelOf(table)]));
const TABLES_BY_MODEL = new Map<unknown, Table>(TABLE_NAMES.map((table) => [modelOf(table), table]));

/** V8 keeps a Prisma promise until its next full collection, and would keep the rows with it. */
const takenOut = (result: unknown): unknown => (Array.isArray(result) ? result.splice(0) : result);

export function perform(client: Client, { table, method, args }: Call): Promise<unknown> {
  const owner = table ? Reflect.get(client, MODELS.get(table) ?? '') : client;
  return owner[method](...args).then(takenOut);
}

/** A client that hands each of its calls to `handle`. */
export function clientCalling(handle: (call: Call) => Promise<unknown>): Client {
  const method =
    (table: Table | undefined, name: string) =>
    (...args: unknown[]): Promise<unknown> =>
      handle({ table, method: name, args });
  return new Proxy({} as Client, {
    get(_, name) {
      const table = TABLES_BY_MODEL.get(name);
      if (table) return new Proxy({}, { get: (_, verb) => method(table, String(verb)) });
      return typeof name === 'string' && name.startsWith('$') ? method(undefined, name) : undefined;
    },
  });
}

/** The text of a raw call. */
export function sqlOf({ args: [first, ...values] }: Call): string {
  if (typeof first === 'string') return first;
  return (Array.isArray(first) ? sql(first, ...values) : (first as Sql)).sql;
}

export function isTable(name: string | undefined): name is Table {
  return name !== undefined && Object.hasOwn(TABLES, name);
}

/** The tables that a call's arguments reach through relations, at any depth. */
export function relatedTables(table: Table, args: unknown, found = new Set<Table>()): Set<Table> {
  if (typeof args !== 'object' || args === null) return found;
  const { relations } = TABLES[table];
  for (const [name, value] of Object.entries(args as Row)) {
    if (value === undefined || name === 'in') continue;
    // A count may be of every relation, and name none.
    if (name === '_count') for (const other of Object.values(relations)) found.add(other);
    const related = Object.hasOwn(relations, name) ? relations[name] : undefined;
    if (related) found.add(related);
    relatedTables(related ?? table, value, found);
  }
  return found;
}
