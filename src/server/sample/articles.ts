export const ARTICLES = [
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
    albumIds: ['1', '2', '3'],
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
    albumIds: ['1'],
    content: `Now and then we find a box of something rare. Those copies go into a flash sale.

- Each sale opens at a set time and has a fixed number of copies.
- Orders are filled in the order that they arrive.
- A cancelled order goes straight back on the shelf, so look again if a sale has sold out.

The current sales are listed at [/seckillskus](/seckillskus).`,
  },
];
