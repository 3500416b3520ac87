import type { LookUp } from '../../db/database.ts';
import type { Change, ChangeSubject } from '../../db/models.ts';
import type { Context } from '../../graphql/context.ts';
import { encodeId } from '../../graphql/ids.ts';
import { isVisible, type Viewer } from '../../graphql/viewer.ts';
import type { Chore } from '../housekeeping.ts';
import { cursorExpired, cursorOf, latestMark, logStateOf, PRUNED, positionOf } from './cursors.ts';
import { follow } from './follow.ts';
import type { Subject } from './log.ts';

/** Small, because every subscriber may hold a batch of its own. */
const BATCH = 25;
const PRUNE_BATCH = 5000;
const KEPT_MS = 7 * 24 * 60 * 60 * 1000;

export interface SeenChange {
  cursor: string;
  action: 'CREATED' | 'UPDATED' | 'DELETED';
  subject: ChangeSubject;
  nodeId: string;
}

export type Entry = Change & { cursor: string };

/** A record that enters a viewer's sight is CREATED for them, and one that leaves it is DELETED. */
export function asSeenBy(
  viewer: Viewer,
  { cursor, subject, restId, before, after }: Entry,
  wanted: Subject[],
): SeenChange[] {
  const logged = wanted.find(({ name }) => name === subject);
  if (!logged) return [];
  const { type, visibleTo } = logged;
  const [saw, sees] = [before, after].map((scope) => scope !== null && isVisible(JSON.parse(scope), visibleTo(viewer)));
  if (!saw && !sees) return [];
  const action = saw && sees ? 'UPDATED' : sees ? 'CREATED' : 'DELETED';
  return [{ cursor, action, subject, nodeId: encodeId(type, restId) }];
}

/** Subscribers who have caught up stand at one position, and so share one query. A pruned position is left out. */
export const changesAfter: LookUp<bigint, Entry[]> = async (client, positions) => {
  const batches: [bigint, Change[]][] = [];
  for (const position of positions) {
    batches.push([
      position,
      await client.change.findMany({ where: { id: { gt: position } }, orderBy: { id: 'asc' }, take: BATCH }),
    ]);
  }
  // Read last, so that a batch which pruning overtook is not trusted.
  const state = await logStateOf(client);
  return new Map(
    batches
      .filter(([position]) => position >= state.pruned)
      .map(([position, changes]) => [
        position,
        changes.map((change) => ({ ...change, cursor: cursorOf(change, state) })),
      ]),
  );
};

/** Writers hold one lock, so ids commit in order, and reading on from an id skips nothing. */
export async function followChanges(
  context: Context,
  subjects: Subject[],
  after: string | null | undefined,
): Promise<AsyncGenerator<SeenChange>> {
  let position = await context.loader.read(async (client) =>
    after == null ? (await latestMark(client)).id : positionOf(client, after),
  );
  return follow(context, async () => {
    const changes = await context.db.lookUp(changesAfter, position);
    if (!changes) throw cursorExpired();
    position = changes.at(-1)?.id ?? position;
    const events = changes.flatMap((change) => asSeenBy(context.viewer, change, subjects));
    return { events, more: changes.length === BATCH };
  });
}

/** The newest change always stays, as the mark of where the log has got to. */
export const pruneChanges: Chore = async ({ db, now }) => {
  for (;;) {
    const oldest = await db.reader.change.findMany({
      orderBy: { id: 'asc' },
      take: PRUNE_BATCH,
      select: { id: true, createdAt: true },
    });
    const firstKept = oldest.findIndex(({ createdAt }) => createdAt.getTime() > now().getTime() - KEPT_MS);
    const through = oldest.slice(0, firstKept).at(-1)?.id;
    if (through === undefined) return;
    await db.write(async (tx) => {
      await tx.change.deleteMany({ where: { id: { lte: through } } });
      await tx.counter.updateMany({ where: { ...PRUNED, value: { lt: through } }, data: { value: through } });
    });
  }
};
