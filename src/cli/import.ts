import { createReadStream, createWriteStream } from 'node:fs';
import { access, constants, mkdtemp, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { pathToFileURL } from 'node:url';
import { type Command, Option } from 'commander';
import { messageOf, OperatorError } from '../db/faults.ts';
import { namesOf, specNamed } from '../records/transfer-spec.ts';
import { origins, transferSpecs } from '../server/features.ts';
import type { FileOptions } from '../transfer/reading.ts';
import { Report } from '../transfer/report.ts';
import { command, type Flags, missingDatabase, newStoreNotice, repeated, withStore } from './command.ts';
import { kindArgument } from './kinds.ts';
import { OWNER_HELP, ownerIdOf } from './owner.ts';
import { counted, withProgress } from './progress.ts';

interface ImportFlags extends Flags, Partial<FileOptions> {
  dryRun?: boolean;
  owner?: string;
}

async function isRereadable(file: string): Promise<boolean> {
  try {
    await access(file, constants.R_OK);
    const found = await stat(file);
    return found.isFile() || found.isDirectory();
  } catch (error) {
    throw new OperatorError(`Cannot read ${file} (${messageOf(error)}).`);
  }
}

/** An import reads its file more than once, so a pipe is first copied to a temporary file. */
async function rereadable(file: string, scratch: string): Promise<string> {
  if (file !== '-' && (await isRereadable(file))) return file;
  const copy = join(scratch, 'input');
  await pipeline(file === '-' ? process.stdin : createReadStream(file), createWriteStream(copy));
  return copy;
}

function summary({ created, updated, unchanged, deleted, skipped }: Report, kind: string, dryRun: boolean): string {
  const counts = `${created} created, ${updated} updated, ${unchanged} unchanged${deleted > 0 ? `, ${deleted} skipped as deleted` : ''}`;
  const left = [...skipped].map(([what, count]) => `${what} (${count})`).join(', ');
  const done = dryRun
    ? `Dry run, so nothing was written. The ${kind} would be: ${counts}.`
    : `Imported ${kind}: ${counts}.`;
  return left ? `${done}\nLeft out: ${left}.` : done;
}

function mapping({ columns }: Report): string[] {
  const pairs = [...columns].flatMap(([name, fields]) =>
    fields.length > 0 && !name.startsWith('(') ? `${name} → ${fields.join(' and ')}` : [],
  );
  return pairs.length > 0 ? [`Columns: ${pairs.join(', ')}.`] : [];
}

async function run(kind: string, file: string, { owner, dryRun = false, ...flags }: ImportFlags): Promise<void> {
  const { importFile } = await import('../transfer/import.ts');
  const report = new Report();
  const scratch = await mkdtemp(join(tmpdir(), 'gimlet-import-'));
  try {
    const path = await rereadable(file, scratch);
    const missing = dryRun && missingDatabase(flags);
    if (missing) report.note(`There is no database at ${missing} yet, so this dry run starts from an empty one.`);
    const place = missing ? { dataDir: scratch, databaseUrl: pathToFileURL(join(scratch, 'empty.db')).href } : {};
    await withStore({ ...flags, ...place }, async (store, settings) => {
      const notice = !missing && newStoreNotice(store, settings);
      if (notice) report.note(notice);
      const { timeZone } = settings;
      const fileName = path === file ? resolve(file).replaceAll(sep, '/') : undefined;
      const options = {
        ...flags,
        dryRun,
        timeZone,
        fileName,
        origins,
        ownerId: await ownerIdOf(store.db.reader, owner),
      };
      await withProgress((show) => {
        const progress = (stage: string, rows: number, total?: number): void =>
          show(`${stage}: ${rows}${total ? ` of ${total}` : ''} rows`);
        return importFile(
          store,
          specNamed(kind, transferSpecs),
          path,
          { ...options, kinds: namesOf(transferSpecs), progress },
          report,
        );
      });
    });
  } finally {
    await rm(scratch, { recursive: true, force: true });
    for (const note of [...report.notes, ...(dryRun || report.recognised ? mapping(report) : [])]) console.error(note);
  }
  if (report.faultCount === 0) return console.log(summary(report, kind, dryRun));
  const listed = report.described().map(({ message }) => message);
  const more = report.faultCount > listed.length ? `, of which ${listed.length} are listed` : '';
  throw new OperatorError(
    `${listed.join('\n')}\nNothing was imported: the file has ${counted(report.faultCount, 'mistake')}${more}.`,
  );
}

export function addImport(program: Command): void {
  command(program, 'import', 'import a spreadsheet, a dump, or the export of another shop or blog: every row, or none')
    .addArgument(kindArgument('what the file holds', transferSpecs))
    .argument('<file>', 'a file, a folder of Markdown files, or - for standard input')
    .option('--dry-run', 'report what would change, and write nothing')
    .option('--map <column=field>', 'say which field a column holds; may be repeated', repeated)
    .option(
      '--default <field=value>',
      'for a column that is missing or a cell that is empty; may be repeated',
      repeated,
    )
    .option('--columns <names>', 'the header of a file that has none, such as id,title,price')
    .option('--owner <login>', OWNER_HELP)
    .option('--encoding <name>', "the file's encoding, such as utf-8, windows-1252 or gbk")
    .addOption(
      new Option(
        '--decimal <mark>',
        'whether 1,234 is a thousand and more (point), or one and a fraction (comma)',
      ).choices(['point', 'comma']),
    )
    .addOption(
      new Option('--date-order <order>', 'whether 03/04/2026 is in April (dmy) or in March (mdy)').choices([
        'dmy',
        'mdy',
      ]),
    )
    .option('--time-zone <zone>', 'the zone of times without an offset (default: GIMLET_TIME_ZONE, or UTC)')
    .option('--sheet <name>', 'which sheet of a workbook, or which table or list of a JSON file')
    .addOption(
      new Option('--escapes <kind>', "whether \\n is a line break, as in a database's dump").choices([
        'backslash',
        'none',
      ]),
    )
    .addOption(new Option('--nulls <meaning>', 'what NULL and \\N are without quotes').choices(['empty', 'text']))
    .action(run);
}
