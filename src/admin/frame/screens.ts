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
import { type ComponentType, lazy } from 'react';
import Today from '../screens/today/index.tsx';

export interface Screen {
  path: string;
  label: string;
  icon: LucideIcon;
  Content: ComponentType;
  /** This only spares an editor the refusals. The server decides. */
  isForAdmins?: boolean;
}

/** In the order of the menu. All but the first are fetched when they are opened. */
export const SCREENS: Screen[] = [
  { path: '/', label: 'Today', icon: House, Content: Today },
  {
    path: '/orders',
    label: 'Orders',
    icon: Package,
    isForAdmins: true,
    Content: lazy(() => import('../screens/orders/index.tsx')),
  },
  { path: '/albums', label: 'Albums', icon: Disc3, Content: lazy(() => import('../screens/albums/index.tsx')) },
  { path: '/sales', label: 'Sales', icon: Zap, Content: lazy(() => import('../screens/sales/index.tsx')) },
  {
    path: '/articles',
    label: 'Articles',
    icon: Newspaper,
    Content: lazy(() => import('../screens/articles/index.tsx')),
  },
  { path: '/todos', label: 'Todos', icon: ListTodo, Content: lazy(() => import('../screens/todos/index.tsx')) },
  { path: '/files', label: 'Files', icon: Images, Content: lazy(() => import('../screens/files/index.tsx')) },
  { path: '/import', label: 'Import', icon: Upload, Content: lazy(() => import('../screens/import/index.tsx')) },
  { path: '/history', label: 'History', icon: History, Content: lazy(() => import('../screens/history/index.tsx')) },
  {
    path: '/settings',
    label: 'Settings',
    icon: Settings,
    Content: lazy(() => import('../screens/settings/index.tsx')),
  },
];

export const screensFor = (isAdmin: boolean): Screen[] => SCREENS.filter(({ isForAdmins }) => isAdmin || !isForAdmins);

export const screenAt = (path: string): Screen | undefined =>
  SCREENS.find((screen) => screen.path === `/${path.split('/')[1] ?? ''}`);
