import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  bindMigrationAwareSqlAdapterFactory,
  type SqlDriverAdapter,
  type SqlDriverAdapterFactory,
} from '@prisma/driver-adapter-utils';
import { adapterOn } from '../../src/db/sqlite/adapter.ts';
import { Sqlite } from '../../src/db/sqlite/library.ts';
import { withStatementCache } from '../../src/db/sqlite/statements.ts';

/** The Prisma CLI downloads its schema engine. This WebAssembly build of it comes from npm. */
async function loadEngine(): Promise<typeof import('@prisma/schema-engine-wasm')> {
  const folder = dirname(createRequire(import.meta.url).resolve('@prisma/schema-engine-wasm'));
  const glue = await import(pathToFileURL(join(folder, 'schema_engine_bg.js')).href);
  const { instance } = await WebAssembly.instantiate(readFileSync(join(folder, 'schema_engine_bg.wasm')), {
    './schema_engine_bg.js': glue,
  });
  glue.__wbg_set_wasm(instance.exports);
  Object(instance.exports).__wbindgen_start();
  return glue;
}

const engine = loadEngine();

export type Provider = 'sqlite' | 'postgresql';

/** A database to compare with. */
export interface Source {
  adapter: SqlDriverAdapterFactory;
  /** Tables that no model describes, and that must stay. */
  otherTables?: string[];
}

function modelsFor(provider: Provider, models: string): string {
  if (provider === 'postgresql') return models.replace('provider = "sqlite"', 'provider = "postgresql"');
  // SQLite counts up only an INTEGER key, which has 64 bits there anyway.
  return models.replace(/\bBigInt(?=\s+@id\s+@default\(autoincrement)/g, 'Int');
}

/** Prisma's SQL that takes a database, or else nothing, to the models. It is empty if there is nothing to do. */
export async function sqlToReach(provider: Provider, models: string, source?: Source): Promise<string> {
  const filesOf = (text: string): { path: string; content: string }[] => [
    { path: 'schema.prisma', content: modelsFor(provider, text) },
  ];
  // The engine wants a connection even to compare models, though it takes the dialect from them.
  const factory = source?.adapter ?? adapterOn(withStatementCache(new Sqlite(':memory:')));
  const connect = (): Promise<SqlDriverAdapter> => factory.connect();
  const schemaEngine = await (await engine).SchemaEngine.new(
    { datamodels: [['schema.prisma', modelsFor(provider, models)]] },
    () => {},
    bindMigrationAwareSqlAdapterFactory({ ...factory, connect, connectToShadowDb: connect }),
  );
  const { stdout } = await schemaEngine.diff({
    from: source
      ? { tag: 'schemaDatasource', files: filesOf(models), configDir: '.' }
      : { tag: 'schemaDatamodel', files: filesOf('datasource db {\n provider = "sqlite"\n}') },
    to: { tag: 'schemaDatamodel', files: filesOf(models) },
    script: true,
    exitCode: null,
    filters: { externalTables: source?.otherTables ?? [], externalEnums: [] },
  });
  return stdout?.replace('-- This is an empty migration.', '').trim() ?? '';
}
