import type { Command } from 'commander';
import { command, extendOption, type Flags, settingsFrom } from './command.ts';
import { print } from './print.ts';

async function run(flags: Flags & { extend?: string[] }): Promise<void> {
  const { printSchema } = await import('graphql');
  const { loadExtensions } = await import('../server/extensions/load.ts');
  const { schemaWith } = await import('../server/schema.ts');
  const settings = settingsFrom(flags);
  try {
    await print([`${printSchema(await schemaWith(await loadExtensions(settings.extend), settings))}\n`]);
  } finally {
    // An extension may have left a timer or a connection open.
    setTimeout(() => process.exit(), 100).unref();
  }
}

export function addSchema(program: Command): void {
  command(program, 'schema', 'print the GraphQL schema, with what extensions add')
    .addOption(extendOption())
    .action(run);
}
