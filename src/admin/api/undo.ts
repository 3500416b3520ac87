import type { TypedDocumentNode } from 'urql';
import { graphql, REFUSAL } from './graphql.ts';
import { askEach, writeAll } from './repeated.ts';
import type { Outcome } from './requests.ts';

const DELETION = graphql(
  'query Deletion($id: ID!) { result: revisions(first: 1, filter: { nodeId: $id, action: DELETED }) { nodes { id } } }',
);
export const RESTORE = graphql(
  'mutation Restore($id: ID!) { result: revisionRestore(id: $id) { userErrors { ...Refusal } } }',
  [REFUSAL],
);

export type Deletion = TypedDocumentNode<{ result: Outcome }, { id: string }>;

/** Deletes all of these records or none, and gives the way to bring them back. */
export async function deleteAll(deletion: Deletion, ids: string[]): Promise<() => Promise<void>> {
  const each = ids.map((id) => ({ id }));
  await writeAll(deletion, each);
  return async () => {
    const revisions = (await askEach(DELETION, each)).flatMap(({ nodes }) => nodes.map(({ id }) => ({ id })));
    await writeAll(RESTORE, revisions);
  };
}
