import { type Revision, type RevisionAction, type Row, rowIds } from '../db/models.ts';
import { formatCents } from '../graphql/money.ts';
import { UserErrors } from '../graphql/user-errors.ts';
import type { Edit } from './edit.ts';
import type { Chore } from './housekeeping.ts';
import { notFound } from './versions.ts';

const KEPT_MS = 30 * 24 * 60 * 60 * 1000;
const PRUNE_BATCH = 2000;

/** What a record keeps through all of its changes, and through a deletion. */
export interface Identity {
  id: number;
  restId: string;
  version: number;
  createdAt: Date;
  updatedAt: Date;
}

/** A record as it was. This is stored, so a later version must still read it. */
export interface Snapshot<Fields = Row, Links = Row> {
  /** For editors to read, by their names in the schema. */
  fields: Fields;
  /** By row ids, since a restId may pass to another record. */
  links: Links;
}

/** How one type's records are put back. Its refusals are those of its mutations. */
export interface Restorer<
  Stored extends Identity = Identity,
  Kept extends Snapshot<object, object> = Snapshot<object, object>,
> {
  type: string;
  find(edit: Edit, where: { id: number } | { restId: string }): Promise<Stored | null>;
  update(edit: Edit, record: Stored, kept: Kept): Promise<Stored>;
  /** `last` is the record as it was deleted, for what must not be rewound. */
  revive(edit: Edit, identity: Identity, kept: Kept, last: Kept): Promise<Stored>;
}

/** Call it in the write's own transaction, before the records change. */
export async function keepRevisions<Stored extends Identity>(
  { bulk, byId, now }: Edit,
  type: string,
  action: RevisionAction,
  records: Stored[],
  snapshotOf: (record: Stored) => Snapshot<object, object>,
): Promise<void> {
  const revisions = records.map((record) => {
    const { id, restId, version, createdAt, updatedAt } = record;
    const { fields, links } = snapshotOf(record);
    const text = JSON.stringify({ restId, ...fields, version, createdAt, updatedAt }, (_, value) =>
      typeof value === 'bigint' ? formatCents(value) : value,
    );
    return {
      type,
      recordId: id,
      recordRestId: restId,
      action,
      byId,
      createdAt: now,
      links: JSON.stringify(links),
      fields: text,
    };
  });
  await bulk.insert('Revision', revisions);
}

function snapshotIn({ fields, links }: Revision & { links: string }): Snapshot {
  return { fields: JSON.parse(fields), links: JSON.parse(links) };
}

function clash(message: string): UserErrors {
  return new UserErrors({ code: 'TAKEN', field: ['id'], message });
}

async function putBack(edit: Edit, restorer: Restorer, revision: Revision & { links: string }): Promise<Identity> {
  const { type, recordId: id, recordRestId: restId, action } = revision;
  const record = await restorer.find(edit, { id });
  if (record && action === 'DELETED') throw clash(`The ${type} ${restId} has been restored already`);
  if (record) return restorer.update(edit, record, snapshotIn(revision));

  if (await restorer.find(edit, { restId })) throw clash(`Another ${type} now has the id ${restId}`);
  const where = { type, recordRestId: restId, recordId: id, action: 'DELETED' } as const;
  const deletion = await edit.tx.revision.findFirst({ where, orderBy: { id: 'desc' }, omit: { links: false } });
  const last = snapshotIn(deletion ?? revision);
  // A version never comes twice, or a client's old one would pass.
  const [version, createdAt] = [Number(last.fields.version) + 1, new Date(String(last.fields.createdAt))];
  return restorer.revive(edit, { id, restId, version, createdAt, updatedAt: edit.now }, snapshotIn(revision), last);
}

export async function restoreRevision(
  edit: Edit,
  restorers: Restorer[],
  restId: string,
): Promise<Identity & { __typename: string }> {
  const revision = await edit.tx.revision.findFirst({
    where: { id: { in: rowIds([restId]) } },
    omit: { links: false },
  });
  const restorer = restorers.find(({ type }) => type === revision?.type);
  if (!revision || !restorer) throw notFound('revision');
  try {
    return { ...(await putBack(edit, restorer, revision)), __typename: revision.type };
  } catch (error) {
    if (!(error instanceof UserErrors)) throw error;
    // The caller sent no input, so the messages alone name its fields.
    throw new UserErrors(...error.list.map(({ code, message }) => ({ code, message, field: ['id'] })));
  }
}

/** In the order of their ids, so that a revision never outlasts the deletion that followed it. */
export const pruneRevisions: Chore = async ({ db, now }) => {
  for (;;) {
    const select = { id: true, createdAt: true };
    const oldest = await db.reader.revision.findMany({ orderBy: { id: 'asc' }, take: PRUNE_BATCH, select });
    const firstKept = oldest.findIndex(({ createdAt }) => createdAt.getTime() > now().getTime() - KEPT_MS);
    const through = oldest.slice(0, firstKept < 0 ? undefined : firstKept).at(-1)?.id;
    if (through === undefined) return;
    await db.write((tx) => tx.revision.deleteMany({ where: { id: { lte: through } } }));
  }
};
