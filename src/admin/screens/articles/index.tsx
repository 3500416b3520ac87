import './articles.css';
import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { ArticlePage, NewArticle } from './article.tsx';
import { Categories } from './categories.tsx';
import { ArticleList } from './list.tsx';

export default function Articles(): ReactNode {
  return (
    <Switch>
      <Route path="/articles/new" component={NewArticle} />
      <Route path="/articles/categories" component={Categories} />
      <Route path="/articles/:id">{({ id }) => <ArticlePage id={id} />}</Route>
      <Route component={ArticleList} />
    </Switch>
  );
}
