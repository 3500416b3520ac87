import type { FieldMap } from '@pothos/core';
import { z } from 'zod';
import type { BuilderTypes } from '../graphql/builder.ts';
import type { Context } from '../graphql/context.ts';
import type { Limits } from '../graphql/limits.ts';

/** For a node type's `longTexts`. */
export const METADATA_TEXT = { metadata: { fields: ['metadata'], limit: 'maxMetadata' as const } };

export const ABOUT_METADATA = "The shop's own fields: public, 16 KiB at most, and replaced whole.";

/** Whether JSON can hold the value as it is. */
function isJson(value: unknown, depthLeft: number): boolean {
  if (typeof value !== 'object' || value === null)
    return value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
  const isPlain = Array.isArray(value) || [null, Object.prototype].includes(Object.getPrototypeOf(value));
  return isPlain && depthLeft > 0 && Object.values(value).every((inner) => isJson(inner, depthLeft - 1));
}

/** It gives the text that is stored. Null empties it. */
export function metadataRule({ maxMetadata, maxNesting }: Limits): z.ZodType<string, object | null> {
  return z
    .custom<object | null>((value) => typeof value === 'object' && !Array.isArray(value), {
      error: 'must be a JSON object',
      abort: true,
    })
    .refine((value) => isJson(value, maxNesting), {
      error: `must be JSON, with its strings in quotes and at most ${maxNesting} levels`,
      abort: true,
    })
    .transform((value) => JSON.stringify(value ?? {}))
    .refine((text) => Buffer.byteLength(text) <= maxMetadata, `must be at most ${maxMetadata} bytes as JSON`);
}

/** The resolver of a field whose column holds JSON. */
export async function parsedFor({ meter }: Context, text: string): Promise<object> {
  return JSON.parse(await meter.countReturned(text));
}

export function metadataField(t: PothosSchemaTypes.ObjectFieldBuilder<BuilderTypes, { metadata: string }>): FieldMap {
  return {
    metadata: t.field({
      description: ABOUT_METADATA,
      type: 'JSONObject',
      resolve: ({ metadata }, _, context) => parsedFor(context, metadata),
    }),
  };
}
