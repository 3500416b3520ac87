import { randomUUID } from 'node:crypto';
import type { Allowance } from '../../graphql/allowance.ts';
import { Context } from '../../graphql/context.ts';
import type { Environment } from '../../graphql/environment.ts';
import { ClientError } from '../../graphql/errors.ts';
import { LOCAL_OWNER } from '../../graphql/viewer.ts';
import { asSeenBy, type Entry } from '../../records/changes/feed.ts';
import { LogReader } from '../../records/changes/reader.ts';
import type { Allowances } from '../callers/allowances.ts';
import { changeSubjects } from '../features.ts';
import type { Loaded } from './load.ts';
import { callExtension } from './scope.ts';

/** A failure is logged and passed over, or one bad change would hold up all the rest. Only a lost database is waited for. */
async function react(
  extension: Loaded,
  entry: Entry,
  environment: Environment,
  allowance: Allowance,
): Promise<boolean> {
  const [seen] = asSeenBy(LOCAL_OWNER, entry, changeSubjects);
  if (!seen) return true;
  const requestId = randomUUID();
  const caller = { requestId, address: () => 'system', identify: async () => LOCAL_OWNER, hasLeft: () => false };
  const context = new Context(environment, caller, LOCAL_OWNER, allowance);
  try {
    await callExtension(context, 'write', (shown) => extension.onChange?.({ ...seen, restId: entry.restId }, shown));
  } catch (err) {
    if (err instanceof ClientError && err.code === 'UNAVAILABLE' && err.details.retryAfter) return false;
    const { subject, nodeId } = seen;
    environment.log.error({ requestId, err, subject, nodeId }, `onChange failed in the extension ${extension.name}`);
  } finally {
    context.finish();
  }
  return true;
}

/** One reader of the change log for each extension that has `onChange`, so that a slow one holds up no other. */
export function reactionsOf(extensions: Loaded[], environment: Environment, allowances: Allowances): LogReader[] {
  const allowance = { ...allowances.of(() => 'system'), spend: async () => {} };
  return extensions
    .filter(({ onChange }) => onChange)
    .map(
      (extension) =>
        new LogReader(`extension ${extension.name}`, environment, (entry) =>
          react(extension, entry, environment, allowance),
        ),
    );
}
