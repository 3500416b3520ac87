import type { ReactNode } from 'react';
import { DELETE_FILE } from '../../api/files.ts';
import { write } from '../../api/requests.ts';
import { FormDialog } from '../../forms/form-dialog.tsx';
import { useForm } from '../../forms/use-form.ts';

export function DeleteDialog({ id, name }: { id: string; name: string }): ReactNode {
  const form = useForm({ saved: {}, parsers: {}, send: () => write(DELETE_FILE, { id }) });
  // The server names the record by its number, which no list shows.
  const [, noun, number = ''] = /used by the (album|sale|article) (.+)\.$/.exec(form.faults.general ?? '') ?? [];
  return (
    <FormDialog title={`Delete “${name}”?`} verb="Delete" tone="danger" form={form}>
      {noun ? (
        <a href={`#/${noun}s/${encodeURIComponent(number)}`}>Open that {noun}</a>
      ) : (
        <p>It cannot be undone. A file that an album, a sale or an article uses is not deleted.</p>
      )}
    </FormDialog>
  );
}
