#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { asUnavailable, OperatorError } from '../db/faults.ts';
import { UserErrors } from '../graphql/user-errors.ts';
import { VERSION } from '../server/version.ts';
import { addAdmin } from './admin.ts';
import { addBackup } from './backup.ts';
import { addDoctor } from './doctor.ts';
import { keepMemorySmall } from './engine.ts';
import { addExport } from './export.ts';
import { addImport } from './import.ts';
import { addMigrate } from './migrate.ts';
import { addSchema } from './schema.ts';
import { addServe } from './serve.ts';

keepMemorySmall();

const program = new Command('gimlet')
  .description('A ready backend for a small shop, over GraphQL and REST.')
  .version(VERSION)
  .showHelpAfterError('Add --help to see the usage.')
  .exitOverride();

for (const add of [addServe, addAdmin, addImport, addExport, addBackup, addMigrate, addDoctor, addSchema]) add(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2);
  const expected = error instanceof OperatorError || error instanceof UserErrors ? error : asUnavailable(error);
  console.error(expected ? expected.message : error);
  process.exitCode = 1;
}
