import { ExternalLink } from 'lucide-react';
import type { ReactNode } from 'react';
import { SERVER } from '../../api/connection.ts';
import { useData } from '../../api/use-data.ts';
import { RecordActions } from '../../forms/record-actions.tsx';
import { Page } from '../../ui/page.tsx';
import { Badge } from '../../ui/signals.tsx';
import { Loaded, NotFound } from '../../ui/states.tsx';
import { ArticleForm } from './article-form.tsx';
import { ARTICLE, type Article, DELETE_ARTICLE } from './operations.ts';
import { STANDINGS, standingOf } from './standing.ts';

const BACK = { label: 'Articles', path: '/articles' };

function Actions({ article }: { article: Article }): ReactNode {
  return (
    <>
      {article.state === 'PUBLISHED' && (
        <a
          className="button"
          href={`${SERVER}blog/content/${encodeURIComponent(article.permalink)}`}
          target="_blank"
          rel="noreferrer"
        >
          <ExternalLink />
          View
        </a>
      )}
      <RecordActions record={article} listPath={BACK.path} deletion={DELETE_ARTICLE} />
    </>
  );
}

export function ArticlePage({ id }: { id: string }): ReactNode {
  return (
    <Loaded from={useData(ARTICLE, { id })}>
      {({ article }) =>
        article ? (
          <Page
            title={article.title}
            back={BACK}
            badge={<Badge {...STANDINGS[standingOf(article)]} />}
            actions={<Actions article={article} />}
          >
            <ArticleForm article={article} />
          </Page>
        ) : (
          <NotFound what="article" isRestorable />
        )
      }
    </Loaded>
  );
}

export function NewArticle(): ReactNode {
  return (
    <Page title="New article" back={BACK}>
      <ArticleForm />
    </Page>
  );
}
