import './controls.css';
import './filters.css';
import { Search } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { go, placeWith, useParams } from '../browser/place.ts';
import { usePause } from '../browser/use-settled.ts';

// Each of these keeps its choice in the URL.

export function SearchBox({ label }: { label: string }): ReactNode {
  const { search = '' } = useParams();
  const [typed, setTyped] = useState<string>();
  usePause(typed, (text) => {
    go(placeWith({ search: text }), { replace: true });
    setTyped(undefined);
  });
  return (
    <div className="prefixed">
      <Search />
      <input
        className="input"
        type="search"
        aria-label={label}
        placeholder={label}
        maxLength={200}
        value={typed ?? search}
        onChange={(event) => setTyped(event.target.value)}
      />
    </div>
  );
}

/** Its labels by their values. An object would put the names that are numbers first. */
export type Choices = [value: string, label: string][];

export function Options({ of }: { of: Choices }): ReactNode {
  return of.map(([value, label]) => (
    <option key={value} value={value}>
      {label}
    </option>
  ));
}

export const choicesOf = (table: Record<string, { label: string }>): Choices =>
  Object.entries(table).map(([value, { label }]) => [value, label]);

export function FilterSelect({ label, param, choices }: { label: string; param: string; choices: Choices }): ReactNode {
  return (
    <select
      className="input"
      aria-label={label}
      value={useParams()[param] ?? ''}
      onChange={(event) => go(placeWith({ [param]: event.target.value }), { replace: true })}
    >
      <Options of={choices} />
    </select>
  );
}

interface TabsProps {
  label: string;
  choices: Choices;
  current: string | undefined;
  placeOf?(value: string): string;
}

export function Tabs({ label, choices, current = '', placeOf = (show) => placeWith({ show }) }: TabsProps): ReactNode {
  const bar = useRef<HTMLElement>(null);
  // On a phone the chosen one may be out of sight.
  useEffect(() => {
    const chosen = bar.current?.querySelector<HTMLElement>('[aria-current]');
    if (chosen) bar.current?.scrollTo(chosen.offsetLeft - bar.current.clientWidth / 2, 0);
  }, []);
  return (
    <nav className="tabs" aria-label={label} ref={bar}>
      {choices.map(([value, name]) => (
        <a key={value} href={`#${placeOf(value)}`} aria-current={value === current ? 'page' : undefined}>
          {name}
        </a>
      ))}
    </nav>
  );
}
