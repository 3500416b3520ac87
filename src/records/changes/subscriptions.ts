import { EnumRef } from '@pothos/core';
import { type BuilderTypes, builder } from '../../graphql/builder.ts';
import { loadNode, Node } from '../../graphql/node.ts';
import { latestCursor } from './cursors.ts';
import { followChanges, type SeenChange } from './feed.ts';
import type { Subject } from './log.ts';

export const ChangeAction = builder.enumType('ChangeAction', {
  description: 'What happened to a record, as the caller sees it.',
  values: {
    CREATED: { description: 'It was created, or came into sight.' },
    UPDATED: { description: 'It was changed.' },
    DELETED: { description: 'It was deleted, or went out of sight.' },
  },
});

/** Its values come from the features, so `addChangeFeed` fills it in. */
export const ChangeSubject = new EnumRef<BuilderTypes, Subject['name']>('ChangeSubject');

builder.queryField('latestChangeCursor', (t) =>
  t.string({
    description:
      'Where the change log ends now. Read it before your data, and subscribe to `changes` after it, to miss nothing.',
    access: 'VISITOR',
    resolve(_root, _args, context) {
      // A cached one would change with each write, and so show when there was one.
      context.freshness.endAt(context.now());
      return context.loader.read((client) => latestCursor(client, context.viewer));
    },
  }),
);

/** Adds the `changes` subscription to the schema, for these types. */
export function addChangeFeed(logged: Subject[]): void {
  const filled = builder.enumType('ChangeSubject', {
    description: 'The types whose changes are logged.',
    values: Object.fromEntries(logged.map(({ name, description }) => [name, { value: name, description }])),
  });

  builder.configStore.associateParamWithRef(ChangeSubject, filled);

  const Change = builder.objectRef<SeenChange>('Change').implement({
    description: 'One entry of the change log.',
    fields: (t) => ({
      cursor: t.exposeString('cursor', { description: 'Pass it as `after` to resume from here.' }),
      action: t.expose('action', { type: ChangeAction, description: 'What happened.' }),
      subject: t.expose('subject', { type: ChangeSubject, description: "The record's type." }),
      nodeId: t.exposeID('nodeId', { description: "The record's `id`." }),
      node: t.field({
        description: 'The record as it is now; null once it is deleted or out of sight.',
        type: Node,
        nullable: true,
        resolve: ({ action, nodeId }, _, context) => (action === 'DELETED' ? null : loadNode(context, nodeId)),
      }),
    }),
  });

  builder.subscriptionField('changes', (t) =>
    t.field({
      description: 'Every change to a record that the caller may see, in order, once.',
      access: 'VISITOR',
      type: Change,
      args: {
        subjects: t.arg({ type: [ChangeSubject], description: 'Only these types; all of them unless given.' }),
        after: t.arg.string({
          description: 'First send all that came after this cursor. One older than seven days gives CURSOR_EXPIRED.',
        }),
      },
      subscribe: (_, { subjects, after }, context) =>
        followChanges(
          context,
          logged.filter(({ name }) => subjects?.includes(name) ?? true),
          after,
        ),
      resolve: (change: SeenChange) => change,
    }),
  );
}
