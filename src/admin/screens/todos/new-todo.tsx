import { Plus } from 'lucide-react';
import { type ReactNode, type SubmitEvent, useState } from 'react';
import { write } from '../../api/requests.ts';
import { act } from '../../ui/action.tsx';
import { Button } from '../../ui/button.tsx';
import { Notice } from '../../ui/signals.tsx';
import { CREATE_TODO } from './operations.ts';

/** It is empty again at once, since a list is typed without waiting. What was not added stays in sight. */
export function NewTodo(): ReactNode {
  const [typed, setTyped] = useState('');
  const [failed, setFailed] = useState<string[]>([]);

  const add = (title: string): Promise<void> =>
    act(() =>
      write(CREATE_TODO, { input: { title } }).catch((error) => {
        setFailed((titles) => [...titles, title]);
        throw error;
      }),
    );

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    if (typed.trim()) void add(typed.trim());
    setTyped('');
  }

  function retry(): void {
    setFailed([]);
    for (const title of failed) void add(title);
  }

  return (
    <>
      <form className="new-todo" onSubmit={submit}>
        <input
          className="input"
          aria-label="New todo"
          placeholder="What needs doing?"
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
        <Button type="submit" label="Add" icon={Plus} tone="primary" />
      </form>
      {failed.length > 0 && (
        <Notice tone="bad" action={<Button label="Add again" onClick={retry} />}>
          {['Not added:', ...failed].join('\n')}
        </Notice>
      )}
    </>
  );
}
