import type { Change, Client } from '../../db/models.ts';
import { badInput, CodedError } from '../../graphql/errors.ts';
import { decodeId, encodeId } from '../../graphql/ids.ts';

/** The counter that holds the id of the last change to have been pruned. */
export const PRUNED = { name: 'changesPruned' };

const START = { id: 0n, createdAt: new Date(0) };

/** The time tells a change from one that took its id after an older backup was restored. */
export function cursorOf({ id, createdAt }: Pick<Change, 'id' | 'createdAt'>): string {
  return encodeId('Change', `${id}:${createdAt.getTime()}`);
}

export async function latestCursor(client: Client): Promise<string> {
  return cursorOf((await client.change.findFirst({ orderBy: { id: 'desc' } })) ?? START);
}

export function cursorExpired(): CodedError {
  return new CodedError(
    'CURSOR_EXPIRED',
    'The log keeps seven days, and no longer has this cursor. Refetch your data, and subscribe again from latestChangeCursor.',
  );
}

/** The id to read on from, if the cursor belongs to this log. */
export async function positionOf(client: Client, cursor: string): Promise<bigint> {
  const decoded = decodeId(cursor);
  const [, digits] = (decoded?.type === 'Change' && /^(\d{1,18}):\d+$/.exec(decoded.restId)) || [];
  if (!digits) throw badInput('after is not the cursor of a change.');
  const id = BigInt(digits);
  const change = await client.change.findUnique({ where: { id } });
  const belongs = change
    ? cursorOf(change) === cursor
    : id === (await client.counter.findUniqueOrThrow({ where: PRUNED })).value;
  if (!belongs) throw cursorExpired();
  return id;
}
