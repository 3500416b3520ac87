import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { Notice } from '../../ui/signals.tsx';

const LATE = graphql('query LateBackup { backups { isOverdue } }');

export function LateBackup(): ReactNode {
  if (!useData(LATE, {}, { isCostly: true }).data?.backups.isOverdue) return null;
  return (
    <Notice tone="bad">
      The shop's automatic backups are failing. <a href="#/settings/backup">See the last good one</a>.
    </Notice>
  );
}
