import {
  Disc3,
  History,
  House,
  Images,
  ListTodo,
  type LucideIcon,
  Newspaper,
  Package,
  Settings,
  Upload,
  Zap,
} from 'lucide-react';
import type { ComponentType } from 'react';
import Today from '../screens/today/index.tsx';
import { onDemand } from './on-demand.tsx';

export interface Screen {
  path: string;
  label: string;
  icon: LucideIcon;
  Content: ComponentType;
  /** This only spares an editor the refusals. The server decides. */
  isForAdmins?: boolean;
}

/** In the order of the menu. All but the first are fetched when they are opened. */
const SCREENS: Screen[] = [
  { path: '/', label: 'Today', icon: House, Content: Today },
  {
    path: '/orders',
    label: 'Orders',
    icon: Package,
    isForAdmins: true,
    Content: onDemand(() => import('../screens/orders/index.tsx')),
  },
  { path: '/albums', label: 'Albums', icon: Disc3, Content: onDemand(() => import('../screens/albums/index.tsx')) },
  { path: '/sales', label: 'Sales', icon: Zap, Content: onDemand(() => import('../screens/sales/index.tsx')) },
  {
    path: '/articles',
    label: 'Articles',
    icon: Newspaper,
    Content: onDemand(() => import('../screens/articles/index.tsx')),
  },
  { path: '/todos', label: 'Todos', icon: ListTodo, Content: onDemand(() => import('../screens/todos/index.tsx')) },
  { path: '/files', label: 'Files', icon: Images, Content: onDemand(() => import('../screens/files/index.tsx')) },
  { path: '/import', label: 'Import', icon: Upload, Content: onDemand(() => import('../screens/import/index.tsx')) },
  {
    path: '/history',
    label: 'History',
    icon: History,
    Content: onDemand(() => import('../screens/history/index.tsx')),
  },
  {
    path: '/settings',
    label: 'Settings',
    icon: Settings,
    Content: onDemand(() => import('../screens/settings/index.tsx')),
  },
];

export const screensFor = (isAdmin: boolean): Screen[] => SCREENS.filter(({ isForAdmins }) => isAdmin || !isForAdmins);

export const screenAt = (path: string): Screen | undefined =>
  SCREENS.find((screen) => screen.path === `/${path.split('/')[1] ?? ''}`);
