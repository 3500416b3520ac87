import { Plus } from 'lucide-react';
import { type ReactNode, type SubmitEvent, useState } from 'react';
import { write } from '../../api/requests.ts';
import { act } from '../../ui/action.tsx';
import { Button } from '../../ui/button.tsx';
import { CREATE_TODO } from './operations.ts';

/** It is empty again at once, since a list is typed without waiting. One that is refused comes back. */
export function NewTodo(): ReactNode {
  const [typed, setTyped] = useState('');

  function add(event: SubmitEvent): void {
    event.preventDefault();
    const title = typed.trim();
    if (!title) return;
    setTyped('');
    void act(() =>
      write(CREATE_TODO, { input: { title } }).catch((error) => {
        setTyped((next) => `${title} ${next}`.trim());
        throw error;
      }),
    );
  }

  return (
    <form className="new-todo" onSubmit={add}>
      <input
        className="input"
        aria-label="New todo"
        placeholder="What needs doing?"
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
      <Button type="submit" label="Add" icon={Plus} tone="primary" />
    </form>
  );
}
