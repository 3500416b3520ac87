import { type GraphQLSchema, specifiedDirectives } from 'graphql';
import { AtomicDirective } from '../graphql/atomic.ts';
import { builder } from '../graphql/builder.ts';
import type { Limits } from '../graphql/limits.ts';
import { addChangeFeed } from '../records/changes/subscriptions.ts';
import type { Loaded } from './extensions/load.ts';
import { changeSubjects } from './features.ts';

addChangeFeed(changeSubjects);

/** The features added their types and fields as they were imported. Pothos sorts the result. */
export const schema = builder.toSchema({ directives: [...specifiedDirectives, AtomicDirective] });

/** The root fields that name no access, which is likely to be an oversight. */
export function closedFieldsOf(schema: GraphQLSchema): string[] {
  return [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()].flatMap((type) =>
    Object.values(type?.getFields() ?? {}).flatMap(({ name, extensions }) =>
      extensions.access ? [] : `${type}.${name}`,
    ),
  );
}

/** The product's own schema, unless an extension adds to it. */
export async function schemaWith(extensions: Loaded[], limits: Limits): Promise<GraphQLSchema> {
  if (!extensions.some((extension) => extension.schema || extension.rules)) return schema;
  return (await import('./extensions/schema.ts')).extendSchema(schema, extensions, limits);
}
