import './articles.ts';
import './facets.ts';
import './names.ts';
import './offers.ts';
import type { Feature } from '../../records/feature.ts';

/** The edges between albums and what surrounds them. It only reads. */
export const catalogue: Feature = {};
