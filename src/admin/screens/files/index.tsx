import type { ResultOf } from 'gql.tada';
import { ExternalLink, File as FileIcon, Images, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { upload } from '../../api/files.ts';
import { graphql, PAGE_INFO } from '../../api/graphql.ts';
import { type Shop, useShop } from '../../api/shop.ts';
import { useData } from '../../api/use-data.ts';
import { counted, fileSize } from '../../formats/words.ts';
import { act, tell } from '../../ui/action.tsx';
import { Card } from '../../ui/card.tsx';
import { CopyButton } from '../../ui/copy.tsx';
import { DialogButton } from '../../ui/dialog.tsx';
import { DropZone } from '../../ui/drop-zone.tsx';
import { List, usePaging } from '../../ui/list.tsx';
import { Page } from '../../ui/page.tsx';
import { Pictured } from '../../ui/picture.tsx';
import { Meter } from '../../ui/signals.tsx';
import { Empty } from '../../ui/states.tsx';
import { actionsColumn, type Column } from '../../ui/table.tsx';
import { DeleteDialog } from './delete-dialog.tsx';

const FILES = graphql(
  `query Files($after: String, $before: String) {
    list: files(orderBy: NEWEST, after: $after, before: $before) {
      totalCount pageInfo { ...Page } nodes { id name type size createdAt url thumbnail: url(width: 80) }
    }
  }`,
  [PAGE_INFO],
);

type Stored = ResultOf<typeof FILES>['list']['nodes'][number];

const columnsFor = ({ when }: Shop): Column<Stored>[] => [
  {
    name: 'File',
    cell: ({ name, type, size, thumbnail }) => (
      <Pictured url={type.startsWith('image/') ? thumbnail : undefined} icon={FileIcon} title={name}>
        {fileSize(size)}
      </Pictured>
    ),
  },
  { name: 'Uploaded', look: 'wide-only faint small figure', cell: ({ createdAt }) => when(createdAt) },
  actionsColumn(({ id, name, url }) => (
    <>
      <a
        className="button quiet icon-only"
        href={url}
        target="_blank"
        rel="noreferrer"
        aria-label={`Open ${name}`}
        title={`Open ${name}`}
      >
        <ExternalLink />
      </a>
      <CopyButton label={`Copy the link to ${name}`} isIconOnly tone="quiet" text={new URL(url, location.href).href} />
      <DialogButton label={`Delete ${name}`} icon={Trash2} isIconOnly tone="quiet">
        <DeleteDialog id={id} name={name} />
      </DialogButton>
    </>
  )),
];

export default function Files(): ReactNode {
  const shop = useShop();
  const files = useData(FILES, usePaging());
  const [isBusy, setBusy] = useState(false);

  async function uploadAll(chosen: File[]): Promise<void> {
    setBusy(true);
    await act(async () => {
      for (const file of chosen) await upload(file);
      tell(`Uploaded ${counted(chosen.length, 'file')}.`);
    });
    setBusy(false);
  }

  return (
    <Page title="Files">
      <DropZone
        label="Upload files"
        hint="Drop them here, or choose them. Anybody who has a file's link can open it."
        multiple
        onFiles={uploadAll}
      />
      {isBusy && <Meter label="Uploading" />}
      <Card isFlush>
        <List
          from={files}
          noun="file"
          empty={
            <Empty
              icon={Images}
              title="No files yet"
              text="Covers and other pictures that you add will be listed here."
            />
          }
          columns={columnsFor(shop)}
        />
      </Card>
    </Page>
  );
}
