import { type ApiKey, rowIds } from '../../db/models.ts';
import type { Store } from '../../graphql/environment.ts';
import type { Account } from '../../graphql/viewer.ts';
import type { HandOver } from '../../records/hand-over.ts';
import { requireRoom } from '../../records/quotas.ts';
import { checkArgument, filledText } from '../../records/validation.ts';
import { notFound } from '../../records/versions.ts';
import { actingUser } from './acting-user.ts';
import { API_KEY_PREFIX, confirmCredential } from './credentials.ts';
import { visibleApiKeys } from './rules.ts';
import { hashToken, randomToken } from './secrets.ts';

const SHOWN_LENGTH = API_KEY_PREFIX.length + 4;

export type NewApiKey = ApiKey & { key: string };

export function createApiKey({ db, limits, now }: Store, owner: Account, name: string): Promise<NewApiKey> {
  return db.write(async (tx) => {
    await confirmCredential(tx, owner);
    const quota = { limit: limits.maxApiKeys, records: 'API keys', setting: 'GIMLET_MAX_API_KEYS' };
    await requireRoom(owner, quota, () => tx.apiKey.count({ where: { userId: owner.id } }));
    const key = randomToken(API_KEY_PREFIX);
    const data = {
      name: checkArgument('name', filledText(100), name),
      prefix: key.slice(0, SHOWN_LENGTH),
      hash: hashToken(key),
      createdAt: now(),
    };
    return { ...(await tx.apiKey.create({ data: { ...data, userId: (await actingUser(tx, owner)).id } })), key };
  });
}

export function revokeApiKey({ db }: Store, owner: Account, restId: string): Promise<ApiKey> {
  return db.write(async (tx) => {
    const key = await tx.apiKey.findFirst({
      where: { AND: [visibleApiKeys(owner), { id: { in: rowIds([restId]) } }] },
    });
    if (!key) throw notFound('API key');
    return tx.apiKey.delete({ where: { id: key.id } });
  });
}

/** A deleted user's keys go too. */
export const handOverApiKeys: HandOver = async (tx, _now, from, to) => {
  if (to !== null) await tx.apiKey.updateMany({ where: { userId: from }, data: { userId: to } });
};
