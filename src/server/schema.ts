import { builder } from '../graphql/builder.ts';
import { addChangeFeed } from '../records/changes/subscriptions.ts';
import { changeSubjects } from './features.ts';

addChangeFeed(changeSubjects);

/** The features added their types and fields as they were imported. Pothos sorts the result. */
export const schema = builder.toSchema();
