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
  private readonly resolvers: [Field, Field['resolve']][] = [];
  private readonly tuned: Executor;
  private readonly plain = new WeakMap<GraphQLSchema, Executor>();

  constructor(own: Executor) {
    // Sorting is how graphql-js copies a schema.
    this.schema = lexicographicSortSchema(own.schema);
    for (const field of fieldsOf(this.schema)) {
      for (const step of ['resolve', 'subscribe'] as const) {
        const run = field[step];
        field[step] = run && ((parent, args, value, info) => run(parent, args, contextIn(value), info));
      }
      this.resolvers.push([field, field.resolve]);
    }
    this.tuned = new Executor(this.schema, own.options);
  }

  /** A cached result would pass by whatever a plugin does in a resolver, so a changed schema runs plainly. */
  executorFor(schema: GraphQLSchema): Executor {
    // Each time, since a plugin may wait for its first operation.
    if (schema === this.schema && this.resolvers.every(([field, own]) => field.resolve === own)) return this.tuned;
    const executor =
      this.plain.get(schema) ?? new Executor(schema, { ...this.tuned.options, cache: false, compile: false });
    this.plain.set(schema, executor);
    return executor;
  }
}
