import { builder } from '../../graphql/builder.ts';
import { signedBy, User } from '../accounts/queries.ts';
import { Article } from './queries.ts';

builder.objectField(Article.ref, 'author', (t) =>
  t.field({
    description: 'Who wrote it; null if it was imported, or the account is gone.',
    type: User.ref,
    nullable: true,
    resolve: ({ authorId }, _, context) => signedBy(context, authorId),
  }),
);
