import { useLayoutEffect } from 'react';
import { store, useStored } from '../browser/stored.ts';

export const THEMES = { device: 'As my device', light: 'Light', dark: 'Dark' };

const KEY = 'theme';

export const setTheme = (theme: string): void => store(KEY, theme);

export function useTheme(): string {
  const theme = useStored<string>(KEY) ?? 'device';
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
  }, [theme]);
  return theme;
}
