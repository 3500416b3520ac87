import { type FieldNode, type FragmentDefinitionNode, Kind, type SelectionSetNode } from 'graphql';

export type Fragments = Record<string, FragmentDefinitionNode | undefined>;

export interface Selected {
  field: FieldNode;
  /** The type named by the nearest fragment around the field. */
  on: string | undefined;
}

/** The fields of selection sets, with their fragments spread, each fragment once. */
export function selectedFields(sets: (SelectionSetNode | undefined)[], fragments: Fragments): Selected[] {
  const selected: Selected[] = [];
  const spread = new Set<string>();
  function collect(set: SelectionSetNode | undefined, on: string | undefined): void {
    for (const node of set?.selections ?? []) {
      if (node.kind === Kind.FIELD) selected.push({ field: node, on });
      else if (node.kind === Kind.INLINE_FRAGMENT) collect(node.selectionSet, node.typeCondition?.name.value ?? on);
      else if (!spread.has(node.name.value)) {
        spread.add(node.name.value);
        const fragment = fragments[node.name.value];
        collect(fragment?.selectionSet, fragment?.typeCondition.name.value);
      }
    }
  }
  for (const set of sets) collect(set, undefined);
  return selected;
}
