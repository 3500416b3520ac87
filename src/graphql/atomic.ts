import {
  type ASTNode,
  DirectiveLocation,
  type ExecutionArgs,
  type ExecutionResult,
  execute,
  type FieldNode,
  GraphQLDirective,
  GraphQLError,
  Kind,
  type OperationDefinitionNode,
  type ValidationRule,
  visit,
} from 'graphql';
import { collectFields } from 'graphql/execution/collectFields.js';
import { buildExecutionContext } from 'graphql/execution/execute.js';
import { Batch } from './batch.ts';
import type { Context } from './context.ts';
import { selectedFields } from './selection.ts';

export const AtomicDirective = new GraphQLDirective({
  name: 'atomic',
  description:
    "All of the operation's fields are saved, or none. If one is refused, each other has a null record and ROLLED_BACK. It takes the writes to albums, articles, categories, SKUs and todos.",
  locations: [DirectiveLocation.MUTATION],
});

export function isAtomic({ directives }: OperationDefinitionNode): boolean {
  return directives?.some(({ name }) => name.value === AtomicDirective.name) ?? false;
}

export const AtomicFieldsRule: ValidationRule = (context) => ({
  OperationDefinition(operation) {
    if (!isAtomic(operation)) return;
    const fields = context.getSchema().getMutationType()?.getFields() ?? {};
    const fragments = context.getRecursivelyReferencedFragments(operation).map((node) => [node.name.value, node]);
    for (const { field } of selectedFields([operation.selectionSet], Object.fromEntries(fragments))) {
      const { value: name } = field.name;
      if (name !== '__typename' && !fields[name]?.extensions.atomic)
        context.reportError(new GraphQLError(`${name} cannot be part of an @atomic operation.`, { nodes: field }));
    }
  },
});

function variablesIn(nodes: readonly ASTNode[]): Set<string> {
  const names = new Set<string>();
  for (const node of nodes) visit(node, { Variable: ({ name }) => void names.add(name.value) });
  return names;
}

/**
 * graphql-js finishes a mutation's field before it starts the next, so each field runs as an operation of its own,
 * and waits at its write. Access, rules and plugins thus see each field once, and none of them runs under the lock.
 */
export async function executeAtomically(args: ExecutionArgs, context: Context): Promise<ExecutionResult> {
  const { schema, document } = args;
  const [built, root] = [buildExecutionContext(args), schema.getMutationType()];
  if (!('operation' in built) || !root) return execute(args);
  const { operation, fragments, variableValues } = built;
  const shared = variablesIn(Object.values(fragments));

  async function executeAlone(selections: readonly FieldNode[]): Promise<ExecutionResult> {
    const used = variablesIn(selections);
    const alone: OperationDefinitionNode = {
      ...operation,
      selectionSet: { kind: Kind.SELECTION_SET, selections },
      // Or each field would coerce all the others' inputs again.
      variableDefinitions: operation.variableDefinitions?.filter(
        ({ variable: { name } }) => used.has(name.value) || shared.has(name.value),
      ),
    };
    return execute({ ...args, document: { ...document, definitions: [alone, ...Object.values(fragments)] } });
  }

  const batch = new Batch(context.db, context.deadline);
  context.gatherWritesIn(batch);
  const running: Promise<ExecutionResult>[] = [];
  for (const nodes of collectFields(schema, fragments, variableValues, root, operation.selectionSet).values()) {
    const run = (): Promise<ExecutionResult> => executeAlone(nodes);
    running.push(nodes[0]?.name.value === '__typename' ? run() : (await batch.gather(run)).result);
  }
  await batch.commit();

  const results = await Promise.all(running);
  const errors = results.flatMap((result) => result.errors ?? []);
  const parts = results.map((result) => result.data);
  const data = parts.includes(null) ? null : Object.assign(Object.create(null), ...parts);
  return errors.length > 0 ? { errors, data } : { data };
}
