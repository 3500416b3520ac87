import type { ReactNode } from 'react';
import { counted } from '../../formats/words.ts';
import { Card } from '../../ui/card.tsx';
import { Badge, Notice, type Status } from '../../ui/signals.tsx';
import { Table } from '../../ui/table.tsx';
import type { Report } from './operations.ts';
import { fieldLabel, inOwnersWords } from './wording.ts';

const OUTCOMES: Record<Report['sample'][number]['outcome'], Status> = {
  CREATED: { label: 'New', tone: 'good' },
  UPDATED: { label: 'Changed', tone: 'warn' },
  UNCHANGED: { label: 'Same' },
};

function Messages({ of }: { of: string[] }): ReactNode {
  return (
    // The keyboard must be able to scroll a long one.
    <ul className="bullets" tabIndex={of.length > 5 ? 0 : undefined}>
      {[...new Set(of.map(inOwnersWords))].map((text) => (
        <li key={text}>{text}</li>
      ))}
    </ul>
  );
}

export function Mistakes({ report: { mistakes, mistakeCount, saved } }: { report: Report }): ReactNode {
  return (
    <Notice tone="bad">
      <strong>
        {saved > 0
          ? `It stopped after ${counted(saved, 'row')}.`
          : `Nothing is imported until ${mistakeCount === 1 ? 'this is' : `these ${mistakeCount.toLocaleString()} are`} put right.`}
      </strong>
      <Messages of={mistakes.map(({ message }) => message)} />
    </Notice>
  );
}

function Sample({ report: { sample, fields } }: { report: Report }): ReactNode {
  const textOf = (value: unknown): string => [value ?? []].flat().join(', ');
  const isShown = (name: string): boolean =>
    !/^(metadata|createdAt|updatedAt)$/.test(name) && sample.some(({ record }) => textOf(record[name]));
  const rows = sample.map((row, index) => ({ ...row, id: String(index) }));
  return (
    <Card title="The first rows" isFlush>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <div className="sample sideways small" tabIndex={0}>
        <Table
          rows={rows}
          columns={[
            { name: 'Will be', cell: ({ outcome }) => <Badge {...OUTCOMES[outcome]} /> },
            ...fields.flatMap(({ name }) =>
              isShown(name)
                ? {
                    name: fieldLabel(name),
                    cell: ({ record }: (typeof rows)[number]) => <span>{textOf(record[name])}</span>,
                  }
                : [],
            ),
          ]}
        />
      </div>
    </Card>
  );
}

/** What a dry run has found. */
export function Findings({ report }: { report: Report }): ReactNode {
  const { created, updated, unchanged, skipped, notes, mistakeCount, sample } = report;
  const remarks = [...notes, ...skipped.map(({ what, count }) => `Left out ${what}: ${count.toLocaleString()}`)];
  return (
    <div className="stack">
      {mistakeCount > 0 && <Mistakes report={report} />}
      <Card title="What would happen">
        <ul className="tallies">
          {Object.entries({ new: created, changed: updated, 'the same': unchanged }).map(([word, count]) => (
            <li key={word} className={count === 0 ? 'faint' : undefined}>
              <span className="big">{count.toLocaleString()}</span> {word}
            </li>
          ))}
        </ul>
        {updated > 0 && (
          <Notice tone="warn">
            {report.columns.length > 0
              ? 'A row whose number the shop already has replaces what is there now. To add the rows instead, leave that column out.'
              : 'This replaces what an earlier import of the same name brought. To add it instead, rename the file.'}
          </Notice>
        )}
        {remarks.length > 0 && <Messages of={remarks} />}
      </Card>
      {sample.length > 0 && <Sample report={report} />}
    </div>
  );
}
