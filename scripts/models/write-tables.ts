// Writes what src/db/ knows of the tables. Prisma's client has no such description at run time.
import { writeFileSync } from 'node:fs';
import { uncapitalize } from '@prisma/get-dmmf';
import { reporting } from '../report.ts';
import { MODELS, type Model, readModels, rowCounters } from './read.ts';

const union = (names: string[]): string => names.map((name) => `'${name}'`).join(' | ') || 'never';

function rowType({ name, hidden }: Model): string {
  return `export type ${name} = ${hidden.length > 0 ? `Omit<Client.${name}, ${union(hidden)}>` : `Client.${name}`};`;
}

function moduleFor(models: Model[]): string {
  const tables = models.map(({ name, key, hasRestId, batch, timeColumns, lists, relations, links }) => [
    name,
    { key, hasRestId, batch, timeColumns, lists, relations, links },
  ]);
  const hidden = models
    .filter(({ hidden }) => hidden.length > 0)
    .map(({ name, hidden }) => [uncapitalize(name), Object.fromEntries(hidden.map((column) => [column, true]))]);
  return `// Generated from prisma/schema.prisma.
import type * as Client from './sqlite/client.ts';

export type * from './sqlite/enums.ts';

${models.map(rowType).join('\n')}

export type NumberedTable = ${union(models.flatMap(({ name, isNumbered }) => (isNumbered ? name : [])))};
export type SearchedTable = ${union(models.flatMap(({ name, isSearched }) => (isSearched ? name : [])))};
export type RowCounter = ${union(models.flatMap(rowCounters).map(({ counter }) => counter))};

export const HIDDEN_COLUMNS = ${JSON.stringify(Object.fromEntries(hidden))} as const;

interface Description {
  key: string[];
  hasRestId: boolean;
  batch: number;
  relations: Record<string, Client.Prisma.ModelName>;
  links: Record<string, Client.Prisma.ModelName>;
  timeColumns: string[];
  lists: Record<string, [table: Client.Prisma.ModelName, column: string]>;
}

/** Parents first. */
export const TABLES: Record<Client.Prisma.ModelName, Description> = ${JSON.stringify(Object.fromEntries(tables))};
`;
}

await reporting(() =>
  writeFileSync(new URL('../../src/db/generated/tables.ts', import.meta.url), moduleFor(readModels(MODELS))),
);
