import './settings.css';
import type { ReactNode } from 'react';
import { useShop } from '../../api/shop.ts';
import { usePath } from '../../browser/place.ts';
import { Tabs } from '../../ui/filters.tsx';
import { Page } from '../../ui/page.tsx';
import { Account } from './account.tsx';
import { ApiKeys } from './api-keys.tsx';
import { Backup } from './backup.tsx';
import { People } from './people.tsx';
import { ShopSettings } from './shop-settings.tsx';
import { Webhooks } from './webhooks.tsx';

const OWN = { path: '/settings/account', label: 'Your account', Content: Account };
const KEYS = { path: '/settings/keys', label: 'API keys', Content: ApiKeys };
const FOR_EDITORS = [OWN, KEYS] as const;
const FOR_ADMINS = [
  { path: '/settings', label: 'Shop', Content: ShopSettings },
  { path: '/settings/people', label: 'People', Content: People },
  KEYS,
  { path: '/settings/webhooks', label: 'Webhooks', Content: Webhooks },
  { path: '/settings/backup', label: 'Backup', Content: Backup },
  OWN,
] as const;

export default function Settings(): ReactNode {
  const parts = useShop().isAdmin ? FOR_ADMINS : FOR_EDITORS;
  const [here] = usePath();
  const { path, Content } = parts.find((part) => part.path === here) ?? parts[0];
  return (
    <Page title="Settings">
      <Tabs label="Settings" choices={parts.map((part) => [part.path, part.label])} current={path} placeOf={String} />
      <div className="settings stack">
        <Content />
      </div>
    </Page>
  );
}
