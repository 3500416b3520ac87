import type { Article, Category, Client } from '../../db/models.ts';
import type { Store } from '../../graphql/environment.ts';
import { argumentError, UserErrors } from '../../graphql/user-errors.ts';
import { logUpdated } from '../../records/changes/log.ts';
import { checkArgument } from '../../records/validation.ts';
import { notFound, revisedNow } from '../../records/versions.ts';
import { articleChanges, categoryName, MAX_CATEGORIES } from './rules.ts';

export function categoryKey(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

async function ensureCategory(tx: Client, name: string): Promise<Category> {
  const key = categoryKey(name);
  return (await tx.category.findUnique({ where: { key } })) ?? tx.category.create({ data: { name, key } });
}

/** Gives an article exactly these categories, in this order, creating any that are new. */
export async function setCategories(
  tx: Client,
  { id: articleId, createdAt }: Pick<Article, 'id' | 'createdAt'>,
  names: string[],
): Promise<void> {
  const categoryIds = new Set<number>();
  for (const name of names) categoryIds.add((await ensureCategory(tx, name)).id);
  await tx.articleCategory.deleteMany({ where: { articleId } });
  await tx.articleCategory.createMany({
    data: [...categoryIds].map((categoryId, position) => ({ articleId, categoryId, position, createdAt })),
  });
}

const MAX_ADDED = 100;

export function addToCategory({ db, now }: Store, name: string, restIds: string[]): Promise<Category> {
  return db.write(async (tx) => {
    if (restIds.length > MAX_ADDED) throw new UserErrors(argumentError('articleIds', `must be at most ${MAX_ADDED}`));
    const category = await ensureCategory(tx, checkArgument('name', categoryName, name));
    for (const restId of restIds) {
      const article = await tx.article.findUnique({
        where: { restId },
        select: { id: true, restId: true, state: true, createdAt: true, categories: true },
      });
      if (!article) throw notFound('article', ['articleIds']);
      const position = article.categories.length;
      if (article.categories.some(({ categoryId }) => categoryId === category.id)) continue;
      if (position === MAX_CATEGORIES)
        throw new UserErrors(
          argumentError('articleIds', `include ${restId}, which has ${MAX_CATEGORIES} categories already`),
        );
      await tx.article.update({
        where: { restId },
        data: {
          ...revisedNow(now()),
          categories: { create: { categoryId: category.id, position, createdAt: article.createdAt } },
        },
        select: { id: true },
      });
      await logUpdated(tx, articleChanges, now(), article, article);
    }
    return category;
  });
}
