import { nextRestId, reserveRestId } from '../../db/counters.ts';
import type { Album, Client } from '../../db/models.ts';
import type { Store } from '../../graphql/environment.ts';
import { inputError } from '../../graphql/user-errors.ts';
import { logCreated, logDeleted, logUpdated } from '../../records/changes/log.ts';
import { type Input, validate, validateChanges } from '../../records/validation.ts';
import { createdNow, requireTarget, revisedNow, type Target } from '../../records/versions.ts';
import { albumChanges, albumRestId, albumRules, foldedAlbum } from './rules.ts';

type AlbumInput = Input<ReturnType<typeof albumRules>>;

async function targetAlbum(tx: Client, target: Target): Promise<Album> {
  return requireTarget(await tx.album.findUnique({ where: { restId: target.restId } }), 'album', target);
}

export function createAlbum({ db, limits, now }: Store, input: AlbumInput): Promise<Album> {
  return db.write(async (tx) => {
    const chosenId = albumRestId.safeParse(input.restId).data;
    const taken = chosenId !== undefined && (await tx.album.findUnique({ where: { restId: chosenId } }));
    const values = validate(albumRules(limits), input, [
      taken && inputError('restId', 'belongs to another album', 'TAKEN'),
    ]);
    if (chosenId !== undefined) await reserveRestId(tx, 'Album', chosenId);
    const restId = chosenId ?? (await nextRestId(tx, 'Album'));
    const album = await tx.album.create({ data: { ...values, ...foldedAlbum(values), restId, ...createdNow(now()) } });
    return logCreated(tx, albumChanges, now(), album);
  });
}

export function updateAlbum(
  { db, limits, now }: Store,
  target: Target,
  input: Omit<AlbumInput, 'restId'>,
): Promise<Album> {
  return db.write(async (tx) => {
    const before = await targetAlbum(tx, target);
    // An id never changes.
    const { restId: _, ...changes } = validateChanges(albumRules(limits), input);
    const data = { ...changes, ...foldedAlbum({ ...before, ...changes }), ...revisedNow(now()) };
    return logUpdated(tx, albumChanges, now(), before, await tx.album.update({ where: { id: before.id }, data }));
  });
}

export function deleteAlbum({ db, now }: Store, target: Target): Promise<Album> {
  return db.write(async (tx) => {
    const { id } = await targetAlbum(tx, target);
    return logDeleted(tx, albumChanges, now(), await tx.album.delete({ where: { id } }));
  });
}
