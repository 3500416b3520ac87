import type { Steps } from '../../db/migrations.ts';
import { fillCatalogue } from './fill-catalogue.ts';
import { refoldSearch } from './refold-search.ts';

/** A step belongs to its migration, so it names the tables of that time, and never changes. */
export const STEPS: Steps = {
  '0002_refold_search': refoldSearch,
  async '0005_cursor_key'(query) {
    await query(
      `UPDATE "Counter" SET "value" = (SELECT coalesce(max("id"), 0) FROM "Change") WHERE "name" = 'lastPlainCursor'`,
    );
  },
  '0007_catalogue': fillCatalogue,
};
