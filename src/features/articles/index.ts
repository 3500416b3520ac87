import './author.ts';
import './categories.ts';
import './lists.ts';
import './mutations.ts';
import './preview.ts';
import './queries.ts';
import { naming } from '../../db/where.ts';
import type { Feature } from '../../records/feature.ts';
import { articleRestorer } from './restore.ts';
import { articleRoutes } from './routes.ts';
import { articleChanges } from './rules.ts';
import { articleTransfer } from './transfer.ts';
import type { ViewCounter } from './views.ts';
import { handOverArticles, publication } from './writes.ts';

declare module '../../graphql/environment.ts' {
  interface Services {
    views: ViewCounter;
  }
}

export const articles: Feature = {
  routes: [articleRoutes],
  changes: articleChanges,
  transfer: articleTransfer,
  handOver: handOverArticles,
  restorer: articleRestorer,
  tasks: [publication],
  async fileUse(tx, name) {
    const where = naming(name, 'cover', 'metadata', 'introduction', 'content');
    const article = await tx.article.findFirst({ where, select: { restId: true } });
    return article ? `the article ${article.restId}` : undefined;
  },
};
