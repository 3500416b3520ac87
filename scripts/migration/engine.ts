import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bindMigrationAwareSqlAdapterFactory } from '@prisma/driver-adapter-utils';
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

/** The SQL that takes a database from the models `before`, or from nothing, to the models `after`. */
export async function sqlBetween(
  provider: 'sqlite' | 'postgresql',
  before: string | undefined,
  after: string,
): Promise<string> {
  const file = (models: string): { path: string; content: string } => ({
    path: 'schema.prisma',
    content: models.replace('provider = "sqlite"', `provider = "${provider}"`),
  });
  // The engine wants a connection, though comparing models takes the dialect from the models.
  const factory = adapterOn(withStatementCache(new Sqlite(':memory:')));
  const adapter = bindMigrationAwareSqlAdapterFactory({ ...factory, connectToShadowDb: factory.connect });
  const schemaEngine = await (await engine).SchemaEngine.new(
    { datamodels: [['schema.prisma', file(after).content]] },
    () => {},
    adapter,
  );
  const { stdout } = await schemaEngine.diff({
    from: { tag: 'schemaDatamodel', files: [file(before ?? 'datasource db {\n provider = "sqlite"\n}')] },
    to: { tag: 'schemaDatamodel', files: [file(after)] },
    script: true,
    exitCode: null,
    filters: { externalTables: [], externalEnums: [] },
  });
  return stdout ?? '';
}
