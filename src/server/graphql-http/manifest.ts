import { readFileSync } from 'node:fs';
import type { Logger } from 'pino';
import { z } from 'zod';
import { messageOf, OperatorError } from '../../db/faults.ts';
import type { Executor } from '../../graphql/executor.ts';
import { markedCharset } from '../../http/bodies/charset.ts';
import { ADMIN_DOCUMENTS } from '../admin-pages.ts';
import type { Settings } from '../settings.ts';

/** The trusted documents, by their ids, which are opaque. */
export type Manifest = Map<string, string>;

const MANIFEST = z.union([
  z
    .object({ operations: z.array(z.object({ id: z.string(), body: z.string() })) })
    .transform(({ operations }) => new Map(operations.map(({ id, body }) => [id, body]))),
  z.record(z.string(), z.string()).transform((texts) => new Map(Object.entries(texts))),
]);

function readManifest(file: string): Manifest {
  let content: unknown;
  try {
    const bytes = readFileSync(file);
    content = JSON.parse(new TextDecoder(markedCharset(bytes) ?? 'utf-8', { fatal: true }).decode(bytes));
  } catch (error) {
    throw new OperatorError(
      `GIMLET_TRUSTED_DOCUMENTS cannot be read as JSON (${messageOf(error).replace(/\s+/g, ' ')}).`,
    );
  }
  const { data } = MANIFEST.safeParse(content);
  if (data) return data;
  throw new OperatorError(
    'GIMLET_TRUSTED_DOCUMENTS must hold {"operations": [{"id", "body"}]}, as Apollo writes it, or {"ID": "TEXT"}, as Relay and Code Generator do.',
  );
}

/** With those of the owner's pages, or nobody could sign in there. */
export function trustedDocuments({ trustedDocuments: file, admin }: Settings): Manifest | undefined {
  if (file === undefined) return undefined;
  return new Map([...(admin ? readManifest(ADMIN_DOCUMENTS) : []), ...readManifest(file)]);
}

/** One faulty document is no reason to keep the others from running. */
export function warnOfFaults(manifest: Manifest, executor: Executor, log: Logger): void {
  for (const [id, text] of manifest) {
    try {
      executor.validate(executor.parse(text));
    } catch (error) {
      log.warn(`The trusted document ${id} cannot run: ${messageOf(error)}`);
    }
  }
}
