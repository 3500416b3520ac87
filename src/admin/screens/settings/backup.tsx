import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { download } from '../../api/files.ts';
import { graphql } from '../../api/graphql.ts';
import { useShop } from '../../api/shop.ts';
import { useData } from '../../api/use-data.ts';
import { formatTime } from '../../formats/time.ts';
import { counted } from '../../formats/words.ts';
import { ActionButton, tell } from '../../ui/action.tsx';
import { Card } from '../../ui/card.tsx';
import { Notice } from '../../ui/signals.tsx';
import { Loaded } from '../../ui/states.tsx';

const BACKUPS = graphql('query Backups { backups { lastSuccessAt every keep isOverdue } }');

const UNITS = Object.entries({ day: 86_400, hour: 3600, minute: 60 });

const start = (): Promise<void> =>
  download('backup').then(() => tell('The backup is being made. Your browser saves it when it is ready.'));

function periodOf(seconds: number): string {
  const [unit, length] = UNITS.find(([, length]) => seconds % length === 0) ?? ['second', 1];
  return seconds === length ? unit : counted(seconds / length, unit);
}

function OnTheServer(): ReactNode {
  const { timeZone } = useShop();
  return (
    <Card title="Automatic backups">
      <Loaded from={useData(BACKUPS, {})}>
        {({ backups: { lastSuccessAt, every, keep, isOverdue } }) => (
          <>
            <Notice tone={isOverdue ? 'bad' : !every ? 'warn' : lastSuccessAt ? 'good' : 'info'}>
              {isOverdue && 'Backups are failing. '}
              {!every && 'The server makes no backups by itself. '}
              {lastSuccessAt
                ? `Last good backup: ${formatTime(lastSuccessAt, timeZone)}.`
                : every && 'None has been made yet.'}
            </Notice>
            <p className="faint">
              {every && `The server makes one every ${periodOf(every)}, checks it, and keeps the last ${keep}. `}
              {!every && (
                <>
                  Whoever runs the server can turn them on, with <code>GIMLET_BACKUP_TO</code>.
                </>
              )}
              {isOverdue && (
                <>
                  Ask whoever runs the server to run <code>gimlet doctor</code>.
                </>
              )}
            </p>
          </>
        )}
      </Loaded>
    </Card>
  );
}

function OwnCopy(): ReactNode {
  return (
    <Card title="Your own copy">
      <p>
        One file with the whole shop in it: albums, orders, articles, accounts and pictures. The shop stays open while
        it is made.
      </p>
      <p className="faint">
        It holds your customers' addresses, so keep it somewhere safe. Whoever runs the server can bring the shop back
        from it, with <code>gimlet restore</code>. If its name ends in “incomplete”, show it to them.
      </p>
      <div className="row">
        <ActionButton label="Download a backup" icon={Download} tone="primary" action={start} />
      </div>
    </Card>
  );
}

export function Backup(): ReactNode {
  return (
    <>
      <OnTheServer />
      <OwnCopy />
    </>
  );
}
