import { type Command, Option } from 'commander';
import { specNamed } from '../records/transfer-spec.ts';
import { exportSpecs } from '../server/features.ts';
import type { ExportFormat } from '../transfer/export.ts';
import { command, type Flags, withExistingStore } from './command.ts';
import { kindArgument } from './kinds.ts';
import { OWNER_HELP, ownerIdOf } from './owner.ts';
import { print } from './print.ts';

interface ExportFlags extends Flags {
  format: ExportFormat;
  owner?: string;
}

async function run(kind: string, { format, owner, ...flags }: ExportFlags): Promise<void> {
  const { exportRecords } = await import('../transfer/export.ts');
  await withExistingStore(flags, ({ db }) =>
    db.snapshot(async (client) => {
      await print(exportRecords(client, specNamed(kind, exportSpecs), format, await ownerIdOf(client, owner)));
    }),
  );
}

export function addExport(program: Command): void {
  command(program, 'export', 'write records to standard output; all but orders import back')
    .addArgument(kindArgument('what to export', exportSpecs))
    .addOption(
      new Option('--format <format>', 'the form of the output').choices(['csv', 'json', 'jsonl']).default('csv'),
    )
    .option('--owner <login>', OWNER_HELP)
    .action(run);
}
