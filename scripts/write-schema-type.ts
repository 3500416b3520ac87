// Writes the schema as a type, against which the type checker reads the server's and the pages' operations.
import { mkdirSync, writeFileSync } from 'node:fs';
import { introspectionFromSchema } from 'graphql';
import { schema } from '../src/server/schema.ts';

const introspection = JSON.stringify(introspectionFromSchema(schema, { descriptions: false }));

// The pages get a copy, since they import nothing from the server.
for (const floor of ['graphql', 'admin']) {
  const folder = new URL(`../src/${floor}/generated/`, import.meta.url);
  mkdirSync(folder, { recursive: true });
  writeFileSync(new URL('introspection.ts', folder), `export type Introspection = ${introspection};\n`);
}
