// Writes the schema as a type, against which the type checker reads the server's own operations.
import { mkdirSync, writeFileSync } from 'node:fs';
import { introspectionFromSchema } from 'graphql';
import { schema } from '../src/server/schema.ts';

const folder = new URL('../src/graphql/generated/', import.meta.url);
const introspection = JSON.stringify(introspectionFromSchema(schema, { descriptions: false }));
mkdirSync(folder, { recursive: true });
writeFileSync(new URL('introspection.ts', folder), `export type Introspection = ${introspection};\n`);
