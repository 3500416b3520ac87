import { asUnavailable } from '../../db/faults.ts';
import type { Context } from '../../graphql/context.ts';
import { ClientError } from '../../graphql/errors.ts';

export interface News<Event> {
  events: Event[];
  /** Whether to read again without waiting for a commit. */
  more?: boolean;
}

/** Throws once the credential has expired or been revoked, or means other rights than it did. */
export async function confirmViewer({ caller, viewer }: Context): Promise<void> {
  if (viewer.role === 'VISITOR') return;
  if ((await caller.identify()).role === viewer.role) return;
  throw new ClientError('UNAUTHENTICATED', "The caller's rights have changed. Subscribe again.");
}

/** Outlasts a database that is down. Undefined means that the client left meanwhile. */
async function patiently<T>(context: Context, attempt: () => Promise<T>): Promise<T | undefined> {
  const { waker } = context.services;
  while (!context.deadline.isAbandoned) {
    try {
      return await attempt();
    } catch (error) {
      if (!asUnavailable(error)) throw error;
      await waker.after(waker.rounds);
    }
  }
  return undefined;
}

/**
 * The events of a subscription. They are read from the database only as fast as the client takes them,
 * so a slow client has no queue, and holds up nobody.
 */
export async function* follow<Event>(context: Context, read: () => Promise<News<Event>>): AsyncGenerator<Event> {
  const { waker } = context.services;
  waker.join();
  try {
    while (!context.deadline.isAbandoned) {
      const rounds = waker.rounds;
      const news = await patiently(context, read);
      // After the read, so that nothing written after a revocation is sent.
      let confirmedAt = waker.rounds;
      await patiently(context, () => confirmViewer(context));
      for (const event of news?.events ?? []) {
        if (confirmedAt !== waker.rounds) {
          confirmedAt = waker.rounds;
          await patiently(context, () => confirmViewer(context));
        }
        if (context.deadline.isAbandoned) return;
        yield event;
      }
      if (!news?.more && !context.deadline.isAbandoned) await waker.after(rounds);
    }
  } finally {
    waker.leave();
  }
}
