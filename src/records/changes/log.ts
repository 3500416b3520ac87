import type { ChangeSubject, Client, Prisma } from '../../db/models.ts';
import { restIdOf, type StoredRow } from '../../graphql/node.ts';

/** A record before and after a write. Null is a record that does not exist. */
export type Transition = [before: StoredRow | null, after: StoredRow] | [before: StoredRow, after: null];

/** The columns that visibility filters read. The log keeps them, because the record may be gone when it is read. */
export const SCOPE_COLUMNS = ['state', 'ownerId', 'buyerId'];

export function changeEntry(
  subject: ChangeSubject,
  [before, after]: Transition,
  now: Date,
): Prisma.ChangeCreateManyInput {
  return {
    subject,
    restId: restIdOf(after ?? before),
    before: before && JSON.stringify(before, SCOPE_COLUMNS),
    after: after && JSON.stringify(after, SCOPE_COLUMNS),
    createdAt: now,
  };
}

/** Call it in the write's own transaction, so that the log and the data cannot disagree. */
export async function logChanges(
  tx: Client,
  subject: ChangeSubject,
  now: Date,
  transitions: Transition[],
): Promise<void> {
  const data = transitions.map((each) => changeEntry(subject, each, now));
  // Prisma keeps its plan for `create`, but compiles each `createMany` anew.
  if (data.length > 1) await tx.change.createMany({ data });
  else if (data[0]) await tx.change.create({ data: data[0], select: { id: true } });
}

export async function logCreated<Row extends StoredRow>(
  tx: Client,
  subject: ChangeSubject,
  now: Date,
  row: Row,
): Promise<Row> {
  await logChanges(tx, subject, now, [[null, row]]);
  return row;
}

export async function logUpdated<Row extends StoredRow>(
  tx: Client,
  subject: ChangeSubject,
  now: Date,
  before: Row,
  after: Row,
): Promise<Row> {
  await logChanges(tx, subject, now, [[before, after]]);
  return after;
}

export async function logDeleted<Row extends StoredRow>(
  tx: Client,
  subject: ChangeSubject,
  now: Date,
  row: Row,
): Promise<Row> {
  await logChanges(tx, subject, now, [[row, null]]);
  return row;
}
