import { createAlbum } from '../../features/albums/writes.ts';
import { createArticle } from '../../features/articles/writes.ts';
import { createSku } from '../../features/skus/writes.ts';
import type { Store } from '../../graphql/environment.ts';
import { LOCAL_OWNER } from '../../graphql/viewer.ts';
import { ARTICLES } from './articles.ts';
import { uploadCovers } from './covers.ts';

const DAY_MS = 24 * 60 * 60 * 1000;

const ALBUMS = [
  {
    title: 'Blue Train',
    artist: 'John Coltrane',
    price: '56.99',
    year: 1958,
    genres: ['Jazz', 'Hard bop'],
    stock: 12,
    description: 'A sextet with three horns, and four tunes of his own.',
    metadata: { label: 'Blue Note' },
  },
  {
    title: 'Jeru',
    artist: 'Gerry Mulligan',
    price: '17.99',
    year: 1962,
    genres: ['Jazz', 'Cool jazz'],
    stock: 4,
    description: 'A baritone saxophone at its most unhurried.',
    metadata: { label: 'Columbia' },
  },
  {
    title: 'Sarah Vaughan and Clifford Brown',
    artist: 'Sarah Vaughan',
    price: '39.99',
    year: 1955,
    genres: ['Jazz', 'Vocal'],
    stock: 7,
    description: 'Standards, with a trumpet that answers the voice.',
    metadata: { label: 'EmArcy' },
  },
];

/** Something to look at on the first start. */
export async function fillWithSample(store: Store): Promise<void> {
  const inDays = (days: number): Date => new Date(store.now().getTime() + days * DAY_MS);
  const covers = await uploadCovers(store);
  // They are saved in this order, in one commit.
  await Promise.all([
    ...ALBUMS.map((album, index) => createAlbum(store, { ...album, cover: covers[index] })),
    ...ARTICLES.map((article) =>
      createArticle(store, LOCAL_OWNER, { ...article, byline: 'The shop', cover: article.featured ? covers[0] : null }),
    ),
    createSku(store, {
      title: 'Blue Train, 180 g pressing',
      listPrice: '56.99',
      salePrice: '39.90',
      initialStock: 100,
      perBuyerLimit: 5,
      albumId: '1',
    }),
    createSku(store, {
      title: 'Record cleaning kit',
      listPrice: '19.90',
      salePrice: '9.90',
      initialStock: 25,
      startsAt: inDays(7),
      endsAt: inDays(8),
    }),
  ]);
}
