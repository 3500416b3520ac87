import { nextRestId } from '../../db/counters.ts';
import type { Client, Todo } from '../../db/models.ts';
import type { Store } from '../../graphql/environment.ts';
import type { Account } from '../../graphql/viewer.ts';
import { logCreated, logDeleted, logUpdated } from '../../records/changes/log.ts';
import { type HandOver, moveAll } from '../../records/hand-over.ts';
import { requireRoom } from '../../records/quotas.ts';
import { type Input, validate, validateChanges, withDefaults } from '../../records/validation.ts';
import { createdNow, requireTarget, revisedNow, type Target } from '../../records/versions.ts';
import { actingUser } from '../accounts/acting-user.ts';
import { foldedTodo, TODO_DEFAULTS, todoChanges, todoRules, visibleTodos } from './rules.ts';

type TodoInput = Input<ReturnType<typeof todoRules>>;

async function targetTodo(tx: Client, owner: Account, target: Target): Promise<Todo> {
  return requireTarget(
    await tx.todo.findFirst({ where: { ...visibleTodos(owner), restId: target.restId } }),
    'todo',
    target,
  );
}

export function createTodo({ db, limits, now }: Store, owner: Account, input: TodoInput): Promise<Todo> {
  return db.write(async (tx) => {
    const values = validate(todoRules(limits), withDefaults(input, TODO_DEFAULTS));
    const { id: ownerId } = await actingUser(tx, owner);
    const quota = { limit: limits.maxTodos, records: 'todos', setting: 'GIMLET_MAX_TODOS' };
    await requireRoom(owner, quota, () => tx.todo.count({ where: { ownerId } }));
    const data = {
      ...values,
      ...foldedTodo(values),
      ownerId,
      restId: await nextRestId(tx, 'Todo'),
      ...createdNow(now()),
    };
    return logCreated(tx, todoChanges, now(), await tx.todo.create({ data }));
  });
}

export function updateTodo(
  { db, limits, now }: Store,
  owner: Account,
  target: Target,
  input: TodoInput,
): Promise<Todo> {
  return db.write(async (tx) => {
    const before = await targetTodo(tx, owner, target);
    const changes = validateChanges(todoRules(limits), input);
    const data = { ...changes, ...foldedTodo({ ...before, ...changes }), ...revisedNow(now()) };
    return logUpdated(tx, todoChanges, now(), before, await tx.todo.update({ where: { id: before.id }, data }));
  });
}

export function deleteTodo({ db, now }: Store, owner: Account, target: Target): Promise<Todo> {
  return db.write(async (tx) => {
    const { id } = await targetTodo(tx, owner, target);
    return logDeleted(tx, todoChanges, now(), await tx.todo.delete({ where: { id } }));
  });
}

/** A deleted user's todos go too. */
export const handOverTodos: HandOver = async (tx, now, from, to) => {
  if (to === null) return;
  await moveAll(tx, todoChanges, now, tx.todo, {
    find: (page) =>
      tx.todo.findMany({ ...page, where: { ownerId: from }, select: { id: true, restId: true, ownerId: true } }),
    to: { ownerId: to },
  });
};
