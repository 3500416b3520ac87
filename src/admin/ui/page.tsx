import './page.css';
import { ChevronLeft } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { useShop } from '../api/shop.ts';
import { lastPlaceAt } from '../browser/place.ts';

interface PageProps {
  title: string;
  back?: { label: string; path: string };
  badge?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export const focusHeading = (): void => document.querySelector('h1')?.focus({ preventScroll: true });

export function Page({ title, back, badge, actions, children }: PageProps): ReactNode {
  const { name } = useShop();
  useEffect(() => {
    document.title = `${title} · ${name}`;
  }, [title, name]);
  // So that a screen reader names the new screen, and Tab goes on from its start.
  useEffect(focusHeading, []);

  return (
    <div className="page stack">
      <header className="screen-only">
        <div>
          {back && (
            <a className="back" href={`#${lastPlaceAt(back.path)}`}>
              <ChevronLeft />
              {back.label}
            </a>
          )}
          <div className="row">
            <h1 tabIndex={-1} dir="auto">
              {title}
            </h1>
            {badge}
          </div>
        </div>
        {actions && <div className="row">{actions}</div>}
      </header>
      {children}
    </div>
  );
}
