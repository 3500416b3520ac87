import { createAlbum } from '../features/albums/writes.ts';
import { createArticle } from '../features/articles/writes.ts';
import { createSku } from '../features/skus/writes.ts';
import type { Store } from '../graphql/environment.ts';
import { LOCAL_OWNER } from '../graphql/viewer.ts';

const DAY_MS = 24 * 60 * 60 * 1000;

const ALBUMS = [
  { title: 'Blue Train', artist: 'John Coltrane', price: '56.99' },
  { title: 'Jeru', artist: 'Gerry Mulligan', price: '17.99' },
  { title: 'Sarah Vaughan and Clifford Brown', artist: 'Sarah Vaughan', price: '39.99' },
];

const ARTICLES = [
  {
    title: 'How to clean a record',
    introduction: 'Most crackle is dust, and most dust comes off in two minutes.',
    categories: ['Guides'],
    content: `A record that crackles is rarely worn out. Try this before you give up on it.

## What you need

- a carbon-fibre brush
- distilled water
- a clean microfibre cloth

## What to do

1. Let the record turn, and rest the brush on it for three revolutions.
2. Dampen the cloth and wipe **along** the grooves, never across them.
3. Let it dry upright, then give it a fresh inner sleeve.

> Keep the label dry. Old ink runs.`,
  },
  {
    title: 'Three jazz records to start with',
    introduction: 'A tenor, a baritone and a voice: one evening of listening.',
    categories: ['Jazz', 'Guides'],
    featured: true,
    content: `Jazz is easier to enter through a door than through a map. Here are three doors.

| Record | Listen for |
|---|---|
| *Blue Train* | three horns that state the theme as one |
| *Jeru* | how lightly a baritone saxophone can move |
| *Sarah Vaughan and Clifford Brown* | a singer and a trumpet trading phrases |

Play one side at a time, and play the one that you liked least a second time.`,
  },
  {
    title: 'How our flash sales work',
    introduction: 'A small stock, a fixed window, and first come, first served.',
    categories: ['Shop news'],
    content: `Now and then we find a box of something rare. Those copies go into a flash sale.

- Each sale opens at a set time and has a fixed number of copies.
- Orders are filled in the order that they arrive.
- A cancelled order goes straight back on the shelf, so look again if a sale has sold out.

The current sales are listed at [/seckillskus](/seckillskus).`,
  },
];

/** Something to look at on the first start. */
export async function fillWithSample(store: Store): Promise<void> {
  const inDays = (days: number): Date => new Date(store.now().getTime() + days * DAY_MS);
  await Promise.all([
    ...ALBUMS.map((album) => createAlbum(store, album)),
    ...ARTICLES.map((article) => createArticle(store, LOCAL_OWNER, { ...article, byline: 'The shop' })),
    createSku(store, {
      title: 'Blue Train, 180 g pressing',
      listPrice: '56.99',
      salePrice: '39.90',
      initialStock: 100,
      perBuyerLimit: 5,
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
