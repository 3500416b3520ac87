import { type Datamodel, type Model, mistake, readDatamodel, readModels } from '../models/read.ts';
import type { Parts } from './upkeep.ts';

/** A model as MariaDB holds it: the SQL of each part, by its name. */
export interface TableLayout {
  columns: Parts;
  indexes: Parts;
  foreignKeys: Parts;
}

type Field = Datamodel['models'][number]['fields'][number];

/** An index entry has 3,072 bytes, and a character may take four. No text that is indexed may be longer. */
const [LONG_KEY, SHORT_KEY] = [700, 64];

const TYPES: Record<string, string> = {
  Int: 'INT',
  BigInt: 'BIGINT',
  Float: 'DOUBLE',
  Decimal: 'DECIMAL(65, 30)',
  Boolean: 'BOOLEAN',
  DateTime: 'DATETIME(3)',
  String: 'LONGTEXT',
  Json: 'JSON',
  Bytes: 'LONGBLOB',
};

const listOf = (columns: readonly string[]): string => `(${columns.map((column) => `"${column}"`).join(', ')})`;
const literal = (text: unknown): string => `'${String(text).replace(/['\\]/g, '$&$&')}'`;

function defaultOf({ default: value, type }: Field, sqlType: string): string {
  if (value === undefined) return '';
  // Prisma itself fills in the other functions, such as uuid().
  if (typeof value === 'object')
    return { autoincrement: ' AUTO_INCREMENT', now: ' DEFAULT CURRENT_TIMESTAMP(3)' }[String(Object(value).name)] ?? '';
  if (typeof value !== 'string' || type === 'BigInt') return ` DEFAULT ${value}`;
  if (type === 'DateTime') return ` DEFAULT '${new Date(value).toISOString().slice(0, -1)}'`;
  // MySQL takes a long text's default only as an expression.
  return /^(LONG|JSON)/.test(sqlType) ? ` DEFAULT (${literal(value)})` : ` DEFAULT ${literal(value)}`;
}

function foreignKeyOf({ name: table, counted }: Model, field: Field): [string, string] {
  const { relationFromFields: from = [], relationToFields: to = [], isRequired } = field;
  const name = `${table}_${from.join('_')}_fkey`;
  const action = field.relationOnDelete ?? (isRequired ? 'Restrict' : 'SetNull');
  if (counted && action === 'Cascade')
    throw mistake(table, 'is @counted, so it cannot have "onDelete: Cascade", which skips the triggers on MariaDB');
  const onDelete = action.replace(/\B[A-Z]/, ' $&').toUpperCase();
  return [
    name,
    `CONSTRAINT "${name}" FOREIGN KEY ${listOf(from)} REFERENCES "${field.type}" ${listOf(to)} ON DELETE ${onDelete}`,
  ];
}

function layoutOf(model: Model, { models, enums, indexes }: Datamodel): TableLayout {
  const fields = models.find(({ name }) => name === model.name)?.fields ?? [];
  const own = indexes
    .filter((index) => index.model === model.name)
    .map(({ type, fields }) => ({ type, columns: fields.map(({ name }) => name) }));
  const links = fields.filter(({ relationFromFields }) => relationFromFields?.length);
  const indexed = [...own.map(({ columns }) => columns), ...links.map((link) => link.relationFromFields ?? [])];
  const isLong = (column: string): boolean =>
    !model.short.includes(column) && fields.some(({ name, type }) => name === column && type === 'String');
  const crowded = indexed.find((columns) => columns.filter(isLong).length > 1);
  if (crowded) throw mistake(model.name, `has two texts in the index on ${crowded.join(', ')}, so one must be @short`);

  function typeOf({ name, type }: Field): string {
    const values = enums.find((each) => each.name === type)?.values;
    if (values) return `ENUM(${values.map((value) => literal(value.name)).join(', ')})`;
    if (type === 'String' && !isLong(name)) return `VARCHAR(${SHORT_KEY})`;
    return type === 'String' && indexed.flat().includes(name) ? `VARCHAR(${LONG_KEY})` : (TYPES[type] ?? type);
  }
  function columnOf(field: Field): [string, string] {
    const type = typeOf(field);
    return [field.name, `"${field.name}" ${type}${field.isRequired ? ' NOT NULL' : ''}${defaultOf(field, type)}`];
  }
  function indexOf({ type, columns }: (typeof own)[number]): [string, string] {
    if (type === 'id') return ['PRIMARY', `PRIMARY KEY ${listOf(columns)}`];
    const name = `${[model.name, ...columns].join('_').slice(0, 60)}_${type === 'unique' ? 'key' : 'idx'}`;
    return [name, `${type === 'unique' ? 'UNIQUE ' : ''}INDEX "${name}" ${listOf(columns)}`];
  }
  return {
    columns: new Map(fields.filter(({ kind }) => kind !== 'object').map(columnOf)),
    indexes: new Map(own.map(indexOf)),
    foreignKeys: new Map(links.map((link) => foreignKeyOf(model, link))),
  };
}

/** Parents first. */
export function mariaDbTables(text: string): Map<string, TableLayout> {
  const datamodel = readDatamodel(text);
  return new Map(readModels(text).map((model) => [model.name, layoutOf(model, datamodel)]));
}

/** MariaDB has only row triggers. */
export function mariaDbParts({ name: table, counted }: Model): Parts {
  if (!counted) return new Map();
  const { column } = counted;
  const counter = (row: string): string =>
    column ? `concat('rows:${table}:', ${row}."${column}")` : `'rows:${table}'`;
  const trigger = (event: string, change: string, where: string): [string, string] => [
    `${table}_${event}_count`,
    `CREATE TRIGGER "${table}_${event}_count" AFTER ${event.toUpperCase()} ON "${table}" FOR EACH ROW
    UPDATE "Counter" SET "value" = "value" ${change}
    WHERE ${where};`,
  ];
  const moved = `OLD."${column}" <> NEW."${column}" AND "name" IN (${counter('OLD')}, ${counter('NEW')})`;
  return new Map([
    trigger('insert', '+ 1', `"name" = ${counter('NEW')}`),
    ...(column ? [trigger('update', `+ if("name" = ${counter('NEW')}, 1, -1)`, moved)] : []),
    trigger('delete', '- 1', `"name" = ${counter('OLD')}`),
  ]);
}
