import './import.css';
import { FileSpreadsheet } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { keyIn, useParams } from '../../browser/place.ts';
import { fileSize } from '../../formats/words.ts';
import { DropZone } from '../../ui/drop-zone.tsx';
import { choicesOf, Tabs } from '../../ui/filters.tsx';
import { Page } from '../../ui/page.tsx';
import { KINDS } from './operations.ts';
import { Review } from './review.tsx';

export default function Import(): ReactNode {
  const kind = keyIn(KINDS, useParams().show) ?? 'albums';
  const [{ file, turn }, setChosen] = useState<{ file?: File; turn: number }>({ turn: 0 });
  const hint = file
    ? `${fileSize(file.size)}. Drop another file here to replace it.`
    : `${KINDS[kind].from}. You see what would happen before anything is saved.`;

  return (
    <Page title="Import">
      <Tabs label="What to import" choices={choicesOf(KINDS)} current={kind} />
      <DropZone
        label={file?.name ?? 'Drop a file here, or choose one'}
        hint={hint}
        onFiles={([chosen]) => setChosen({ file: chosen, turn: turn + 1 })}
      >
        {file && <FileSpreadsheet />}
      </DropZone>
      {file && <Review key={`${kind} ${turn}`} kind={kind} file={file} />}
    </Page>
  );
}
