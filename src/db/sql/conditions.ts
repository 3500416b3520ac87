import { TABLES } from '../generated/tables.ts';
import type { Table } from '../models.ts';
import { type Dialect, join, quoted, raw, type Sql, sql } from './dialect.ts';

/** A table in a statement. */
export interface Source {
  dialect: Dialect;
  table: Table;
  column(name: string): Sql;
}

export function aliased(dialect: Dialect, table: Table, alias: string): Source {
  return { dialect, table, column: (name) => sql`${raw(alias)}.${quoted(name)}` };
}

const SIGNS: Record<string, string> = { gt: '>', gte: '>=', lt: '<', lte: '<=' };

const given = (object: object): [string, unknown][] =>
  Object.entries(object).filter(([, value]) => value !== undefined);

export const all = (conditions: Sql[]): Sql =>
  conditions.length > 0 ? join(conditions, ' AND ', '(', ')') : sql`TRUE`;

function comparison(source: Source, name: string, operator: string, value: unknown): Sql {
  const { dialect, table, column } = source;
  const [sign, list] = [SIGNS[operator], TABLES[table].lists[name]];
  if (sign) return sql`${column(name)} ${raw(sign)} ${value}`;
  if (operator === 'contains') return sql`${column(name)} LIKE ${`%${value}%`}`;
  if (operator === 'in' && Array.isArray(value))
    return value.length > 0 ? dialect.isAmong(column(name), value) : sql`FALSE`;
  if (!list || (operator !== 'some' && operator !== 'none')) throw new Error(`${operator} has no translation to SQL`);
  const inner = aliased(dialect, list[0], name);
  const exists = sql`EXISTS (SELECT 1 FROM ${dialect.table(inner.table)} ${raw(name)}
    WHERE ${inner.column(list[1])} = ${column('id')} AND ${all(conditionsOf(inner, Object(value)))})`;
  return operator === 'some' ? exists : sql`NOT ${exists}`;
}

/** A Prisma filter as SQL, for the operators that Gimlet's filters use. */
export function conditionsOf(source: Source, where: object): Sql[] {
  return given(where).flatMap(([name, value]) => {
    if (Array.isArray(value)) {
      const parts = value.map((part) => conditionsOf(source, part));
      return name === 'OR' ? join(parts.map(all), ' OR ', '(', ')') : parts.flat();
    }
    if (value === null) return sql`${source.column(name)} IS NULL`;
    if (typeof value !== 'object' || value instanceof Date) return sql`${source.column(name)} = ${value}`;
    return given(value).map(([operator, operand]) => comparison(source, name, operator, operand));
  });
}
