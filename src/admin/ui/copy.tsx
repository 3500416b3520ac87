import { Copy } from 'lucide-react';
import type { ReactNode } from 'react';
import { act, tell } from './action.tsx';
import { Button, type ButtonProps } from './button.tsx';

/** A browser has a clipboard only for a page with TLS, or on its own machine. */
export function CopyButton({ text, ...button }: ButtonProps & { text: string }): ReactNode {
  if (!navigator.clipboard) return null;
  const copy = (): Promise<void> => navigator.clipboard.writeText(text).then(() => tell('Copied.'));
  return <Button icon={Copy} {...button} onClick={() => act(copy)} />;
}
