import { type ASTNode, type FieldNode, type GraphQLResolveInfo, visit } from 'graphql';

/** The names of the fields that may be selected, so that a column which none of them reads is not loaded. */
export interface SelectedNames {
  has(name: string): boolean;
}

export const ALL_NAMES: SelectedNames = { has: () => true };

/** The names at any depth. It follows spreads to `fragments`, for a node that is not a whole document. */
export function namesIn(node: ASTNode | undefined, fragments?: GraphQLResolveInfo['fragments']): Set<string> {
  const names = new Set<string>();
  // The set grows as it is walked, and takes each fragment once.
  const parts = new Set([node]);
  for (const part of parts) {
    if (!part) continue;
    visit(part, {
      Field: ({ name }) => void names.add(name.value),
      FragmentSpread: ({ name }) => void parts.add(fragments?.[name.value]?.selectionSet),
    });
  }
  return names;
}

const namesByField = new WeakMap<FieldNode, Set<string>>();

/** The names under the field that is being resolved. */
export function namesUnder({ fieldNodes, fragments }: GraphQLResolveInfo): SelectedNames {
  const sets = fieldNodes.map((field) => {
    const names = namesByField.get(field) ?? namesIn(field.selectionSet, fragments);
    namesByField.set(field, names);
    return names;
  });
  return { has: (name) => sets.some((names) => names.has(name)) };
}

export function selectsAny(names: SelectedNames, fields: string[] = []): boolean {
  return fields.some((field) => names.has(field));
}
