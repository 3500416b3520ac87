import type { FieldMap } from '@pothos/core';
import { type BuilderTypes, builder } from '../graphql/builder.ts';

interface Versioned {
  version: number;
  createdAt: Date;
  updatedAt: Date;
}

export function versionFields(t: PothosSchemaTypes.ObjectFieldBuilder<BuilderTypes, Versioned>): FieldMap {
  return {
    version: t.exposeInt('version', { description: DESCRIBE.version }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When the record was created.' }),
    updatedAt: t.expose('updatedAt', { type: 'DateTime', description: 'When the record was last updated.' }),
  };
}

/** The columns that only those fields read. */
export const VERSION_COLUMNS = { version: ['version'], createdAt: ['createdAt'], updatedAt: ['updatedAt'] };

export const idArg = builder.args((t) => ({
  id: t.id({ required: true, description: "The record's `id` or `restId`." }),
}));

export const targetArgs = builder.args((t) => ({
  ...idArg,
  ifVersion: t.int({ description: 'Refuse with STALE_VERSION unless the record has this version.' }),
}));

export const stockArgs = builder.args((t) => ({
  ...idArg,
  by: t.int({ required: true, description: 'How many units to add; negative to take some away.' }),
}));

export const DESCRIBE = {
  search: (columns: string): string => `Every word must occur in the ${columns}. Case and accents are ignored.`,
  version: 'Starts at 1 and grows with each update. Pass it as `ifVersion`.',
  filter: 'Only the records that meet all of these conditions.',
  orderBy: 'The order; OLDEST by default.',
  create: "The new record's fields.",
  update: 'The fields to change. An omitted one stays, and null clears one that may be empty.',
};
