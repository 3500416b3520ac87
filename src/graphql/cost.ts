import {
  type FieldNode,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
  getNamedType,
  isInterfaceType,
  isObjectType,
  type OperationDefinitionNode,
  SchemaMetaFieldDef,
  type SelectionSetNode,
  TypeMetaFieldDef,
  valueFromASTUntyped,
} from 'graphql';
import { tooComplex } from './errors.ts';
import type { Limits } from './limits.ts';
import { type ListSize, listSizeOf } from './list-size.ts';
import { type Fragments, type Selected, selectedFields } from './selection.ts';

export type Variables = Record<string, unknown>;

/** What one object of a selection costs, given the size of the page that it is, if it is one. */
type Weigh = (variables: Variables, pageSize: number) => { nodes: number; values: number };

export interface Cost {
  /** How many fields the operation has once its fragments are spread. */
  fields: number;
  /** Throws if the operation could return too much with these variables. */
  check(variables: Variables): void;
}

/** Checking that fields can merge compares each pair of the same name. */
const MAX_REPEATS = 100;
const FIELDS_PER_TOKEN = 4;
const VALUES_PER_NODE = 50;
/** An alias makes an answer larger: by its own length, and by repeating a text. */
const KEY_LENGTH_PER_VALUE = 32;
const VALUES_PER_REPEAT = 20;

function fieldOf(owner: GraphQLNamedType | null | undefined, name: string): GraphQLField<unknown, unknown> | undefined {
  const own = isObjectType(owner) || isInterfaceType(owner) ? owner.getFields()[name] : undefined;
  return own ?? [SchemaMetaFieldDef, TypeMetaFieldDef].find((field) => field.name === name);
}

function argument(field: FieldNode, name: string, variables: Variables): unknown {
  const value = field.arguments?.find((node) => node.name.value === name)?.value;
  return value && valueFromASTUntyped(value, variables);
}

/** A size out of range is the connection's own error, so here it counts as the nearest allowed. */
function pageSizeOf(field: FieldNode, variables: Variables, limits: Limits): number {
  const size = argument(field, 'first', variables) ?? argument(field, 'last', variables) ?? limits.pageSize;
  return Math.max(0, Math.min(Number(size), limits.maxPageSize));
}

function lengthOf(size: ListSize, field: FieldNode, variables: Variables, pageSize: number): number {
  if (typeof size !== 'object') return size === 'page' ? pageSize : size;
  if ('nodes' in size) return size.nodes;
  const items = argument(field, size.argument, variables);
  return Array.isArray(items) ? items.length : 1;
}

const responseKey = ({ field }: Selected): string => (field.alias ?? field.name).value;

/** The fields that merge into one. Under different types, one key may stand for different fields. */
function merged(selected: Selected[], parent: string | undefined): Selected[][] {
  const groups = new Map<string, Selected[]>();
  const repeats = new Map<string, number>();
  for (const entry of selected) {
    const key = responseKey(entry);
    const count = (repeats.get(key) ?? 0) + 1;
    if (count > MAX_REPEATS)
      throw tooComplex(`The field "${key}" is repeated more than ${MAX_REPEATS} times in one selection.`);
    repeats.set(key, count);
    const typedKey = `${entry.on ?? parent}.${key}`;
    groups.set(typedKey, [...(groups.get(typedKey) ?? []), entry]);
  }
  return [...groups.values()];
}

/** What one object's own fields add to the answer. */
function valuesOf(groups: Selected[][]): number {
  const leaves = new Set<string>();
  let values = 0;
  for (const head of groups.flatMap((group) => group[0] ?? [])) {
    const leaf = head.field.selectionSet ? undefined : `${head.on}.${head.field.name.value}`;
    values +=
      Math.ceil(responseKey(head).length / KEY_LENGTH_PER_VALUE) + (leaf && leaves.has(leaf) ? VALUES_PER_REPEAT : 0);
    if (leaf) leaves.add(leaf);
  }
  return values;
}

/** Checks an operation's depth now, and prepares the check of its size, which depends on its variables. */
export function measure(
  schema: GraphQLSchema,
  operation: OperationDefinitionNode,
  fragments: Fragments,
  limits: Limits,
): Cost {
  let fields = 0;

  function selection(
    sets: (SelectionSetNode | undefined)[],
    parent: GraphQLNamedType | null | undefined,
    depth: number,
  ): Weigh {
    const selected = selectedFields(sets, fragments);
    fields += selected.length;
    if (fields > limits.maxTokens * FIELDS_PER_TOKEN) {
      throw tooComplex(
        `The operation's fragments spread to more than ${limits.maxTokens * FIELDS_PER_TOKEN} fields (GIMLET_MAX_TOKENS).`,
      );
    }
    if (depth > limits.maxDepth && !parent?.name.startsWith('__')) {
      throw tooComplex(`The operation's depth is more than ${limits.maxDepth} (GIMLET_MAX_DEPTH).`);
    }
    const groups = merged(selected, parent?.name);
    const ownValues = valuesOf(groups);
    const branches = groups.flatMap((group) => branch(group, parent, depth) ?? []);
    return (variables, pageSize) => {
      const total = { nodes: 0, values: ownValues };
      for (const weigh of branches) {
        const { nodes, values } = weigh(variables, pageSize);
        total.nodes += nodes;
        total.values += values;
      }
      return total;
    };
  }

  function branch(group: Selected[], parent: GraphQLNamedType | null | undefined, depth: number): Weigh | undefined {
    const [head] = group;
    if (!head?.field.selectionSet) return undefined;
    const { field, on } = head;
    const owner = on ? schema.getType(on) : parent;
    const definition = fieldOf(owner, field.name.value);
    const type = getNamedType(definition?.type);
    const inner = selection(
      group.map((entry) => entry.field.selectionSet),
      type,
      depth + 1,
    );
    if (type?.name.endsWith('Connection')) return (variables) => inner(variables, pageSizeOf(field, variables, limits));
    const size = definition && listSizeOf(definition);
    if (size === undefined) return inner;

    // A list of a few small objects counts only by its values.
    const ownNodes = typeof size === 'number' ? 0 : 1;
    return (variables, pageSize) => {
      const length = lengthOf(size, field, variables, pageSize);
      const each = inner(variables, 0);
      return { nodes: length * (each.nodes + ownNodes), values: length * each.values };
    };
  }

  const weigh = selection([operation.selectionSet], schema.getRootType(operation.operation), 1);
  return {
    fields,
    check(variables) {
      const { nodes, values } = weigh(variables, 0);
      const limit = `the limit is ${limits.maxNodes} nodes of ${VALUES_PER_NODE} fields (GIMLET_MAX_NODES). Ask for smaller pages.`;
      if (nodes > limits.maxNodes) throw tooComplex(`The operation could return ${nodes} nodes; ${limit}`);
      if (values > limits.maxNodes * VALUES_PER_NODE)
        throw tooComplex(`The operation could return ${values} values; ${limit}`);
    },
  };
}
