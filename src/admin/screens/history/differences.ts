import type { Shop } from '../../api/shop.ts';
import { spelledOut } from '../../formats/words.ts';
import type { Revision } from './operations.ts';

export interface Difference {
  label: string;
  /** Undefined for what cannot be shown on one line. */
  values?: [before: string, after: string];
  /** No undo changes it. */
  isStock: boolean;
}

type Show = (value: string, shop: Shop) => string;

const money: Show = (amount, shop) => shop.money(amount);
const time: Show = (moment, shop) => shop.when(moment);
const plain: Show = (value) => value;

/** The fields that people edit. One without `show` is only named. */
const FIELDS: Record<string, { label?: string; show?: Show }> = {
  title: { show: plain },
  artist: { show: plain },
  price: { show: money },
  year: { show: plain },
  genres: { show: plain },
  description: {},
  cover: {},
  image: { label: 'Picture' },
  albumId: { label: 'Album' },
  salePrice: { show: money },
  listPrice: { label: 'Usual price', show: money },
  initialStock: { label: 'Copies', show: plain },
  perBuyerLimit: { label: 'Limit for each customer', show: plain },
  startsAt: { label: 'Start', show: time },
  endsAt: { label: 'End', show: time },
  payWithin: { label: 'Minutes to check out', show: (seconds) => String(Number(seconds) / 60) },
  content: { label: 'Text' },
  introduction: { label: 'Summary' },
  state: { show: (state) => state.toLowerCase() },
  publishAt: { label: 'Time of publication', show: time },
  categories: { show: plain },
  albumIds: { label: 'Albums' },
  byline: { label: 'Author', show: plain },
  permalink: { label: 'Web address', show: plain },
  featured: { show: (flag) => (flag === 'true' ? 'yes' : 'no') },
};

/** A revision has names and ids where a record has objects. */
function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join(', ');
  return String(Object(value).name ?? Object(value).restId ?? value ?? '');
}

/** What one change did: its revision is the record before it, and the next one, or the record itself, after it. */
export function differencesOf({ fields: before, next, node }: Revision, shop: Shop): Difference[] {
  const after: Record<string, unknown> = next?.fields ?? node ?? before;
  return Object.entries(FIELDS).flatMap(([name, { label = spelledOut(name), show }]) => {
    // A revision has a cover's path without the server's prefix.
    const [was, is] = [before[name], after[name]].map((value) =>
      name === 'cover' ? textOf(value).replace(/^\/.*(?=\/static\/)/, '') : textOf(value),
    );
    if (was === is) return [];
    const shown = (value = ''): string => (value && show?.(value, shop)) || 'nothing';
    return { label, values: show && [shown(was), shown(is)], isStock: name === 'initialStock' };
  });
}
