import { accessSync, constants, existsSync, rmSync, statSync, writeFileSync } from 'node:fs';
import type { DatabaseOptions, MigrationReport } from '../driver.ts';
import { faultOf, messageOf, OperatorError } from '../faults.ts';
import { readMigrations } from '../migrations.ts';
import { migrateSqlite } from './migrate.ts';

const sizeOf = (file: string): number | undefined => statSync(file, { throwIfNoEntry: false })?.size;

function damaged(file: string, cause: string): OperatorError {
  return new OperatorError(
    `The database ${file} is ${cause}. Move it and any -wal file away, then run "gimlet restore" with your latest backup, or start anew.`,
  );
}

/** Opens and migrates a file. While it is being created a marker stands beside it, which tells it from a lost one. */
export async function prepareFile(file: string, options: DatabaseOptions): Promise<MigrationReport> {
  const marker = `${file}.creating`;
  try {
    // The size is read again, since another process may have finished creating it meanwhile.
    if (sizeOf(file) === 0 && !existsSync(marker) && sizeOf(file) === 0) throw damaged(file, 'an empty file');
    if (!existsSync(file)) {
      if (options.mustExist) throw new OperatorError(`There is no database at ${file}. Check --data-dir.`);
      writeFileSync(marker, '');
      // SQLite would create the file readable by all, and it holds password hashes.
      writeFileSync(file, '', { flag: 'a', mode: 0o600 });
    }
    accessSync(file, constants.W_OK);
    const report = await migrateSqlite(file, readMigrations('sqlite', options.steps), options);
    rmSync(marker, { force: true });
    return report;
  } catch (error) {
    if (faultOf(error) === 'damaged') throw damaged(file, `damaged (${messageOf(error)})`);
    if (error instanceof OperatorError) throw error;
    throw new OperatorError(`Cannot open the database ${file}: ${messageOf(error)}. Check the file and its folder.`);
  }
}

/** A check that the file is still the one that is open. Writes to one that was deleted would be lost at the stop. */
export function watchIdentity(file: string): () => boolean {
  const { ino } = statSync(file);
  return () => {
    const now = statSync(file, { throwIfNoEntry: false });
    return now?.ino === ino && now.size > 0;
  };
}
