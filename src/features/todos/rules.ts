import { z } from 'zod';
import { searchable } from '../../db/fold.ts';
import type { Todo } from '../../db/models.ts';
import { NOTHING, type Visibility } from '../../graphql/viewer.ts';
import type { Subject } from '../../records/changes/log.ts';
import { clearableText, filledText, flag, perLimits } from '../../records/validation.ts';

/** Todos are their owner's alone, even from administrators. */
export const visibleTodos: Visibility<Todo> = (viewer) =>
  viewer.role === 'VISITOR' ? NOTHING : { ownerId: viewer.id };

export const todoChanges: Subject = {
  name: 'TODO',
  type: 'Todo',
  description: 'Todos.',
  visibleTo: visibleTodos,
  scope: ['ownerId'],
  isPersonal: true,
};

export const TODO_DEFAULTS = { description: '', completed: false };

export const todoRules = perLimits(({ maxTitle, maxDescription }) =>
  z.object({ title: filledText(maxTitle), description: clearableText(maxDescription), completed: flag }),
);

export function foldedTodo({ title, description }: Pick<Todo, 'title' | 'description'>): { searchText: string } {
  return { searchText: searchable(title, description) };
}
