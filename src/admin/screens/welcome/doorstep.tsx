import './doorstep.css';
import { type ReactNode, useEffect } from 'react';
import { signOut } from '../../api/session.ts';
import { Button } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';

/** The page for whoever is not inside yet. */
export function Doorstep({ title, children }: { title: string; children: ReactNode }): ReactNode {
  useEffect(() => {
    document.title = title;
  }, [title]);
  return (
    <main className="doorstep stack">
      <h1 dir="auto">{title}</h1>
      <Card>{children}</Card>
    </main>
  );
}

export function NotStaff({ shopName, userName }: { shopName: string; userName: string }): ReactNode {
  return (
    <Doorstep title={shopName}>
      <p>
        You are signed in as <bdi>{userName}</bdi>, a customer. These pages are for those who run the shop. An
        administrator can make you an editor.
      </p>
      <Button label="Sign out" onClick={signOut} />
    </Doorstep>
  );
}
