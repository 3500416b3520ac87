import { createCipheriv, createDecipheriv, hash, randomInt } from 'node:crypto';
import type { Change, Client } from '../../db/models.ts';
import { badInput, ClientError } from '../../graphql/errors.ts';
import { decodeId } from '../../graphql/ids.ts';
import type { Viewer } from '../../graphql/viewer.ts';

/** The counter that holds the id of the last change to have been pruned. */
export const PRUNED = { name: 'changesPruned' };
const LAST_PLAIN = 'lastPlainCursor';
const KEY_PARTS = ['cursorKey:1', 'cursorKey:2', 'cursorKey:3'];

/** A cursor is a single block, so it needs no mode of its own: six bytes of id, six of time, and four of salt. */
const CIPHER = 'aes-256-ecb';

/** The time tells a change from one that took its id after an older backup was restored. */
type Mark = Pick<Change, 'id' | 'createdAt'>;

const START: Mark = { id: 0n, createdAt: new Date(0) };

export interface LogState {
  pruned: bigint;
  lastPlain: bigint;
  /** It is in the database, so that cursors outlive a restore and a new secret. */
  key: Buffer;
}

export async function logStateOf(client: Client): Promise<LogState> {
  const counters = await client.counter.findMany({ where: { name: { in: [PRUNED.name, LAST_PLAIN, ...KEY_PARTS] } } });
  function counter(name: string): bigint {
    const found = counters.find((row) => row.name === name);
    if (!found) throw new Error(`No migration has added the counter ${name}`);
    return found.value;
  }
  const key = hash('sha256', KEY_PARTS.map(counter).join(), 'buffer');
  return { pruned: counter(PRUNED.name), lastPlain: counter(LAST_PLAIN), key };
}

/** Encrypted, because ids count private writes too. */
export function cursorOf({ id, createdAt }: Mark, { key }: LogState, salt = 0): string {
  const block = Buffer.alloc(16);
  block.writeUIntBE(Number(id), 0, 6);
  block.writeIntBE(createdAt.getTime(), 6, 6);
  block.writeUInt32BE(salt, 12);
  return createCipheriv(CIPHER, key, null).update(block).toString('base64url');
}

function markIn(cursor: string, { key, lastPlain }: LogState): Mark {
  if (/^[\w-]{22}$/.test(cursor) && decodeId(cursor)?.type !== 'Change') {
    const block = createDecipheriv(CIPHER, key, null).setAutoPadding(false).update(Buffer.from(cursor, 'base64url'));
    return { id: BigInt(block.readUIntBE(0, 6)), createdAt: new Date(block.readIntBE(6, 6)) };
  }
  // Format 1 gave cursors out in plain. A later one of that form is a guess at the count.
  const decoded = decodeId(cursor);
  const [, id, time] = (decoded?.type === 'Change' && /^(\d{1,18}):(\d+)$/.exec(decoded.restId)) || [];
  if (!id) throw badInput('after is not the cursor of a change.');
  if (BigInt(id) > lastPlain) throw cursorExpired();
  return { id: BigInt(id), createdAt: new Date(Number(time)) };
}

export async function latestMark(client: Client): Promise<Mark> {
  return (await client.change.findFirst({ orderBy: { id: 'desc' } })) ?? START;
}

/** Below administrators it differs each time, or else watching it would count the private writes. */
export async function latestCursor(client: Client, viewer: Viewer): Promise<string> {
  return cursorOf(await latestMark(client), await logStateOf(client), viewer.role === 'ADMIN' ? 0 : randomInt(2 ** 32));
}

export function cursorExpired(): ClientError {
  return new ClientError(
    'CURSOR_EXPIRED',
    'The log keeps seven days, and no longer has this cursor. Refetch your data, and subscribe again from latestChangeCursor.',
  );
}

/** The id to read on from, if the cursor belongs to this log. */
export async function positionOf(client: Client, cursor: string): Promise<bigint> {
  const state = await logStateOf(client);
  const { id, createdAt } = markIn(cursor, state);
  const change = await client.change.findUnique({ where: { id } });
  const belongs = change ? change.createdAt.getTime() === createdAt.getTime() : id === state.pruned;
  if (!belongs) throw cursorExpired();
  return id;
}
