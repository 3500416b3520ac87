import './accounts/api-keys.ts';
import './accounts/dashboard.ts';
import './accounts/session-mutations.ts';
import './albums/mutations.ts';
import './articles/categories.ts';
import './articles/mutations.ts';
import './blog/mutations.ts';
import './changes/subscriptions.ts';
import './orders/mutations.ts';
import './ping.ts';
import './skus/mutations.ts';
import './skus/subscriptions.ts';
import './todos/mutations.ts';
import './uploads/mutations.ts';
import { builder } from '../graphql/builder.ts';

/** Each import above adds its types and fields. Pothos sorts the result. */
export const schema = builder.toSchema();
