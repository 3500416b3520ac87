// The program that runs one import for a server. It has its own memory and its own connection, as the command has.

import { asUnavailable, OperatorError, Unavailable, UncertainCommit } from '../../db/faults.ts';
import type { ImportResult, Mistake } from '../../features/imports/service.ts';
import { namesOf, specNamed, type TransferSpec } from '../../records/transfer-spec.ts';
import { shownField } from '../../transfer/column-map.ts';
import { importFile, type Stage } from '../../transfer/import.ts';
import { Report } from '../../transfer/report.ts';
import { origins, transferSpecs } from '../features.ts';
import { openStore } from '../store.ts';
import type { FromProcess, Order, Outcome, ToProcess } from './messages.ts';

const PROGRESS_MS = 200;

const giveWay = new AbortController();
let toldAt = 0;

const send = (message: FromProcess): Promise<unknown> => new Promise((resolve) => process.send?.(message, resolve));

/** The start of saving is always told, because from then on the server must not simply end this process. */
function tellProgress(stage: Stage, rows: number, total?: number): void {
  if (rows > 0 && performance.now() < toldAt + PROGRESS_MS) return;
  toldAt = performance.now();
  void send({ progress: { stage, rows, total } });
}

function resultOf({ columns: all }: TransferSpec, report: Report, stop: Mistake[]): ImportResult {
  const { format, recognised, columns, sample, created, updated, unchanged, saved, deleted, skipped } = report;
  if (deleted > 0) skipped.set('deleted rows', deleted);
  const listed = report.described().map(({ line, column, message }) => ({ line, column, message }));
  const findings = {
    fields: Object.entries(all).map(([field, { required = false }]) => ({ name: shownField(field), required })),
    notes: [...report.notes],
    mistakes: [...stop, ...listed],
    mistakeCount: stop.length + report.faultCount,
  };
  return { format, recognised, columns, sample, created, updated, unchanged, saved, skipped, ...findings };
}

async function carryOut({ settings, clockLead, kind, path, viewer, options }: Order): Promise<Outcome> {
  const spec = specNamed(kind, transferSpecs);
  const store = await openStore(settings, { mustExist: true, now: () => new Date(Date.now() + clockLead) }).catch(
    (cause) => {
      throw new Unavailable('The database is not available, so nothing was imported. Try again shortly.', { cause });
    },
  );
  const report = new Report();
  const own = {
    origins,
    kinds: namesOf(transferSpecs),
    ownerId: viewer.id,
    maxUnpacked: settings.maxUnpacked,
    signal: giveWay.signal,
    progress: tellProgress,
  };
  try {
    await importFile({ ...store, viewer }, spec, path, { timeZone: settings.timeZone, ...options, ...own }, report);
    return { result: resultOf(spec, report, []) };
  } catch (error) {
    if (error instanceof OperatorError) return { result: resultOf(spec, report, [{ message: error.message }]) };
    const fault = asUnavailable(error);
    if (!fault) throw error;
    return { unavailable: fault.message, saved: fault instanceof UncertainCommit ? undefined : report.saved };
  } finally {
    await store.db.close().catch(() => {});
  }
}

// Only the server ends it, though a terminal or a service manager signals both.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
process.on('disconnect', () => process.exit());

process.on('message', async (message: ToProcess) => {
  if (message === 'give way') {
    const cure = 'Try again at a quiet time, or with --in-steps.';
    return giveWay.abort(
      new Unavailable(`Other writes were waiting too long behind the import, so it was undone. ${cure}`),
    );
  }
  await send(
    await carryOut(message).catch((bug) =>
      bug instanceof Unavailable ? { unavailable: bug.message, saved: 0 } : { bug },
    ),
  );
});
