import './states.css';
import { type LucideIcon, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { inWords } from '../api/failures.ts';
import { type Loading, refreshAll } from '../api/use-data.ts';
import { ActionButton } from './action.tsx';
import { ButtonLink } from './button.tsx';
import { Card } from './card.tsx';
import { Page } from './page.tsx';
import { Notice } from './signals.tsx';

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  text?: string;
  children?: ReactNode;
}

export function Empty({ icon: Icon, title, text, children }: EmptyProps): ReactNode {
  return (
    <div className="empty">
      <Icon />
      <strong>{title}</strong>
      {text && <p>{text}</p>}
      {children && <div className="row">{children}</div>}
    </div>
  );
}

export function Waiting(): ReactNode {
  return (
    <div className="loading" role="progressbar" aria-label="Loading">
      <div />
      <div />
      <div />
    </div>
  );
}

/** What was read stays in sight if reading it again fails. */
export function Loaded<Data>({
  from: { data, error },
  children,
}: {
  from: Loading<Data>;
  children(data: Data): ReactNode;
}): ReactNode {
  return (
    <>
      {error && (
        <Notice tone="bad" action={<ActionButton label="Try again" action={refreshAll} />}>
          {inWords(error)}
        </Notice>
      )}
      {data ? children(data) : !error && <Waiting />}
    </>
  );
}

export function NotFound({
  what = 'page',
  isRestorable = false,
}: {
  what?: string;
  isRestorable?: boolean;
}): ReactNode {
  return (
    <Page title="Not found">
      <Card>
        <Empty
          icon={SearchX}
          title={`There is no such ${what}`}
          text={isRestorable ? 'If it was deleted in the last 30 days, the history can bring it back.' : undefined}
        >
          {isRestorable ? (
            <ButtonLink label="See what was deleted" to="/history?show=DELETED" />
          ) : (
            <ButtonLink label="Go to Today" to="/" />
          )}
        </Empty>
      </Card>
    </Page>
  );
}
