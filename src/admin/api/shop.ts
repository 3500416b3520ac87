import type { ResultOf } from 'gql.tada';
import { createContext, use } from 'react';
import { formatMoney } from '../formats/money.ts';
import { formatTime } from '../formats/time.ts';
import type { START } from './entry-operations.ts';

type Start = ResultOf<typeof START>;

/** The shop, and who is at its pages. */
export interface Shop extends Readonly<Start['shop']> {
  viewer: NonNullable<Start['viewer']>;
  isAdmin: boolean;
  /** Nobody has signed in, and the server takes this browser for its owner. */
  isOpen: boolean;
  money(amount: string, currency?: string): string;
  when(time: string): string;
}

export const ShopContext = createContext<Shop | undefined>(undefined);

export function shopFor(viewer: Shop['viewer'], shop: Start['shop'], isOpen: boolean): Shop {
  return {
    ...shop,
    viewer,
    isOpen,
    isAdmin: viewer.role === 'ADMIN',
    money: (amount, currency = shop.currency) => formatMoney(amount, currency),
    when: (time) => formatTime(time, shop.timeZone),
  };
}

export function useShop(): Shop {
  const shop = use(ShopContext);
  if (!shop) throw new Error('A screen was shown before the shop was known.');
  return shop;
}
