import type { ObjectRef } from '@pothos/core';
import { type BuilderTypes, builder } from './builder.ts';
import type { Connection } from './connection.ts';
import { encodeId } from './ids.ts';
import { erased, type NodeType, restIdOf, type StoredRow } from './node.ts';
import { messageFor, USER_ERROR_CODES, type UserError, UserErrors } from './user-errors.ts';

export interface Payload<Value> {
  value: Value | null;
  userErrors: UserError[];
}

/** Turns a write's refusal into data. Any other failure stays a top-level error. */
export async function payloadOf<Value>(write: Promise<Value>): Promise<Payload<Value>> {
  try {
    return { value: await write, userErrors: [] };
  } catch (error) {
    if (error instanceof UserErrors) return { value: null, userErrors: error.list };
    throw error;
  }
}

const UserErrorCodeEnum = builder.enumType('UserErrorCode', {
  description: 'Why a mutation was refused.',
  values: USER_ERROR_CODES,
});

const UserErrorType = builder.objectRef<UserError>('UserError').implement({
  description: 'A failure that the caller can mend. Nothing was saved.',
  fields: (t) => ({
    code: t.expose('code', { type: UserErrorCodeEnum, description: 'The kind of failure.' }),
    field: t.exposeStringList('field', {
      nullable: true,
      description: 'The path to the argument at fault, such as `["input", "title"]`.',
    }),
    message: t.string({
      description: 'The cause, in English.',
      resolve: (error, _, { caller }) => messageFor(error, caller.inputNames),
    }),
    remaining: t.exposeInt('remaining', {
      nullable: true,
      description: 'How many units are still to be had, where that is the cause.',
    }),
    startsAt: t.expose('startsAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When the sale opens, where that is the cause.',
    }),
    price: t.expose('price', {
      type: 'Money',
      nullable: true,
      description: 'The present unit price or total, where that is the cause.',
    }),
  }),
});

export type PayloadRef<Value> = ObjectRef<BuilderTypes, Payload<Value>>;

/** A mutation's result type with only `userErrors`, for the caller to add its own fields to. */
export function payloadType<Value>(name: string, description: string): PayloadRef<Value> {
  const ref = builder.objectRef<Payload<Value>>(name);
  builder.objectType(ref, {
    description,
    fields: (t) => ({
      userErrors: t.field({
        type: [UserErrorType],
        extensions: { listSize: 20 },
        description: 'Every reason for a refusal; empty on success.',
        resolve: (payload) => payload.userErrors,
      }),
    }),
  });
  return ref;
}

/** The result of a write to one record: the record under its type's name, its `edge`, and `userErrors`. */
export function recordPayload<Row extends StoredRow, Value extends Row = Row>(
  node: NodeType<Row>,
  list: Pick<Connection<Row, never>, 'edge' | 'edgeRef'>,
): PayloadRef<Value> {
  const ref = payloadType<Value>(`${node.name}Payload`, `The result of a write to one ${node.name}.`);
  builder.objectFields(ref, (t) => ({
    [node.name.replace(/^./, (first) => first.toLowerCase())]: t.field({
      description: 'The record; null after a refusal.',
      type: erased(node.ref),
      nullable: true,
      resolve: ({ value }) => value,
    }),
    edge: t.field({
      description: "The record's edge in the default order, for a client to add to a list.",
      type: list.edgeRef,
      nullable: true,
      resolve: ({ value }) => value && list.edge(value),
    }),
  }));
  return ref;
}

export const DeletePayload = payloadType<string>('DeletePayload', 'The result of a deletion.');

builder.objectField(DeletePayload, 'deletedId', (t) =>
  t.id({
    description: 'The `id` that the record had; null after a refusal.',
    nullable: true,
    resolve: ({ value }) => value,
  }),
);

export function deletionOf(node: { name: string }, write: Promise<StoredRow>): Promise<Payload<string>> {
  return payloadOf(write.then((row) => encodeId(node.name, restIdOf(row))));
}
