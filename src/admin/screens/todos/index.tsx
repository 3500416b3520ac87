import './todos.css';
import { ListTodo } from 'lucide-react';
import type { ReactNode } from 'react';
import { useData } from '../../api/use-data.ts';
import { keyIn, useParams } from '../../browser/place.ts';
import { Card } from '../../ui/card.tsx';
import { choicesOf, Tabs } from '../../ui/filters.tsx';
import { List, usePaging } from '../../ui/list.tsx';
import { Page } from '../../ui/page.tsx';
import { Empty } from '../../ui/states.tsx';
import { NewTodo } from './new-todo.tsx';
import { TODOS } from './operations.ts';
import { TodoItem } from './todo.tsx';

const TABS = {
  '': { label: 'All', completed: undefined },
  open: { label: 'To do', completed: false },
  done: { label: 'Done', completed: true },
};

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
