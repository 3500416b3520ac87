import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Allowance } from '../../graphql/allowance.ts';
import { Context } from '../../graphql/context.ts';
import type { Environment } from '../../graphql/environment.ts';
import { ClientError } from '../../graphql/errors.ts';
import { LOCAL_OWNER } from '../../graphql/viewer.ts';
import { asSeenBy, type Entry } from '../../records/changes/feed.ts';
import { LogReader } from '../../records/changes/reader.ts';
import type { Allowances } from '../callers/allowances.ts';
import { changeSubjects } from '../features.ts';
import type { Change } from './interface.ts';
import type { Loaded } from './load.ts';
import { AS_SYSTEM, callExtension } from './scope.ts';

const RETRY_PAUSE_MS = 1000;

/** Tries again while the database is busy and nothing is saved. The time limit ends that. */
async function callPatiently({ onChange }: Loaded, change: Change, context: Context): Promise<void> {
  for (;;) {
    try {
      return void (await callExtension(context, 'write', (shown) => onChange?.({ ...change }, shown)));
    } catch (error) {
      if (!(error instanceof ClientError && error.kind === 'UNAVAILABLE' && error.details.retryAfter)) throw error;
      await sleep(RETRY_PAUSE_MS);
    }
  }
}

/** A failure is logged and passed over, or one bad change would hold up all the rest. */
async function react(extension: Loaded, entry: Entry, environment: Environment, allowance: Allowance): Promise<void> {
  const [seen] = asSeenBy(LOCAL_OWNER, entry, changeSubjects);
  if (!seen) return;
  const requestId = randomUUID();
  const caller = { ...AS_SYSTEM, requestId, address: () => 'system', hasLeft: () => false };
  const context = new Context(environment, caller, LOCAL_OWNER, allowance);
  try {
    await callPatiently(extension, { ...seen, restId: entry.restId }, context);
  } catch (err) {
    // This throws if the database is lost, and then the change comes again.
    await environment.db.checkReady();
    const { subject, nodeId } = seen;
    environment.log.error({ requestId, err, subject, nodeId }, `onChange failed in the extension ${extension.name}`);
  } finally {
    context.finish();
  }
}

/** One reader of the change log for each extension that has `onChange`, so that a slow one holds up no other. */
export function reactionsOf(extensions: Loaded[], environment: Environment, allowances: Allowances): LogReader[] {
  const allowance = { ...allowances.of(() => 'system'), spend: async () => {} };
  const readerFor = (extension: Loaded): LogReader =>
    new LogReader(`extension ${extension.name}`, environment, (entry) =>
      react(extension, entry, environment, allowance),
    );
  return extensions.filter(({ onChange }) => onChange).map(readerFor);
}
