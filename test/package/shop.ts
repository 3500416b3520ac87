// An extension, as a user of the installed package would write it. The package test compiles and serves it.
import { createRequire } from 'node:module';
import { useDisableIntrospection } from '@graphql-yoga/plugin-disable-introspection';
import { defineExtension, GraphQLError } from 'gimlet-api';
import * as graphql from 'graphql';

export default defineExtension({
  plugins: [useDisableIntrospection()],
  schema(builder) {
    builder.objectField('Album', 'label', (t) => t.string({ resolve: ({ title }) => title.toUpperCase() }));
  },
  routes: [
    {
      method: 'GET',
      path: '/copies/:name',
      access: 'VISITOR',
      handle: ({ params }) => ({
        loaded: Object.keys(createRequire(import.meta.url).cache).filter((file) =>
          file.endsWith(`/${params.name}/version.js`),
        ).length,
        isShared: graphql.GraphQLError === GraphQLError,
      }),
    },
  ],
  rules: { skuPurchase: ({ input }) => (input.quantity ?? 1) > 2 && 'Two at most' },
});

export const mistakes = () =>
  defineExtension({
    schema(builder) {
      // @ts-expect-error: an album has no such field
      builder.objectField('Album', 'a', (t) => t.string({ resolve: ({ sortTitle }) => sortTitle }));
      // @ts-expect-error: there is no such role
      builder.queryField('b', (t) => t.string({ access: 'OWNER', resolve: () => '' }));
      // @ts-expect-error: the context has no database
      builder.queryField('c', (t) => t.string({ resolve: (_root, _args, { db }) => db }));
    },
    // @ts-expect-error: a purchase has no such argument
    rules: { skuPurchase: ({ input }) => input.amount },
  });
