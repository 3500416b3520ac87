import type { ChangeSubject, Client, Prisma } from '../../db/models.ts';
import { bulkOfWrite } from '../../db/writes.ts';
import { restIdOf, type StoredRow } from '../../graphql/node.ts';
import type { Viewer } from '../../graphql/viewer.ts';

const AT_ONCE = 1000;

/** A type whose changes are logged. */
export interface Subject {
  name: ChangeSubject;
  /** Its GraphQL type. */
  type: string;
  /** For its value in the schema's `ChangeSubject`. */
  description: string;
  visibleTo(viewer: Viewer): object;
  /** The columns that `visibleTo` reads. The log keeps them, because the record may be gone when it is read. */
  scope: string[];
  /** Its records are their owners' alone, so no webhook hears of them. */
  isPersonal?: boolean;
}

/** A record before and after a write. Null is a record that does not exist. */
export type Transition = [before: StoredRow | null, after: StoredRow] | [before: StoredRow, after: null];

export function changeEntry(subject: Subject, [before, after]: Transition, now: Date): Prisma.ChangeCreateManyInput {
  return {
    subject: subject.name,
    restId: restIdOf(after ?? before),
    before: before && JSON.stringify(before, subject.scope),
    after: after && JSON.stringify(after, subject.scope),
    createdAt: now,
  };
}

/** Call it in the write's own transaction, so that the log and the data cannot disagree. */
export async function logChanges(tx: Client, subject: Subject, now: Date, transitions: Transition[]): Promise<void> {
  const bulk = bulkOfWrite(tx);
  if (!bulk) throw new Error('Only a write may log a change');
  const entries = transitions.map((each) => changeEntry(subject, each, now));
  for (let start = 0; start < entries.length; start += AT_ONCE)
    await bulk.insert('Change', entries.slice(start, start + AT_ONCE));
}

export async function logCreated<Row extends StoredRow>(
  tx: Client,
  subject: Subject,
  now: Date,
  row: Row,
): Promise<Row> {
  await logChanges(tx, subject, now, [[null, row]]);
  return row;
}

export async function logUpdated<Row extends StoredRow>(
  tx: Client,
  subject: Subject,
  now: Date,
  before: Row,
  after: Row,
): Promise<Row> {
  await logChanges(tx, subject, now, [[before, after]]);
  return after;
}

export async function logDeleted<Row extends StoredRow>(
  tx: Client,
  subject: Subject,
  now: Date,
  row: Row,
): Promise<Row> {
  await logChanges(tx, subject, now, [[row, null]]);
  return row;
}
