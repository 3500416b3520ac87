import { History, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Deletion, deleteAll } from '../api/undo.ts';
import { go, lastPlaceAt } from '../browser/place.ts';
import { ActionButton, tell } from '../ui/action.tsx';
import { ButtonLink } from '../ui/button.tsx';

interface RecordProps {
  record: { id: string; title: string };
  listPath: string;
  deletion: Deletion;
  /** What else to say once it is deleted. */
  note?: string;
}

/** For a record that has a history. Deleting it asks no question, since Undo is offered at once. */
export function RecordActions({ record: { id, title }, listPath, deletion, note = '' }: RecordProps): ReactNode {
  async function remove(): Promise<void> {
    const here = location.hash;
    const undo = await deleteAll(deletion, [id]);
    if (location.hash === here) go(lastPlaceAt(listPath), { replace: true });
    tell(`Deleted “${title}”. ${note}`, undo);
  }
  return (
    <>
      <ButtonLink label="Changes" icon={History} to={`/history?record=${id}`} />
      <ActionButton label="Delete" icon={Trash2} action={remove} />
    </>
  );
}
