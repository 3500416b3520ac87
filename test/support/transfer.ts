import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { namesOf, specNamed } from '../../src/records/transfer-spec.ts';
import { exportSpecs, origins, transferSpecs } from '../../src/server/features.ts';
import { exportRecords } from '../../src/transfer/export.ts';
import { importFile } from '../../src/transfer/import.ts';
import { scratchFolder } from './place.ts';
import { openTestStore } from './shop.ts';

export const fixtureUrl = (name) => new URL(`../fixtures/import/${name}`, import.meta.url);

export const fixture = (name) => readFileSync(fixtureUrl(name));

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
    db: store.db,
    exported,
    records: async (kind) => JSON.parse(await exported(kind, 'json')),
    /** `content` may be `{ folder }`. */
    async run(kind, content, flags) {
      if (!content.folder) writeFileSync(file, content);
      const report = await importFile(store, specNamed(kind, transferSpecs), content.folder ?? file, {
        origins,
        kinds: namesOf(transferSpecs),
        timeZone: 'UTC',
        ownerId: 0,
        progress() {},
        ...flags,
      });
      return {
        ...report,
        skipped: Object.fromEntries(report.skipped),
        messages: report.described().map(({ message }) => message),
        notes: [...report.notes].join('\n'),
        faults: report.faults.map(({ line, column, cause }) => `${line} ${column}: ${cause}`),
      };
    },
  };
}

/** The report of an import that must have no mistake, and with it the `records` of the store. */
export async function imported(kind, content, flags) {
  const importer = await openImporter();
  const report = await importer.run(kind, content, flags);
  expect(report.faults).toEqual([]);
  return { ...report, records: await importer.records(kind), importer };
}

/** The same, once a second run has changed nothing. */
export async function importedTwice(kind, content, flags) {
  const first = await imported(kind, content, flags);
  const { importer, records } = first;
  expect(await importer.run(kind, content, flags)).toMatchObject({ created: 0, updated: 0, unchanged: records.length });
  expect(await importer.records(kind)).toEqual(records);
  return first;
}

export async function expectStop(kind, content, message, flags) {
  const importer = await openImporter();
  await expect(importer.run(kind, content, flags)).rejects.toThrow(message);
  expect(await importer.records(kind)).toEqual([]);
}
