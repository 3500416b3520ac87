import { nextRestIds } from '../db/counters.ts';
import type { Client, Row } from '../db/models.ts';
import type { Store } from '../graphql/environment.ts';
import { LOCAL_OWNER } from '../graphql/viewer.ts';
import { changeEntry, type Transition } from '../records/changes/log.ts';
import { editIn } from '../records/edit.ts';
import type { Saved, TransferSpec } from '../records/transfer-spec.ts';
import { revisedNow } from '../records/versions.ts';
import type { Checked } from './check.ts';

/** Saves rows that create or change a record. */
export async function saveBatch(batch: Checked[], spec: TransferSpec, tx: Client, store: Store): Promise<void> {
  // Whoever runs the command has the local owner's rights.
  const edit = editIn(tx, { viewer: LOCAL_OWNER, ...store });
  const inserts: Row[] = [];
  const transitions: Transition[] = [];
  const saved: Omit<Saved, 'id'>[] = [];
  const freeIds = await nextRestIds(tx, spec.table, batch.filter(({ restId }) => restId === undefined).length);
  const changing = batch.flatMap(({ existing }) => existing ?? []);
  if (changing.length > 0) await spec.beforeUpdate?.(edit, changing);
  for (const { existing, values, times, restId = String(freeIds.shift()) } of batch) {
    const createdAt = times.createdAt ?? existing?.createdAt ?? edit.now;
    const columns = spec.columnsFor(values, createdAt);
    saved.push({ createdAt, values, existing });
    if (existing) {
      transitions.push([
        existing,
        await spec.update(tx, existing.id, { ...columns, createdAt, ...revisedNow(edit.now) }),
      ]);
    } else {
      inserts.push({ ...columns, restId, createdAt, updatedAt: times.updatedAt ?? createdAt });
      transitions.push([null, { ...values, id: 0, restId }]);
    }
  }
  const newIds = await edit.bulk.insertReturningIds(spec.table, inserts);
  await edit.bulk.insert(
    'Change',
    transitions.map((transition) => changeEntry(spec.subject, transition, edit.now)),
  );
  await spec.saveRelations?.(
    edit,
    saved.map((each) => ({ ...each, id: each.existing?.id ?? Number(newIds.shift()) })),
  );
}
