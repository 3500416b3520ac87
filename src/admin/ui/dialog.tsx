import './overlays.css';
import * as Radix from '@radix-ui/react-dialog';
import { X } from 'lucide-react';
import { createContext, type ReactNode, use, useState } from 'react';
import { Button, type ButtonProps } from './button.tsx';
import { focusHeading } from './page.tsx';

const Closing = createContext(() => {});

export const useCloseDialog = (): (() => void) => use(Closing);

/** Its child is a `Dialog`, which starts afresh each time that it opens. */
export function DialogButton({ children, ...button }: ButtonProps & { children: ReactNode }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <Radix.Root open={isOpen} onOpenChange={setOpen}>
      <Radix.Trigger asChild>
        <Button {...button} />
      </Radix.Trigger>
      {isOpen && <Closing value={() => setOpen(false)}>{children}</Closing>}
    </Radix.Root>
  );
}

function focusFirstField(event: Event): void {
  const field =
    event.target instanceof Element &&
    event.target.querySelector<HTMLElement>('input:not([type=radio], [type=checkbox])');
  if (!field) return;
  event.preventDefault();
  field.focus();
}

/** The button that opened it may be gone by now. */
function keepFocusOnPage(): void {
  setTimeout(() => document.activeElement === document.body && focusHeading());
}

export function Dialog({
  title,
  isDrawer,
  isBusy,
  children,
}: {
  title: string;
  isDrawer?: boolean;
  /** It cannot be closed then, which would look like calling its work off. */
  isBusy?: boolean;
  children: ReactNode;
}): ReactNode {
  return (
    <Radix.Portal>
      {/* Radix's own overlay writes a style element, which the page's policy forbids. */}
      <div className="backdrop">
        <Radix.Content
          className={isDrawer ? 'dialog drawer' : 'dialog'}
          aria-describedby={undefined}
          onOpenAutoFocus={focusFirstField}
          onCloseAutoFocus={keepFocusOnPage}
          onEscapeKeyDown={(event) => isBusy && event.preventDefault()}
          // A stray click must not cost what was typed.
          onInteractOutside={(event) => isDrawer || event.preventDefault()}
        >
          <header>
            <Radix.Title>{title}</Radix.Title>
            <Radix.Close asChild>
              <Button label="Close" icon={X} isIconOnly tone="quiet" disabled={isBusy} />
            </Radix.Close>
          </header>
          {children}
        </Radix.Content>
      </div>
    </Radix.Portal>
  );
}
