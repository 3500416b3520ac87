import { nextRestId } from '../../db/counters.ts';
import { type Article, type Client, LOCAL_OWNER_ID } from '../../db/models.ts';
import type { Store } from '../../graphql/environment.ts';
import type { Account } from '../../graphql/viewer.ts';
import { logCreated, logDeleted, logUpdated } from '../../records/changes/log.ts';
import { type HandOver, moveAll } from '../../records/hand-over.ts';
import { type Input, validate, validateChanges, withDefaults } from '../../records/validation.ts';
import { createdNow, requireTarget, revisedNow, type Target } from '../../records/versions.ts';
import { actingUser } from '../accounts/acting-user.ts';
import { setCategories } from './category-writes.ts';
import { freePermalink, permalinkError } from './permalinks.ts';
import { ARTICLE_DEFAULTS, articleChanges, articleRules, foldedArticle } from './rules.ts';

type ArticleInput = Input<ReturnType<typeof articleRules>>;

async function targetArticle(tx: Client, target: Target): Promise<Article> {
  return requireTarget(await tx.article.findUnique({ where: { restId: target.restId } }), 'article', target);
}

export function createArticle({ db, limits, now }: Store, writer: Account, input: ArticleInput): Promise<Article> {
  return db.write(async (tx) => {
    const author = await actingUser(tx, writer);
    const defaults = { ...ARTICLE_DEFAULTS, byline: author.id === LOCAL_OWNER_ID ? '' : author.name };
    const { categories, ...values } = validate(articleRules(limits), withDefaults(input, defaults), [
      await permalinkError(tx, input.permalink),
    ]);
    const own = {
      restId: await nextRestId(tx, 'Article'),
      permalink: values.permalink ?? (await freePermalink(tx, values.title)),
      authorId: author.id,
    };
    const article = await tx.article.create({
      data: { ...values, ...foldedArticle(values), ...own, ...createdNow(now()) },
    });
    if (categories.length > 0) await setCategories(tx, article, categories);
    return logCreated(tx, articleChanges, now(), article);
  });
}

export function updateArticle({ db, limits, now }: Store, target: Target, input: ArticleInput): Promise<Article> {
  return db.write(async (tx) => {
    const before = await targetArticle(tx, target);
    const { categories, ...changes } = validateChanges(articleRules(limits), input, [
      await permalinkError(tx, input.permalink, before.id),
    ]);
    if (categories) await setCategories(tx, before, categories);
    const data = { ...changes, ...foldedArticle({ ...before, ...changes }), ...revisedNow(now()) };
    return logUpdated(tx, articleChanges, now(), before, await tx.article.update({ where: { id: before.id }, data }));
  });
}

export function deleteArticle({ db, now }: Store, target: Target): Promise<Article> {
  return db.write(async (tx) => {
    const { id } = await targetArticle(tx, target);
    return logDeleted(tx, articleChanges, now(), await tx.article.delete({ where: { id } }));
  });
}

export const handOverArticles: HandOver = (tx, now, from, to) =>
  moveAll(tx, articleChanges, now, {}, (page) =>
    tx.article.updateManyAndReturn({
      ...page,
      where: { authorId: from },
      data: { authorId: to },
      select: { id: true, restId: true, state: true },
    }),
  );
