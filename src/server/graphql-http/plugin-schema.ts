import { type GraphQLField, type GraphQLSchema, isObjectType, lexicographicSortSchema } from 'graphql';
import { contextIn } from '../../graphql/context.ts';
import { Executor } from '../../graphql/executor.ts';

type Field = GraphQLField<unknown, object>;

function fieldsOf(schema: GraphQLSchema): Field[] {
  const types = Object.values(schema.getTypeMap()).filter(isObjectType);
  return types.flatMap((type) => (type.name.startsWith('__') ? [] : Object.values(type.getFields())));
}

/** Plugins may wrap resolvers in place, or replace the schema. So they get a copy, which REST never runs on. */
export class PluginSchema {
  readonly schema: GraphQLSchema;
  private readonly resolvers = new Map<Field, Field['resolve']>();
  private readonly executors = new WeakMap<GraphQLSchema, Executor>();

  constructor(private readonly own: Executor) {
    // Sorting is how graphql-js copies a schema.
    this.schema = lexicographicSortSchema(own.schema);
    for (const field of fieldsOf(this.schema)) {
      for (const step of ['resolve', 'subscribe'] as const) {
        const run = field[step];
        field[step] = run && ((parent, args, value, info) => run(parent, args, contextIn(value), info));
      }
      this.resolvers.set(field, field.resolve);
    }
  }

  /** A cached result would pass by whatever a plugin does in a resolver, so a changed schema runs plainly. */
  executorFor(schema: GraphQLSchema): Executor {
    let executor = this.executors.get(schema);
    if (!executor) {
      const isChanged = schema !== this.schema || [...this.resolvers].some(([field, own]) => field.resolve !== own);
      executor = new Executor(schema, { ...this.own.options, ...(isChanged && { cache: false, compile: false }) });
      this.executors.set(schema, executor);
    }
    return executor;
  }
}
