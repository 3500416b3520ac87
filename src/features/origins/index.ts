import type { Feature } from '../../records/feature.ts';
import { discogsCollection, discogsInventory } from './discogs.ts';
import { frontMatter } from './front-matter.ts';
import { ghost } from './ghost.ts';
import { shopify } from './shopify.ts';
import { wooCommerce } from './woocommerce.ts';
import { wordPress } from './wordpress.ts';

/** The shops and blogs that a shop may come from. */
export const origins: Feature = {
  origins: [wooCommerce, shopify, discogsInventory, discogsCollection, wordPress, ghost, frontMatter],
};
