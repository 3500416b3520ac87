import type { ChangeSubject, Webhook } from '../../db/models.ts';
import type { Environment } from '../../graphql/environment.ts';
import { LOCAL_OWNER } from '../../graphql/viewer.ts';
import { cursorOf, logStateOf } from '../../records/changes/cursors.ts';
import { asSeenBy } from '../../records/changes/feed.ts';
import type { Event } from './sender.ts';

const BATCH = 200;

export const subjectsOf = ({ subjects }: Webhook): ChangeSubject[] => JSON.parse(subjects);

/** An event, if there is one to send, and the place in the change log once that is done. */
export type Step = [place: bigint, event?: Event];

/** What comes after a place. A change is as an administrator sees it, and names its record without its fields. */
export async function stepsAfter({ db, services, now }: Environment, webhook: Webhook, place: bigint): Promise<Step[]> {
  const changes = await db.reader.change.findMany({
    where: { id: { gt: place } },
    orderBy: { id: 'asc' },
    take: BATCH,
  });
  // Read last, so that a batch which pruning overtook is not trusted.
  const log = await logStateOf(db.reader);
  const idOf = (mark: string): string => `msg_${webhook.id}_${mark}`;
  if (place < log.pruned) {
    const id = idOf(cursorOf({ id: log.pruned, createdAt: webhook.createdAt }, log));
    return [[log.pruned, { id, type: 'changes.missed', timestamp: now(), data: {} }]];
  }
  const names = subjectsOf(webhook);
  const wanted = services.webhooks.subjects.filter(({ name }) => names.includes(name));
  return changes.map((change): Step => {
    const [seen] = names.includes(change.subject)
      ? asSeenBy(LOCAL_OWNER, { ...change, cursor: cursorOf(change, log) }, wanted)
      : [];
    if (!seen) return [change.id];
    const { restId, createdAt: timestamp, after } = change;
    const type = `${seen.subject}.${seen.action}`.toLowerCase();
    const data = { ...seen, restId, state: after === null ? undefined : JSON.parse(after).state };
    return [change.id, { id: idOf(seen.cursor), type, timestamp, data }];
  });
}
