import './card.css';
import { Fragment, type ReactNode } from 'react';

interface CardProps {
  title?: string;
  action?: ReactNode;
  /** For a table or a list, which reaches the edges. */
  isFlush?: boolean;
  children: ReactNode;
}

export function Card({ title, action, isFlush, children }: CardProps): ReactNode {
  return (
    <section className="card" aria-label={title}>
      {title && (
        <header className="row apart">
          <h2>{title}</h2>
          {action}
        </header>
      )}
      {isFlush ? children : <div className="stack">{children}</div>}
    </section>
  );
}

/** Names and their values. One without a value is left out. */
export function Facts({ of }: { of: Record<string, ReactNode> }): ReactNode {
  return (
    <dl className="facts">
      {Object.entries(of).map(
        ([name, value]) =>
          value && (
            <Fragment key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </Fragment>
          ),
      )}
    </dl>
  );
}
