import './todos.css';
import { ListTodo, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { write } from '../../api/requests.ts';
import { useData } from '../../api/use-data.ts';
import { keyIn, useParams } from '../../browser/place.ts';
import { Field } from '../../forms/field.tsx';
import { Form, SubmitButton } from '../../forms/form.tsx';
import { trimmed } from '../../forms/parsers.ts';
import { useForm } from '../../forms/use-form.ts';
import { Card } from '../../ui/card.tsx';
import { choicesOf, Tabs } from '../../ui/filters.tsx';
import { List, usePaging } from '../../ui/list.tsx';
import { Page } from '../../ui/page.tsx';
import { Empty } from '../../ui/states.tsx';
import { CREATE_TODO, TODOS } from './operations.ts';
import { TodoItem } from './todo.tsx';

const TABS = {
  '': { label: 'All', completed: undefined },
  open: { label: 'To do', completed: false },
  done: { label: 'Done', completed: true },
};

function NewTodo(): ReactNode {
  const form = useForm({
    saved: { title: '' },
    parsers: { title: trimmed },
    send: (input) => write(CREATE_TODO, { input }),
  });
  const bind = form.field('title');
  return (
    <Form form={form}>
      <div className="new-todo">
        <Field label="The todo" bind={bind} isUnlabelled>
          {(control) => (
            <input
              className="input"
              aria-label="New todo"
              placeholder="What needs doing?"
              {...control}
              value={bind.value}
              readOnly={form.isBusy}
              onChange={(event) => bind.onChange(event.target.value)}
            />
          )}
        </Field>
        <SubmitButton form={form} label="Add" icon={Plus} />
      </div>
    </Form>
  );
}

export default function Todos(): ReactNode {
  const show = keyIn(TABS, useParams().show) ?? '';
  const todos = useData(TODOS, { filter: { completed: TABS[show].completed }, ...usePaging() });
  return (
    <Page title="Todos">
      <NewTodo />
      <Card isFlush>
        <Tabs label="Which todos" choices={choicesOf(TABS)} current={show} />
        <List
          from={todos}
          noun="todo"
          empty={
            <Empty
              icon={ListTodo}
              title="Nothing here"
              text="This list is your own. Nobody else sees it on their pages."
            />
          }
          columns={(rows) => (
            <ul>
              {rows.map((todo) => (
                <TodoItem key={todo.id} todo={todo} />
              ))}
            </ul>
          )}
        />
      </Card>
    </Page>
  );
}
