import { accounts } from './accounts/index.ts';
import { albums } from './albums/index.ts';
import { articles } from './articles/index.ts';
import { backups } from './backups/index.ts';
import { blog } from './blog/index.ts';
import { catalogue } from './catalogue/index.ts';
import { checkouts } from './checkouts/index.ts';
import { dashboard } from './dashboard/index.ts';
import { downloads } from './downloads/index.ts';
import { imports } from './imports/index.ts';
import { mail } from './mail/index.ts';
import { orders } from './orders/index.ts';
import { origins } from './origins/index.ts';
import { ping } from './ping/index.ts';
import { reports } from './reports/index.ts';
import { revisions } from './revisions/index.ts';
import { shop } from './shop/index.ts';
import { skus } from './skus/index.ts';
import { stripe } from './stripe/index.ts';
import { todos } from './todos/index.ts';
import { uploads } from './uploads/index.ts';
import { webhooks } from './webhooks/index.ts';

/** Every feature, in the order of the REST reference. */
export const features = [
  albums,
  todos,
  articles,
  skus,
  orders,
  checkouts,
  blog,
  accounts,
  dashboard,
  uploads,
  ping,
  catalogue,
  revisions,
  shop,
  mail,
  stripe,
  webhooks,
  reports,
  imports,
  origins,
  downloads,
  backups,
];
