import { open } from 'node:fs/promises';
import type { BackupRules } from '../../db/backup/rules.ts';
import { withScratchFile } from '../../db/storage/storage.ts';
import type { Environment } from '../../graphql/environment.ts';
import { ClientError } from '../../graphql/errors.ts';
import type { Exchange } from '../../http/exchange.ts';

/** Each backup reads the whole store, so they take turns. */
let lastBackup: Promise<unknown> = Promise.resolve();

/** Gives whether it is whole. It stops if its client leaves. */
async function writeTo(
  file: string,
  { response }: Exchange,
  environment: Environment,
  rules: BackupRules,
): Promise<boolean> {
  const { writeBackup } = await import('../../db/backup/write.ts');
  const writing = lastBackup.then(() =>
    writeBackup({ ...environment, rules }, file, () => {
      if (response.destroyed) throw new ClientError('UNAVAILABLE', 'The client has left.');
    }),
  );
  lastBackup = writing.catch(() => {});
  const { gaps } = await writing;
  for (const gap of gaps) environment.log.warn(`A backup is incomplete. ${gap}`);
  return gaps.length === 0;
}

async function sendThrough(
  file: string,
  exchange: Exchange,
  environment: Environment,
  rules: BackupRules,
): Promise<void> {
  const day = environment.now().toISOString().slice(0, 10);
  const { response } = exchange;
  // A client that waits for a large backup has not stalled.
  response.on('timeout', () => !response.headersSent || response.destroy());
  const isWhole = await writeTo(file, exchange, environment, rules);
  const handle = await open(file);
  try {
    Object.assign(exchange.headers, {
      'content-type': 'application/gzip',
      'content-length': (await handle.stat()).size,
      'content-disposition': `attachment; filename="shop-${day}.backup${isWhole ? '' : '.incomplete'}"`,
      'cache-control': 'no-store',
    });
    await exchange.stream(200, handle.createReadStream());
  } finally {
    await handle.close();
  }
}

/** By way of a file, so that a slow client holds no snapshot open. */
export function sendBackup(exchange: Exchange, environment: Environment, rules: BackupRules): Promise<void> {
  return withScratchFile(environment.uploadFolder, (file) => sendThrough(file, exchange, environment, rules));
}
