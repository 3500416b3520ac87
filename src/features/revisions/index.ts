import './mutations.ts';
import './queries.ts';
import type { Feature } from '../../records/feature.ts';
import { pruneRevisions, type Restorer } from '../../records/revisions.ts';

declare module '../../graphql/environment.ts' {
  interface Services {
    /** Every feature's. */
    restorers: Restorer[];
  }
}

export const revisions: Feature = {
  chores: [pruneRevisions],
};
