import type { ReactNode } from 'react';
import { Button } from '../../ui/button.tsx';
import { CopyButton } from '../../ui/copy.tsx';
import { Dialog, useCloseDialog } from '../../ui/dialog.tsx';

/** For a key or a secret that the server shows only once. */
export function SecretDialog({
  title,
  secret,
  children,
}: {
  title: string;
  secret: string;
  children: ReactNode;
}): ReactNode {
  return (
    <Dialog title={title}>
      <div className="stack">
        <p>{children} Copy it now, because it is shown only this once.</p>
        <code className="secret">{secret}</code>
        <footer className="row">
          <CopyButton label="Copy" text={secret} />
          <Button label="Done" tone="primary" onClick={useCloseDialog()} />
        </footer>
      </div>
    </Dialog>
  );
}
