import type { LookUp } from '../../db/database.ts';
import { indexBy } from '../../db/merger.ts';
import type { User as UserRow } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import { User } from '../accounts/queries.ts';
import { Article } from './queries.ts';

const usersById: LookUp<number, UserRow> = async (client, ids) =>
  indexBy(await client.user.findMany({ where: { id: { in: ids } } }), ({ id }) => id);

builder.objectField(Article.ref, 'author', (t) =>
  t.field({
    description: 'Who wrote it; null if it was imported, or the account is gone.',
    type: User.ref,
    nullable: true,
    resolve: ({ authorId }, _, context) => (authorId === null ? null : context.loader.lookUp(usersById, authorId)),
  }),
);
