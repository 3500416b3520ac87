import type { Album } from '../../db/models.ts';
import { logChanges } from '../../records/changes/log.ts';
import type { Edit } from '../../records/edit.ts';
import { announceArticles } from '../articles/category-writes.ts';
import { MAX_ALBUMS } from '../articles/rules.ts';
import { skuChanges } from '../skus/rules.ts';
import type { AlbumLinks } from './history.ts';
import { followAlbum, regularSkuOf, stopSelling } from './stock.ts';

// A record that loses or regains its link to an album gets a change event, but no new version.

async function announce(edit: Edit, { id: albumId }: Album): Promise<void> {
  const { tx, now } = edit;
  const sales = await tx.sku.findMany({ where: { albumId, kind: 'SALE' }, select: { id: true, restId: true } });
  await logChanges(
    tx,
    skuChanges,
    now,
    sales.map((sale) => [sale, sale]),
  );
  await announceArticles(edit, { albums: { some: { albumId } } });
}

/** Call it before the album is deleted, which is what cuts the links. */
export async function partFromLinks(edit: Edit, album: Album): Promise<AlbumLinks> {
  const { tx } = edit;
  const where = { albumId: album.id };
  const skus = await tx.sku.findMany({ where, select: { id: true } });
  const articles = await tx.articleAlbum.findMany({ where, select: { articleId: true, position: true } });
  if (skus.length + articles.length > 0) {
    await stopSelling(edit, await regularSkuOf(tx, album));
    await announce(edit, album);
  }
  return { skuIds: skus.map(({ id }) => id), articles };
}

/** A sale that has another album by now keeps that. */
export async function rejoinLinks(edit: Edit, album: Album, { skuIds = [], articles = [] }: AlbumLinks): Promise<void> {
  const { tx } = edit;
  for (const id of skuIds) {
    const sku = await tx.sku.findFirst({ where: { id, albumId: null } });
    if (sku?.kind === 'REGULAR') await followAlbum(edit, sku, album);
    else if (sku) await tx.sku.update({ where: { id }, data: { albumId: album.id } });
  }
  for (const { articleId, position } of articles) {
    const article = await tx.article.findUnique({ where: { id: articleId }, select: { albums: true } });
    if (article && article.albums.length < MAX_ALBUMS)
      await tx.articleAlbum.create({ data: { articleId, albumId: album.id, position } });
  }
  await announce(edit, album);
}
