import { type Category as CategoryRow, type Client, rowIds } from '../../db/models.ts';
import { builder } from '../../graphql/builder.ts';
import { BY_INSERTION, connection, pageArgs } from '../../graphql/connection.ts';
import { nodeType } from '../../graphql/node.ts';
import { DeletePayload, deletionOf, payloadOf, recordPayload } from '../../graphql/payload.ts';
import { idArg } from '../../records/fields.ts';
import { addToCategory, deleteCategory, renameCategory } from './category-writes.ts';
import { articleConnection, articleListArgs, linkedArticles } from './lists.ts';
import { Article } from './queries.ts';
import { MAX_CATEGORIES, PUBLIC_CATEGORIES, visibleCategories } from './rules.ts';

export const Category = nodeType<CategoryRow>('Category', {
  description: 'A group of articles. It is created when an article first names it.',
  visibleTo: visibleCategories,
  async find(client, restIds) {
    const where = { id: { in: rowIds(restIds) } };
    const categories = await client.category.findMany({ where });
    const shown = await client.category.findMany({ where: { ...where, ...PUBLIC_CATEGORIES }, select: { id: true } });
    const publicIds = new Set(shown.map(({ id }) => id));
    return categories.map((category) => ({ ...category, isPublic: publicIds.has(category.id) }));
  },
  fields: (t) => ({ name: t.exposeString('name', { description: 'The name, unique in any letter case.' }) }),
});

export const categoryConnection = connection(Category, BY_INSERTION);

builder.objectField(Category.ref, 'articles', (t) =>
  t.field({
    description: "The category's articles that the caller may see.",
    type: articleConnection.ref,
    args: articleListArgs,
    resolve: linkedArticles({
      parent: ['Category', 'id'],
      column: 'categoryId',
      link: { table: 'ArticleCategory', copies: { id: 'articleId', createdAt: 'createdAt' } },
    }),
  }),
);

async function categoriesOf(client: Client, articleIds: number[]): Promise<Map<number, CategoryRow[]>> {
  const links = await client.articleCategory.findMany({
    where: { articleId: { in: articleIds } },
    orderBy: { position: 'asc' },
    select: { articleId: true, category: true },
  });
  const categories = new Map<number, CategoryRow[]>();
  for (const { articleId, category } of links)
    categories.set(articleId, [...(categories.get(articleId) ?? []), category]);
  return categories;
}

builder.objectField(Article.ref, 'categories', (t) =>
  t.field({
    description: "The article's categories, in the order that they were given.",
    type: [Category.ref],
    extensions: { listSize: MAX_CATEGORIES },
    resolve: async (article, _, context) =>
      (await context.loader.readFor('categories', article.id, categoriesOf)) ?? [],
  }),
);

const CategoryPayload = recordPayload(Category, categoryConnection);

builder.mutationFields((t) => ({
  categoryAddArticles: t.field({
    description: 'Adds articles to a category, and creates the category if it is new.',
    access: 'EDITOR',
    atomic: true,
    type: CategoryPayload,
    args: {
      name: t.arg.string({ required: true, description: "The category's name." }),
      articleIds: t.arg.idList({ required: true, description: 'Up to 100 `id`s or `restId`s.' }),
    },
    resolve: (_, { name, articleIds }, context) =>
      payloadOf(addToCategory(context, name, articleIds.map(Article.restIdIn))),
  }),
  categoryRename: t.field({
    description: 'Renames a category, for all of its articles.',
    access: 'EDITOR',
    atomic: true,
    type: CategoryPayload,
    args: { ...idArg, name: t.arg.string({ required: true, description: 'Unique in any letter case.' }) },
    resolve: (_, { id, name }, context) => payloadOf(renameCategory(context, Category.restIdIn(id), name)),
  }),
  categoryDelete: t.field({
    description: 'Deletes a category. Its articles stay. It cannot be undone.',
    access: 'EDITOR',
    atomic: true,
    type: DeletePayload,
    args: idArg,
    resolve: (_, { id }, context) => deletionOf(Category, deleteCategory(context, Category.restIdIn(id))),
  }),
}));

builder.queryFields((t) => ({
  category: t.field({
    description: 'One category.',
    access: 'VISITOR',
    type: Category.ref,
    nullable: true,
    args: idArg,
    resolve: (_, { id }, context) => Category.load(context, Category.restIdIn(id)),
  }),
  categories: t.field({
    description: 'The categories, oldest first. Below editors, only those that have a published article.',
    access: 'VISITOR',
    type: categoryConnection.ref,
    args: pageArgs,
    resolve(_, args, context) {
      const where = visibleCategories(context.viewer).isPublic ? PUBLIC_CATEGORIES : {};
      return categoryConnection.page(context, args, {
        find: (slice) => context.loader.read((client) => client.category.findMany(slice(where))),
        count: () => context.loader.read((client) => client.category.count({ where })),
      });
    },
  }),
}));
