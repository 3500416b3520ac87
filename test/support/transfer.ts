import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { namesOf, specNamed } from '../../src/cli/kinds.ts';
import { exportSpecs, origins, transferSpecs } from '../../src/server/features.ts';
import { exportRecords } from '../../src/transfer/export.ts';
import { importFile } from '../../src/transfer/import.ts';
import { scratchFolder } from './place.ts';
import { openTestStore } from './shop.ts';

/** A real store to import into and export from, without the cost of a process for each file. */
export async function openImporter(options) {
  const store = await openTestStore(options);
  const file = join(scratchFolder(), 'input');
  async function exported(kind, format) {
    let text = '';
    for await (const piece of exportRecords(store.db.reader, specNamed(kind, exportSpecs), format, 0)) text += piece;
    return text;
  }
  return {
    place: store.place,
    exported,
    records: async (kind) => JSON.parse(await exported(kind, 'json')),
    async run(kind, content, flags) {
      writeFileSync(file, content);
      const report = await importFile(store, specNamed(kind, transferSpecs), file, {
        origins,
        kinds: namesOf(transferSpecs),
        timeZone: 'UTC',
        ownerId: 0,
        progress() {},
        ...flags,
      });
      return {
        ...report,
        notes: [...report.notes].join('\n'),
        faults: report.faults.map(({ line, column, cause }) => `${line} ${column}: ${cause}`),
      };
    },
  };
}
