import type { Store } from '../../graphql/environment.ts';
import type { Settings } from '../settings.ts';

/** A warning may be meant, and a problem cannot be. The text of either ends with its cure. */
export interface Finding {
  verdict: 'ok' | 'warning' | 'problem';
  text: string;
}

export type Check = (store: Store, settings: Settings) => Promise<Finding[]>;

export const ok = (text: string): Finding => ({ verdict: 'ok', text });
export const warning = (text: string): Finding => ({ verdict: 'warning', text });
export const problem = (text: string): Finding => ({ verdict: 'problem', text });

const SHOWN = 5;

export function someOf(names: string[]): string {
  return names.slice(0, SHOWN).join(', ') + (names.length > SHOWN ? ` and ${names.length - SHOWN} more` : '');
}
