import { type Article, type Category, type Client, type Prisma, rowIds } from '../../db/models.ts';
import type { Store } from '../../graphql/environment.ts';
import { argumentError, UserErrors } from '../../graphql/user-errors.ts';
import { logChanges, logUpdated } from '../../records/changes/log.ts';
import { type Edit, editing } from '../../records/edit.ts';
import { checkArgument } from '../../records/validation.ts';
import { notFound, revisedNow } from '../../records/versions.ts';
import { keepArticles } from './history.ts';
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

export function addToCategory(store: Store, name: string, restIds: string[]): Promise<Category> {
  return editing(store, async (edit) => {
    const { tx, now } = edit;
    if (restIds.length > MAX_ADDED) throw new UserErrors(argumentError('articleIds', `must be at most ${MAX_ADDED}`));
    const category = await ensureCategory(tx, checkArgument('name', categoryName, name));
    for (const restId of restIds) {
      const article = await tx.article.findUnique({
        where: { restId },
        select: { id: true, restId: true, state: true, createdAt: true, categories: true },
      });
      if (!article) throw notFound('article', ['articleIds']);
      const { categories, createdAt } = article;
      if (categories.some(({ categoryId }) => categoryId === category.id)) continue;
      if (categories.length === MAX_CATEGORIES)
        throw new UserErrors(
          argumentError('articleIds', `include ${restId}, which has ${MAX_CATEGORIES} categories already`),
        );
      // A deleted category leaves a gap.
      const position = Math.max(-1, ...categories.map(({ position }) => position)) + 1;
      await keepArticles(edit, 'UPDATED', [article]);
      await tx.article.update({
        where: { restId },
        data: { ...revisedNow(now), categories: { create: { categoryId: category.id, position, createdAt } } },
        select: { id: true },
      });
      await logUpdated(tx, articleChanges, now, article, article);
    }
    return category;
  });
}

const LOGGED_AT_ONCE = 1000;

/** For articles that show another record, which has changed or gone. They get no new version. */
export async function announceArticles({ tx, now }: Edit, where: Prisma.ArticleWhereInput): Promise<void> {
  for (let lastId = 0; ; ) {
    const articles = await tx.article.findMany({
      where: { ...where, id: { gt: lastId } },
      select: { id: true, restId: true, state: true },
      orderBy: { id: 'asc' },
      take: LOGGED_AT_ONCE,
    });
    await logChanges(
      tx,
      articleChanges,
      now,
      articles.map((article) => [article, article]),
    );
    if (articles.length < LOGGED_AT_ONCE) return;
    lastId = articles.at(-1)?.id ?? lastId;
  }
}

async function changingCategory(edit: Edit, restId: string): Promise<Category> {
  const category = await edit.tx.category.findFirst({ where: { id: { in: rowIds([restId]) } } });
  if (!category) throw notFound('category');
  await announceArticles(edit, { categories: { some: { categoryId: category.id } } });
  return category;
}

export function renameCategory(store: Store, restId: string, sent: string): Promise<Category> {
  return editing(store, async (edit) => {
    const { id } = await changingCategory(edit, restId);
    const name = checkArgument('name', categoryName, sent);
    const key = categoryKey(name);
    if (await edit.tx.category.findFirst({ where: { key, id: { not: id } } }))
      throw new UserErrors(argumentError('name', 'belongs to another category', 'TAKEN'));
    return edit.tx.category.update({ where: { id }, data: { name, key } });
  });
}

export function deleteCategory(store: Store, restId: string): Promise<Category> {
  return editing(store, async (edit) => {
    const { id } = await changingCategory(edit, restId);
    return edit.tx.category.delete({ where: { id } });
  });
}
