import type { ChildProcess } from 'node:child_process';
import type { ImportRequest, ImportResult, Progress, Transfers } from '../../features/imports/service.ts';
import type { Store } from '../../graphql/environment.ts';
import { badInput, ClientError } from '../../graphql/errors.ts';
import type { Account } from '../../graphql/viewer.ts';
import { namesOf } from '../../records/transfer-spec.ts';
import { exportSpecs, transferSpecs } from '../features.ts';
import type { Settings } from '../settings.ts';
import type { FromProcess, Outcome, ToProcess } from './messages.ts';
import { startProcess } from './start-process.ts';

const WATCH_MS = 50;
const MAX_WAITING = 10;

function unavailable(message: string, saved: number | undefined): ClientError {
  if (saved === 0) return new ClientError('UNAVAILABLE', message, { retryAfter: 1 });
  if (saved === undefined) return new ClientError('UNAVAILABLE', message, { reason: 'MAYBE_SAVED' });
  return new ClientError('UNAVAILABLE', `The import saved ${saved} records, and then stopped. ${message}`, {
    reason: 'SAVED',
  });
}

/** Runs a server's imports, one at a time and off its event loop. */
export class ImportRunner implements Transfers {
  readonly kinds = namesOf(transferSpecs);
  readonly exportSpecs = exportSpecs;
  private last: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private child: ChildProcess | undefined;
  private running: { userId: number; progress: Progress } | undefined;
  private isStopped = false;

  constructor(
    private readonly store: Store,
    private readonly settings: Settings,
  ) {}

  async run(request: ImportRequest, hasLeft: () => boolean): Promise<ImportResult> {
    if (this.waiting >= MAX_WAITING)
      throw unavailable(`${MAX_WAITING} imports are already waiting. Try again shortly.`, 0);
    this.waiting++;
    const running = this.last.then(() => this.runNow(request, hasLeft)).finally(() => this.waiting--);
    this.last = running.catch(() => {});
    return running;
  }

  progressOf({ id }: Account): Progress | undefined {
    return this.running?.userId === id ? this.running.progress : undefined;
  }

  /** What is not committed is undone. */
  stop(): Promise<unknown> {
    this.isStopped = true;
    this.child?.kill('SIGKILL');
    return this.last;
  }

  private async runNow(request: ImportRequest, hasLeft: () => boolean): Promise<ImportResult> {
    const { store, settings } = this;
    if (this.isStopped || hasLeft()) throw unavailable('The import was stopped, and saved nothing.', 0);
    const child = startProcess();
    this.child = child;
    const send = (message: ToProcess): unknown => child.send(message, () => {});
    let [isSaving, complaints] = [false, ''];
    let outcome: Outcome | undefined;
    child.stderr?.on('data', (text) => {
      complaints = (complaints + text).slice(0, 4000);
    });
    child.on('message', (message: FromProcess) => {
      if ('progress' in message) {
        this.running = { userId: request.viewer.id, ...message };
        isSaving = message.progress.stage === 'Saving';
      } else {
        outcome = message;
        child.kill('SIGKILL');
      }
    });
    const watch = setInterval(() => {
      if (!isSaving && hasLeft()) child.kill('SIGKILL');
      // Half, so that those writes are still in time once the import has let go.
      if (isSaving && !request.options.inSteps && store.db.longestWait > settings.writeWait / 2) send('give way');
    }, WATCH_MS);
    send({ ...request, settings, clockLead: store.now().getTime() - Date.now() });
    await new Promise((resolve, reject) => child.on('close', resolve).on('error', reject)).finally(() => {
      clearInterval(watch);
      this.running = undefined;
    });

    if (outcome && 'result' in outcome) return outcome.result;
    if (outcome) throw 'bug' in outcome ? outcome.bug : unavailable(outcome.unavailable, outcome.saved);
    if (isSaving)
      throw unavailable('The import was cut off while it was saving, so it may or may not have been saved.', undefined);
    if (child.killed) throw unavailable('The import was stopped, and saved nothing.', 0);
    if (complaints.includes('heap out of memory'))
      throw badInput('The file takes too much memory to read. Split it, or use "gimlet import".', 'TOO_LARGE');
    throw new Error(`The import's process ended with ${child.signalCode ?? child.exitCode}: ${complaints}`);
  }
}
