import './mutations.ts';
import './queries.ts';
import type { Feature } from '../../records/feature.ts';

export const shop: Feature = {};
