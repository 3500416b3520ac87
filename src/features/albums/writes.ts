import { nextRestId, reserveRestId } from '../../db/counters.ts';
import type { Album, Client } from '../../db/models.ts';
import type { Store } from '../../graphql/environment.ts';
import { inputError } from '../../graphql/user-errors.ts';
import { logCreated, logDeleted, logUpdated } from '../../records/changes/log.ts';
import { type Edit, editing } from '../../records/edit.ts';
import type { Identity } from '../../records/revisions.ts';
import { type Input, validate, validateChanges, withDefaults } from '../../records/validation.ts';
import { createdNow, requireTarget, revisedNow, type Target } from '../../records/versions.ts';
import { currencyErrors } from '../shop/prices.ts';
import { requireMovable } from '../skus/rules.ts';
import { coverError, markCovers } from '../uploads/covers.ts';
import { keepAlbums } from './history.ts';
import { partFromLinks } from './links.ts';
import { genresOf, refreshNames, setGenres } from './names.ts';
import {
  ALBUM_DEFAULTS,
  type AlbumInput,
  albumChanges,
  albumRestId,
  albumRules,
  foldedAlbum,
  newAlbumRules,
} from './rules.ts';
import { followAlbum, regularSkuOf, startStock } from './stock.ts';

type NewAlbum = Input<ReturnType<typeof newAlbumRules>>;

async function targetAlbum(tx: Client, target: Target): Promise<Album> {
  return requireTarget(await tx.album.findUnique({ where: { restId: target.restId } }), 'album', target);
}

/** `identity` is for an album that comes back. */
export async function insertAlbum(edit: Edit, input: NewAlbum, identity?: Identity): Promise<Album> {
  const { tx, limits, now } = edit;
  const chosenId = albumRestId.safeParse(input.restId).data;
  const taken = chosenId !== undefined && (await tx.album.findUnique({ where: { restId: chosenId } }));
  const { genres, stock, ...values } = validate(newAlbumRules(limits), withDefaults(input, ALBUM_DEFAULTS), [
    taken && inputError('restId', 'belongs to another album', 'TAKEN'),
    await coverError(tx, input.cover),
    ...(await currencyErrors(tx, { price: input.price })),
  ]);
  if (chosenId !== undefined) await reserveRestId(tx, 'Album', chosenId);
  const restId = chosenId ?? (await nextRestId(tx, 'Album'));
  const album = await tx.album.create({
    data: { ...values, ...foldedAlbum(values), restId, ...createdNow(now), ...identity },
  });
  await refreshNames(edit, 'Artist', [album.artist]);
  await setGenres(edit, [{ ...album, genres, former: [] }]);
  await markCovers(tx, [album.cover]);
  await logCreated(tx, albumChanges, now, album);
  if (stock != null) await startStock(edit, [{ ...album, units: stock }]);
  return album;
}

export async function changeAlbum(edit: Edit, before: Album, input: AlbumInput): Promise<Album> {
  const { tx, limits, now } = edit;
  const { genres, ...changes } = validateChanges(albumRules(limits), input, [
    await coverError(tx, input.cover, before.cover),
    ...(await currencyErrors(tx, { price: input.price })),
  ]);
  const former = (await genresOf(tx, [before]))(before);
  await keepAlbums(edit, 'UPDATED', [{ ...before, genres: former }]);
  const data = { ...changes, ...foldedAlbum({ ...before, ...changes }), ...revisedNow(now) };
  const album = await tx.album.update({ where: { id: before.id }, data });
  if (album.artist !== before.artist) await refreshNames(edit, 'Artist', [before.artist, album.artist]);
  if (genres) await setGenres(edit, [{ ...album, genres, former }]);
  await markCovers(tx, [changes.cover]);
  await logUpdated(tx, albumChanges, now, before, album);
  await followAlbum(edit, await regularSkuOf(tx, album), album);
  return album;
}

export function createAlbum(store: Store, input: NewAlbum): Promise<Album> {
  return editing(store, (edit) => insertAlbum(edit, input));
}

export function updateAlbum(store: Store, target: Target, input: AlbumInput): Promise<Album> {
  return editing(store, async (edit) => changeAlbum(edit, await targetAlbum(edit.tx, target), input));
}

/** The stock is the SKU's, so the album gets no new version. */
export function adjustAlbumStock(store: Store, target: Target, by: number): Promise<Album> {
  return editing(store, async (edit) => {
    const album = await targetAlbum(edit.tx, target);
    const sku = await regularSkuOf(edit.tx, album);
    requireMovable(sku ?? { initialStock: 0, remainingStock: 0 }, by);
    await (sku ? followAlbum(edit, sku, album, by) : startStock(edit, [{ ...album, units: by }]));
    return album;
  });
}

export function deleteAlbum(store: Store, target: Target): Promise<Album> {
  return editing(store, async (edit) => {
    const { tx, now } = edit;
    const album = await targetAlbum(tx, target);
    const genres = (await genresOf(tx, [album]))(album);
    await keepAlbums(edit, 'DELETED', [{ ...album, genres, links: await partFromLinks(edit, album) }]);
    await tx.album.delete({ where: { id: album.id } });
    await refreshNames(edit, 'Artist', [album.artist]);
    await refreshNames(edit, 'Genre', genres);
    return logDeleted(tx, albumChanges, now, album);
  });
}
