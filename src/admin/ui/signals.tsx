import './signals.css';
import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

const ICONS = { good: CircleCheck, warn: TriangleAlert, bad: CircleAlert, info: Info };

export type Tone = keyof typeof ICONS;

export interface Status {
  label: string;
  tone?: Tone;
}

export function Badge({ label, tone }: Status): ReactNode {
  return <span className={`badge ${tone ?? ''}`}>{label}</span>;
}

export function Notice({ tone, action, children }: { tone: Tone; action?: ReactNode; children: ReactNode }): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div className={`notice ${tone}`} role={tone === 'bad' ? 'alert' : undefined}>
      <Icon />
      <div>{children}</div>
      {action}
    </div>
  );
}

/** Without a value, it shows only that something is going on. */
export function Meter({ label, value, max }: { label: string; value?: number; max?: number }): ReactNode {
  return <progress className="meter" aria-label={label} value={value} max={max || 1} />;
}
