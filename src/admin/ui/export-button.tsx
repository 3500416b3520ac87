import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { download } from '../api/files.ts';
import { ActionButton } from './action.tsx';

export function ExportButton({ kind }: { kind: Parameters<typeof download>[0] }): ReactNode {
  return (
    <ActionButton
      label="Export"
      title={`Save all of them as a spreadsheet (CSV)${kind === 'orders' ? ', with a row for each item' : ''}`}
      icon={Download}
      action={() => download(kind)}
    />
  );
}
