import type { ResultOf } from 'gql.tada';
import { useEffect, useState } from 'react';
import type { TypedDocumentNode } from 'urql';
import type { PAGE_INFO } from './graphql.ts';
import { ask } from './requests.ts';

interface Named {
  id: string;
  name: string;
}

type NamesQuery = TypedDocumentNode<
  { list: { nodes: Named[]; pageInfo: ResultOf<typeof PAGE_INFO> } },
  { after?: string | null }
>;

/** More would not fit in a menu. */
const MOST = 300;

async function allNames(query: NamesQuery): Promise<Named[]> {
  let { list } = await ask(query, {});
  const names = list.nodes;
  while (list.pageInfo.hasNextPage && names.length < MOST) {
    ({ list } = await ask(query, { after: list.pageInfo.endCursor }));
    names.push(...list.nodes);
  }
  return names;
}

/** Genres or categories, to choose from. A screen works without them, so a failure is not shown. */
export function useNames(query: NamesQuery): Named[] {
  const [names, setNames] = useState<Named[]>([]);
  useEffect(() => {
    allNames(query).then(setNames, () => {});
  }, [query]);
  return names;
}
