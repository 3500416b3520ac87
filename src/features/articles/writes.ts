import { nextRestId } from '../../db/counters.ts';
import { type Article, type Client, LOCAL_OWNER_ID } from '../../db/models.ts';
import type { Store } from '../../graphql/environment.ts';
import type { Account } from '../../graphql/viewer.ts';
import { logCreated, logDeleted, logUpdated } from '../../records/changes/log.ts';
import { type Edit, editing } from '../../records/edit.ts';
import { type HandOver, moveAll } from '../../records/hand-over.ts';
import { setTimer, type Task } from '../../records/timers.ts';
import { validate, validateChanges, withDefaults } from '../../records/validation.ts';
import { createdNow, requireTarget, revisedNow, type Target } from '../../records/versions.ts';
import { actingUser } from '../accounts/acting-user.ts';
import { coverError, markCovers } from '../uploads/covers.ts';
import { albumsNamed, setAlbums } from './album-links.ts';
import { setCategories } from './category-writes.ts';
import { datesOf, PUBLICATION, scheduleError, sortDateOf, usualState } from './dates.ts';
import { keepArticles } from './history.ts';
import { freePermalink, movePermalink, permalinkError } from './permalinks.ts';
import { ARTICLE_DEFAULTS, type ArticleInput, articleChanges, articleRules, foldedArticle } from './rules.ts';

type Followed = Pick<Article, 'permalink' | 'cover' | 'publishAt'>;

async function targetArticle(tx: Client, target: Target): Promise<Article> {
  return requireTarget(await tx.article.findUnique({ where: { restId: target.restId } }), 'article', target);
}

/** What follows from an article's columns, in other tables. */
export async function followArticle(
  tx: Client,
  before: Followed | undefined,
  { id, permalink, cover, publishAt }: Followed & { id: number },
): Promise<void> {
  await movePermalink(tx, id, before?.permalink, permalink);
  if (cover !== before?.cover) await markCovers(tx, [cover]);
  if (publishAt?.getTime() !== before?.publishAt?.getTime()) await setTimer(tx, PUBLICATION, String(id), publishAt);
}

/** `own` has the author, and for an article that comes back the rest of what no input sets. */
export async function insertArticle(
  { tx, limits, now }: Edit,
  sent: ArticleInput,
  own: Partial<Article>,
): Promise<Article> {
  const input: ArticleInput = withDefaults(sent, { ...ARTICLE_DEFAULTS, state: usualState(sent) });
  const [albumIds, albumError] = await albumsNamed(tx, input.albumIds);
  const {
    categories,
    albumIds: _,
    ...values
  } = validate(articleRules(limits), input, [
    await permalinkError(tx, input.permalink),
    await coverError(tx, input.cover),
    scheduleError(input, input.state),
    albumError,
  ]);
  const dates = datesOf({ ...values, publishedAt: own.publishedAt ?? null }, now);
  const names = {
    restId: own.restId ?? (await nextRestId(tx, 'Article')),
    permalink: values.permalink ?? (await freePermalink(tx, values.title)),
  };
  const derived = { ...foldedArticle(values), ...dates, ...sortDateOf(dates, own.createdAt ?? now) };
  const article = await tx.article.create({ data: { ...values, ...names, ...createdNow(now), ...own, ...derived } });
  if (categories.length > 0) await setCategories(tx, article, categories);
  if (albumIds.length > 0) await setAlbums(tx, article.id, albumIds);
  await followArticle(tx, undefined, article);
  return logCreated(tx, articleChanges, now, article);
}

/** `at` dates the article, if this is its first publication. */
export async function changeArticle(edit: Edit, before: Article, input: ArticleInput, at = edit.now): Promise<Article> {
  const { tx, limits, now } = edit;
  const [albumIds, albumError] = await albumsNamed(tx, input.albumIds);
  const {
    categories,
    albumIds: sentAlbums,
    ...changes
  } = validateChanges(articleRules(limits), input, [
    await permalinkError(tx, input.permalink, before.id),
    await coverError(tx, input.cover, before.cover),
    scheduleError(input, input.state ?? before.state),
    albumError,
  ]);
  await keepArticles(edit, 'UPDATED', [before]);
  if (categories) await setCategories(tx, before, categories);
  if (sentAlbums) await setAlbums(tx, before.id, albumIds);
  const merged = { ...before, ...changes };
  const dates = datesOf(merged, at);
  const data = {
    ...changes,
    ...foldedArticle(merged),
    ...dates,
    ...sortDateOf(dates, before.createdAt),
    ...revisedNow(now),
  };
  const after = await tx.article.update({ where: { id: before.id }, data });
  await followArticle(tx, before, after);
  return logUpdated(tx, articleChanges, now, before, after);
}

export function createArticle(store: Store, writer: Account, input: ArticleInput): Promise<Article> {
  return editing(store, async (edit) => {
    const { id: authorId, name } = await actingUser(edit.tx, writer);
    const byline = input.byline ?? (authorId === LOCAL_OWNER_ID ? '' : name);
    return insertArticle(edit, { ...input, byline }, { authorId });
  });
}

export function updateArticle(store: Store, target: Target, input: ArticleInput): Promise<Article> {
  return editing(store, async (edit) => changeArticle(edit, await targetArticle(edit.tx, target), input));
}

export function deleteArticle(store: Store, target: Target): Promise<Article> {
  return editing(store, async (edit) => {
    const { tx, now } = edit;
    const article = await targetArticle(tx, target);
    await keepArticles(edit, 'DELETED', [article]);
    if (article.publishAt) await setTimer(tx, PUBLICATION, String(article.id), null);
    return logDeleted(tx, articleChanges, now, await tx.article.delete({ where: { id: article.id } }));
  });
}

/** The article itself says whether it is still due, so a second run does nothing. */
export const publication: Task = {
  ...PUBLICATION,
  run: (store, key) =>
    editing(store, async (edit) => {
      const draft = await edit.tx.article.findFirst({ where: { id: Number(key), publishAt: { lte: edit.now } } });
      if (draft?.publishAt) await changeArticle(edit, draft, { state: 'PUBLISHED' }, draft.publishAt);
    }),
};

export const handOverArticles: HandOver = (tx, now, from, to) =>
  moveAll(tx, articleChanges, now, tx.article, {
    find: (page) =>
      tx.article.findMany({ ...page, where: { authorId: from }, select: { id: true, restId: true, state: true } }),
    to: { authorId: to },
  });
