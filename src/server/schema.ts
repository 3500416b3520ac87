import '../features/accounts/api-keys.ts';
import '../features/dashboard/queries.ts';
import '../features/accounts/session-mutations.ts';
import '../features/albums/mutations.ts';
import '../features/articles/author.ts';
import '../features/articles/categories.ts';
import '../features/articles/mutations.ts';
import '../features/blog/mutations.ts';
import '../records/changes/subscriptions.ts';
import '../features/orders/mutations.ts';
import '../features/ping/queries.ts';
import '../features/skus/mutations.ts';
import '../features/skus/subscriptions.ts';
import '../features/todos/mutations.ts';
import '../features/uploads/mutations.ts';
import { builder } from '../graphql/builder.ts';

/** Each import above adds its types and fields. Pothos sorts the result. */
export const schema = builder.toSchema();
