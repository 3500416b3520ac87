import { type Client, isStorable } from '../../db/models.ts';
import { inputError, type UserError } from '../../graphql/user-errors.ts';
import { MAX_ALBUMS } from './rules.ts';

/** The row ids of the albums with these restIds, in order and each once, or else which of them is none. */
export async function albumsNamed(client: Client, sent: string[] | null | undefined): Promise<[number[], UserError?]> {
  // The rules refuse a longer list.
  if (!sent?.length || sent.length > MAX_ALBUMS) return [[]];
  const restIds = [...new Set(sent)];
  const albums = await client.album.findMany({
    where: { restId: { in: restIds.filter(isStorable) } },
    select: { id: true, restId: true },
  });
  const ids = restIds.map((wanted) => albums.find(({ restId }) => restId === wanted)?.id);
  const missing = restIds.find((_, index) => ids[index] === undefined);
  if (missing === undefined) return [ids.map(Number)];
  return [
    [],
    inputError('albumIds', `include ${JSON.stringify(missing.slice(0, 64))}, which is no album`, 'NOT_FOUND'),
  ];
}

export async function setAlbums(tx: Client, articleId: number, albumIds: number[]): Promise<void> {
  await tx.articleAlbum.deleteMany({ where: { articleId } });
  await tx.articleAlbum.createMany({ data: albumIds.map((albumId, position) => ({ articleId, albumId, position })) });
}
