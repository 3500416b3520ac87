import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { OperatorError } from '../db/faults.ts';
import { serverOf } from '../db/url.ts';
import type { Store } from '../graphql/environment.ts';
import type { Settings } from './settings.ts';

export function requireSharedSecret({ databaseUrl, secret }: Settings): void {
  const server = serverOf(databaseUrl);
  if (secret || !server) return;
  throw new OperatorError(
    `GIMLET_SECRET is required with ${server}, and must be the same on every instance. Make one with: openssl rand -hex 32`,
  );
}

/** The configured secret, or else the one in the data folder, which is generated once. */
export async function signingSecret({ secret, dataDir }: Settings, { db }: Store): Promise<string> {
  if (secret) return secret;
  const file = join(dataDir, 'secret');
  const read = (): string => (existsSync(file) ? readFileSync(file, 'utf8').trim() : '');
  // Under the write lock, so that processes that start together agree on one.
  return (
    read() ||
    db.write(async () => {
      if (read()) return read();
      writeFileSync(`${file}.partial`, randomBytes(32).toString('hex'), { mode: 0o600, flush: true });
      renameSync(`${file}.partial`, file);
      return read();
    })
  );
}
