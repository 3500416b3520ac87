import { pipeline } from 'node:stream/promises';
import { type Command, Option } from 'commander';
import { hasCode } from '../db/faults.ts';
import type { ExportFormat } from '../transfer/export.ts';
import { command, type Flags, withExistingStore } from './command.ts';
import { kindArgument, specNamed } from './kinds.ts';
import { OWNER_HELP, ownerIdOf } from './owner.ts';

interface ExportFlags extends Flags {
  format: ExportFormat;
  owner?: string;
}

async function run(kind: string, { format, owner, ...flags }: ExportFlags): Promise<void> {
  const { exportRecords } = await import('../transfer/export.ts');
  await withExistingStore(flags, ({ db }) =>
    db.snapshot(async (client) => {
      const text = exportRecords(client, specNamed(kind), format, await ownerIdOf(client, owner));
      // A reader such as `head` may stop early.
      await pipeline(text, process.stdout, { end: false }).catch(
        (error) => hasCode(error, 'EPIPE') || Promise.reject(error),
      );
    }),
  );
}

export function addExport(program: Command): void {
  command(program, 'export', 'write records to standard output, in a form that imports back')
    .addArgument(kindArgument('what to export'))
    .addOption(
      new Option('--format <format>', 'the form of the output').choices(['csv', 'json', 'jsonl']).default('csv'),
    )
    .option('--owner <login>', OWNER_HELP)
    .action(run);
}
