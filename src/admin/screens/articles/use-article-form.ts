import { shopNow } from '../../api/connection.ts';
import { write } from '../../api/requests.ts';
import { useShop } from '../../api/shop.ts';
import { goToCreated } from '../../browser/place.ts';
import { distinct, flag, Mistake, text, trimmed } from '../../forms/parsers.ts';
import { onShopsClock, timeIn } from '../../forms/time-field.tsx';
import { draftKey } from '../../forms/use-edits.ts';
import { type Fields, type FormState, useForm } from '../../forms/use-form.ts';
import { tell } from '../../ui/action.tsx';
import { type Article, CREATE_ARTICLE, UPDATE_ARTICLE } from './operations.ts';
import { type Standing, standingOf } from './standing.ts';

interface Values extends Pick<Article, 'title' | 'content' | 'introduction' | 'byline' | 'permalink' | 'featured'> {
  state: Standing;
  publishAt: string;
  cover: string;
  categories: string[];
  albumIds: string[];
}

export function useArticleForm(article: Article | undefined): FormState & Fields<Values> {
  const { viewer, timeZone, isOpen, when } = useShop();
  const saved: Values = {
    title: article?.title ?? '',
    content: article?.content ?? '',
    introduction: article?.introduction ?? '',
    byline: article?.byline ?? (isOpen ? '' : viewer.name),
    permalink: article?.permalink ?? '',
    featured: article?.featured ?? false,
    state: article ? standingOf(article) : 'DRAFT',
    publishAt: onShopsClock(article?.publishAt, timeZone),
    cover: article?.cover ?? '',
    categories: article?.categories.map(({ name }) => name) ?? [],
    albumIds: article?.albums.map(({ id }) => id) ?? [],
  };

  function publication(typed: string, { state }: Values): string | null {
    if (state !== 'SCHEDULED') return null;
    const time = timeIn(timeZone)(typed);
    if (typed !== saved.publishAt && new Date(time) < shopNow())
      throw new Mistake('has passed. Choose a later one, or publish now');
    return time;
  }

  return useForm({
    draft: draftKey(viewer.id, article?.id ?? 'article'),
    saved,
    parsers: {
      title: trimmed,
      content: text,
      introduction: text,
      byline: text,
      permalink: (typed) => (article ? trimmed(typed) : typed.trim() || undefined),
      featured: flag,
      state: (standing): Article['state'] => (standing === 'SCHEDULED' ? 'DRAFT' : standing),
      publishAt: publication,
      cover: (url) => url || null,
      categories: distinct,
      albumIds: (ids) => ids,
    },
    async send(all, changed) {
      const { publishAt } = all;
      const input = changed.state ? { ...changed, publishAt } : changed;
      if (article) await write(UPDATE_ARTICLE, { id: article.id, version: article.version, input });
      else goToCreated('/articles', (await write(CREATE_ARTICLE, { input: all })).article?.id);
      if (publishAt) tell(`Saved. It goes out ${when(publishAt)}.`);
      else tell(`${changed.state === 'PUBLISHED' ? 'Published' : 'Saved'} “${all.title}”.`);
    },
  });
}
