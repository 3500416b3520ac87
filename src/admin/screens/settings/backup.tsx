import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { download } from '../../api/files.ts';
import { ActionButton, tell } from '../../ui/action.tsx';
import { Card } from '../../ui/card.tsx';

const start = (): Promise<void> =>
  download('backup').then(() => tell('The backup is being made. Your browser saves it when it is ready.'));

export function Backup(): ReactNode {
  return (
    <Card title="Backup">
      <p>
        One file with the whole shop in it: albums, orders, articles, accounts and pictures. The shop stays open while
        it is made.
      </p>
      <p className="faint">
        It holds your customers' addresses, so keep it somewhere safe. Whoever runs the server can bring the shop back
        from it, with <code>npx gimlet restore</code>. If its name ends in “incomplete”, show it to them.
      </p>
      <div className="row">
        <ActionButton label="Download a backup" icon={Download} tone="primary" action={start} />
      </div>
    </Card>
  );
}
