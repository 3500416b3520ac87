import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { counted } from '../../formats/words.ts';
import { ButtonLink } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { Notice } from '../../ui/signals.tsx';
import { Empty } from '../../ui/states.tsx';
import { Mistakes } from './findings.tsx';
import { KINDS } from './operations.ts';
import type { Ending } from './run.ts';
import { inOwnersWords } from './wording.ts';

export function Outcome({ kind, report, failure = '' }: Ending): ReactNode {
  const { noun, label, path } = KINDS[kind];
  if (!report) return <Notice tone="bad">{inOwnersWords(failure)}</Notice>;
  if (report.mistakeCount > 0) return <Mistakes report={report} />;
  return (
    <Card isFlush>
      <Empty
        icon={CircleCheck}
        title="The import is done"
        text={`It added ${counted(report.created, noun)}, and changed ${report.updated.toLocaleString()}.`}
      >
        <ButtonLink label={`See the ${label.toLowerCase()}`} tone="primary" to={path} />
      </Empty>
    </Card>
  );
}
