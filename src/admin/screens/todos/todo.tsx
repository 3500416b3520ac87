import { Pencil, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { write } from '../../api/requests.ts';
import { FormDialog } from '../../forms/form-dialog.tsx';
import { TextArea, TextField } from '../../forms/inputs.tsx';
import { text, trimmed } from '../../forms/parsers.ts';
import { useForm } from '../../forms/use-form.ts';
import { ActionButton, act, tell } from '../../ui/action.tsx';
import { DialogButton } from '../../ui/dialog.tsx';
import { CREATE_TODO, DELETE_TODO, type Todo, UPDATE_TODO } from './operations.ts';

function EditDialog({ todo: { id, version, title, description } }: { todo: Todo }): ReactNode {
  const form = useForm({
    saved: { title, description },
    parsers: { title: trimmed, description: text },
    send: (_, input) => write(UPDATE_TODO, { id, version, input }),
  });
  return (
    <FormDialog title="Edit the todo" verb="Save" form={form}>
      <TextField label="Title" bind={form.field('title')} />
      <TextArea label="Notes" bind={form.field('description')} />
    </FormDialog>
  );
}

export function TodoItem({ todo }: { todo: Todo }): ReactNode {
  const { id, title, description, completed } = todo;
  const [sending, setSending] = useState<boolean>();

  async function tick(isDone: boolean): Promise<void> {
    setSending(isDone);
    await act(() => write(UPDATE_TODO, { id, input: { completed: isDone } }));
    setSending(undefined);
  }

  /** A todo has no history, so Undo writes it anew. */
  async function remove(): Promise<void> {
    await write(DELETE_TODO, { id });
    tell(`Deleted “${title}”.`, () => write(CREATE_TODO, { input: { title, description, completed } }));
  }

  return (
    <li className="todo">
      <label className="choice">
        <input type="checkbox" checked={sending ?? completed} onChange={(event) => tick(event.target.checked)} />
        <span dir="auto">
          {title}
          {description && <span className="faint small">{description}</span>}
        </span>
      </label>
      <DialogButton label={`Edit ${title}`} icon={Pencil} isIconOnly tone="quiet">
        <EditDialog todo={todo} />
      </DialogButton>
      <ActionButton label={`Delete ${title}`} icon={Trash2} isIconOnly tone="quiet" action={remove} />
    </li>
  );
}
