import { type Article as ArticleRow, MAX_INT } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import type { Context } from '../../graphql/context.ts';
import { restIdFor } from '../../graphql/node.ts';
import { DeletePayload, deletionOf, payloadOf, recordPayload } from '../../graphql/payload.ts';
import { accountOf } from '../../graphql/viewer.ts';
import { DESCRIBE, idArg, targetArgs } from '../../records/fields.ts';
import { ABOUT_METADATA } from '../../records/metadata.ts';
import { notFound } from '../../records/versions.ts';
import { ABOUT_COVER } from '../uploads/covers.ts';
import { articleConnection } from './lists.ts';
import { Article, ArticleState } from './queries.ts';
import type { ArticleInput } from './rules.ts';
import { createArticle, deleteArticle, updateArticle } from './writes.ts';

export const ArticlePayload = recordPayload(Article, articleConnection);

const ArticleCreateInput = builder.inputType('ArticleCreateInput', {
  description: 'A new article.',
  fields: (t) => ({
    title: t.string({ required: true, description: 'Not blank.' }),
    permalink: t.string({ description: 'Unique; made from the title unless given.' }),
    introduction: t.string({ description: 'Empty unless given.' }),
    content: t.string({ description: 'Markdown; empty unless given.' }),
    byline: t.string({ description: "The signed-in author's name unless given." }),
    state: t.field({ type: ArticleState, description: 'PUBLISHED unless given, or with `publishAt` DRAFT.' }),
    featured: t.boolean({ description: 'False unless given.' }),
    categories: t.stringList({ description: 'Up to 20 names. A new name creates a category.' }),
    albumIds: t.idList({ description: 'The `id`s or `restId`s of up to 50 albums that it is about.' }),
    cover: t.string({ description: ABOUT_COVER }),
    metadata: t.field({ type: 'JSONObject', description: ABOUT_METADATA }),
    publishAt: t.field({ type: 'DateTime', description: 'Makes it a draft that publishes itself then.' }),
  }),
});

const ArticleUpdateInput = builder.inputType('ArticleUpdateInput', {
  description: 'Changes to an article.',
  fields: (t) => ({
    title: t.string({ description: 'Not blank. The permalink does not follow it.' }),
    permalink: t.string({ description: 'Unique. The old one then redirects to it.' }),
    introduction: t.string({ description: 'May be empty.' }),
    content: t.string({ description: 'Markdown; may be empty.' }),
    byline: t.string({ description: 'May be empty.' }),
    state: t.field({ type: ArticleState, description: 'Whether it is published.' }),
    featured: t.boolean({ description: 'Whether the shop highlights it.' }),
    categories: t.stringList({ description: 'Up to 20 names, which replace the current ones.' }),
    albumIds: t.idList({ description: 'The `id`s or `restId`s of up to 50 albums, which replace the current ones.' }),
    cover: t.string({ description: ABOUT_COVER }),
    metadata: t.field({ type: 'JSONObject', description: ABOUT_METADATA }),
    publishAt: t.field({ type: 'DateTime', description: 'When this draft is to publish itself, or null.' }),
  }),
});

function withAlbumRestIds(input: ArticleInput): ArticleInput {
  return { ...input, albumIds: input.albumIds?.map((id) => restIdFor('Album', id)) ?? input.albumIds };
}

/** The article with this view included, though the database gets it up to a second later. */
export function viewed(context: Context, article: ArticleRow | null): ArticleRow {
  if (!article) throw notFound('article');
  return { ...article, views: Math.min(article.views + context.services.views.add(article.id), MAX_INT) };
}

builder.mutationFields((t) => ({
  articleCreate: t.field({
    description: 'Adds an article.',
    access: 'EDITOR',
    atomic: true,
    type: ArticlePayload,
    args: { input: t.arg({ type: ArticleCreateInput, required: true, description: DESCRIBE.create }) },
    resolve: (_, { input }, context) =>
      payloadOf(createArticle(context, accountOf(context.viewer), withAlbumRestIds(input))),
  }),
  articleUpdate: t.field({
    description: 'Changes an article.',
    access: 'EDITOR',
    atomic: true,
    type: ArticlePayload,
    args: { ...targetArgs, input: t.arg({ type: ArticleUpdateInput, required: true, description: DESCRIBE.update }) },
    resolve: (_, { id, ifVersion, input }, context) =>
      payloadOf(updateArticle(context, { restId: Article.restIdIn(id), ifVersion }, withAlbumRestIds(input))),
  }),
  articleDelete: t.field({
    description: 'Deletes an article.',
    access: 'EDITOR',
    atomic: true,
    type: DeletePayload,
    args: targetArgs,
    resolve: (_, { id, ifVersion }, context) =>
      deletionOf(Article, deleteArticle(context, { restId: Article.restIdIn(id), ifVersion })),
  }),
  articleView: t.field({
    description: 'Counts one view, which is saved within a second. It changes neither `version` nor `updatedAt`.',
    access: 'VISITOR',
    repeatable: true,
    type: ArticlePayload,
    args: idArg,
    resolve: (_, { id }, context) =>
      payloadOf(Article.load(context, Article.restIdIn(id)).then((article) => viewed(context, article))),
  }),
}));
