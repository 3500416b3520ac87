import { Newspaper, Plus, Tags } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Shop, useShop } from '../../api/shop.ts';
import { useData } from '../../api/use-data.ts';
import { useNames } from '../../api/use-names.ts';
import { keyIn, useParams } from '../../browser/place.ts';
import { ButtonLink } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { ExportButton } from '../../ui/export-button.tsx';
import { choicesOf, FilterSelect, SearchBox, Tabs } from '../../ui/filters.tsx';
import { List, usePaging } from '../../ui/list.tsx';
import { Page } from '../../ui/page.tsx';
import { Pictured } from '../../ui/picture.tsx';
import { Badge } from '../../ui/signals.tsx';
import { Empty } from '../../ui/states.tsx';
import type { Column } from '../../ui/table.tsx';
import { ARTICLES, type ArticleRow, CATEGORY_NAMES } from './operations.ts';
import { STANDINGS, standingOf } from './standing.ts';

const STATES = { PUBLISHED: { label: 'Published' }, DRAFT: { label: 'Drafts and scheduled' } };

function timingOf({ state, publishAt, publishedAt, updatedAt }: ArticleRow, { when }: Shop): string {
  if (state === 'PUBLISHED') return `Published ${when(publishedAt ?? updatedAt)}`;
  return publishAt ? `Goes out ${when(publishAt)}` : `Edited ${when(updatedAt)}`;
}

const columnsFor = (shop: Shop): Column<ArticleRow>[] => [
  {
    name: 'Article',
    cell: (article) => (
      <Pictured url={article.thumbnail} icon={Newspaper} title={article.title} to={`/articles/${article.id}`}>
        {timingOf(article, shop)}
      </Pictured>
    ),
  },
  {
    name: 'Categories',
    look: 'wide-only names',
    cell: ({ categories }) => categories.map(({ name }) => name).join(', '),
  },
  { name: 'Views', look: 'wide-only end figure', cell: ({ views }) => views.toLocaleString() },
  { name: 'State', look: 'end', cell: (article) => <Badge {...STANDINGS[standingOf(article)]} /> },
];

const EMPTY = (
  <Empty
    icon={Newspaper}
    title="No articles yet"
    text="Write about your records. What you publish appears on the shop's blog."
  />
);

export function ArticleList(): ReactNode {
  const shop = useShop();
  const { show, search, category } = useParams();
  const state = keyIn(STATES, show);
  const articles = useData(ARTICLES, { filter: { state, search, category }, ...usePaging() });
  const categories = useNames(CATEGORY_NAMES).map(({ id, name }): [string, string] => [id, name]);
  const actions = (
    <>
      <ExportButton kind="articles" />
      <ButtonLink label="Categories" icon={Tags} to="/articles/categories" />
      <ButtonLink label="Write an article" icon={Plus} tone="primary" to="/articles/new" />
    </>
  );

  return (
    <Page title="Articles" actions={actions}>
      <Card isFlush>
        <Tabs label="Which articles" choices={[['', 'All'], ...choicesOf(STATES)]} current={state} />
        <search className="filters row">
          <SearchBox label="Search articles" />
          <FilterSelect label="Category" param="category" choices={[['', 'Any category'], ...categories]} />
        </search>
        <List
          from={articles}
          noun="article"
          empty={EMPTY}
          isNarrowed={!!(state || search || category)}
          columns={columnsFor(shop)}
        />
      </Card>
    </Page>
  );
}
