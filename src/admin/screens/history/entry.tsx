import { Disc3, Newspaper, Undo2, Zap } from 'lucide-react';
import type { ReactNode } from 'react';
import { write } from '../../api/requests.ts';
import { useShop } from '../../api/shop.ts';
import { RESTORE } from '../../api/undo.ts';
import { Confirmation } from '../../forms/form-dialog.tsx';
import { ActionButton, tell } from '../../ui/action.tsx';
import { DialogButton } from '../../ui/dialog.tsx';
import { Picture } from '../../ui/picture.tsx';
import { Badge } from '../../ui/signals.tsx';
import { type Difference, differencesOf } from './differences.ts';
import type { Revision } from './operations.ts';

const ALBUM = { noun: 'album', path: '/albums', icon: Disc3 };
const TYPES: Record<string, typeof ALBUM> = {
  Sku: { noun: 'sale', path: '/sales', icon: Zap },
  Article: { noun: 'article', path: '/articles', icon: Newspaper },
};

function WayBack({ revision, differences }: { revision: Revision; differences: Difference[] }): ReactNode {
  const { id, action, next, node, fields } = revision;
  const stock = differences.filter(({ isStock }) => isStock);
  const done = `“${fields.title}” is as it was before${stock.length > 0 ? ', but for its copies' : ''}.`;
  const restore = (): Promise<void> => write(RESTORE, { id }).then(() => tell(done));
  if (action === 'DELETED' && (next || node)) return <Badge label="Brought back" />;
  if (stock.length > 0 && stock.length === differences.length) return null;
  if (!next) return <ActionButton label="Undo" icon={Undo2} action={restore} />;
  return (
    <DialogButton label="Undo…" icon={Undo2}>
      <Confirmation title="Undo the later changes too?" verb="Undo them all" tone="primary" action={restore}>
        “<bdi>{String(fields.title)}</bdi>” has changed since. All of it will be as it was before this change. What it
        is now stays in the history.
      </Confirmation>
    </DialogButton>
  );
}

export function Entry({ revision }: { revision: Revision }): ReactNode {
  const shop = useShop();
  const { type, action, by, node, nodeId, fields, createdAt } = revision;
  const { noun, path, icon } = TYPES[type] ?? ALBUM;
  const differences = action === 'UPDATED' ? differencesOf(revision, shop) : [];
  const title = <bdi>{String(fields.title)}</bdi>;

  return (
    <li className="change">
      <span className="wide-only">
        <Picture url={undefined} icon={icon} />
      </span>
      <div className="stack">
        <p>
          <bdi>{by?.name ?? 'The shop'}</bdi> {action === 'DELETED' ? 'deleted' : 'changed'} the {noun}{' '}
          {node ? (
            <a className="title-link" href={`#${path}/${nodeId}`}>
              {title}
            </a>
          ) : (
            <span className="title-link">{title}</span>
          )}
        </p>
        {differences.map(({ label, values }) => (
          <p key={label} className="small">
            {label}:{' '}
            {values ? (
              <>
                <del dir="auto">{values[0]}</del> → <ins dir="auto">{values[1]}</ins>
              </>
            ) : (
              'changed'
            )}
          </p>
        ))}
        <time className="faint small" dateTime={createdAt}>
          {shop.when(createdAt)}
        </time>
      </div>
      <WayBack revision={revision} differences={differences} />
    </li>
  );
}
