import '../ui/overlays.css';
import * as Menu from '@radix-ui/react-dropdown-menu';
import { Check, ChevronsUpDown, LogOut } from 'lucide-react';
import type { ReactNode } from 'react';
import { signOut } from '../api/session.ts';
import { useShop } from '../api/shop.ts';
import { setTheme, THEMES, useTheme } from './theme.ts';

export function AccountMenu(): ReactNode {
  const { viewer, isAdmin, isOpen } = useShop();
  const theme = useTheme();
  // A modal menu writes a style element, which the page's policy forbids.
  return (
    <Menu.Root modal={false}>
      <Menu.Trigger className="account">
        <span className="initial" aria-hidden>
          {[...viewer.name][0]?.toUpperCase()}
        </span>
        <span className="who">
          <bdi>{viewer.name}</bdi>
          <span className="faint small">{isOpen ? 'Not signed in' : isAdmin ? 'Administrator' : 'Editor'}</span>
        </span>
        <ChevronsUpDown className="faint" />
      </Menu.Trigger>
      <Menu.Content className="menu" side="top" align="start" sideOffset={6}>
        <Menu.RadioGroup aria-label="Colours" value={theme} onValueChange={setTheme}>
          {Object.entries(THEMES).map(([value, label]) => (
            <Menu.RadioItem key={value} value={value}>
              {label}
              <Menu.ItemIndicator className="chosen">
                <Check />
              </Menu.ItemIndicator>
            </Menu.RadioItem>
          ))}
        </Menu.RadioGroup>
        {!isOpen && (
          <>
            <Menu.Separator />
            <Menu.Item onSelect={signOut}>
              <LogOut />
              Sign out
            </Menu.Item>
          </>
        )}
      </Menu.Content>
    </Menu.Root>
  );
}
