import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { stopped } from '../faults.ts';
import type { Answer, Question, ThreadData } from './thread.ts';

const MAX_THREADS = 3;
const IDLE_MS = 5000;
const CHECK_MS = 20;

/** The built file, also where the source is run: a thread inherits no loader. */
const SCRIPT = new URL('../../../dist/db/sqlite/thread.js', import.meta.url);

interface Job extends Question {
  isWaiting(): boolean;
  resolve(rows: unknown[]): void;
  reject(error: unknown): void;
}

interface Thread {
  worker: Worker;
  stop: Int32Array;
  job?: Job;
  idle?: NodeJS.Timeout;
}

/** Runs long reads beside the event loop. Its threads start when they are needed, and end when they are not. */
export class Threads {
  private readonly threads = new Set<Thread>();
  private waiting: Job[] = [];
  private checking: NodeJS.Timeout | undefined;

  constructor(private readonly file: string) {}

  run(question: Question, isWaiting: () => boolean): Promise<unknown[]> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ ...question, isWaiting, resolve, reject });
      this.checking ??= setInterval(() => this.stopUnwanted(), CHECK_MS);
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    clearInterval(this.checking);
    for (const job of this.waiting.splice(0)) job.reject(stopped());
    await Promise.all([...this.threads].map((thread) => this.end(thread)));
  }

  private stopUnwanted(): void {
    const busy = [...this.threads].filter(({ job }) => job);
    for (const { job, stop } of busy) if (!job?.isWaiting()) Atomics.store(stop, 0, 1);
    this.waiting = this.waiting.filter((job) => job.isWaiting() || job.reject(stopped()));
    if (busy.length > 0) return;
    clearInterval(this.checking);
    this.checking = undefined;
  }

  private dispatch(): void {
    while (this.waiting.length > 0) {
      const free = [...this.threads].find(({ job }) => !job);
      if (!free && this.threads.size >= MAX_THREADS) return;
      const thread = free ?? this.start();
      clearTimeout(thread.idle);
      Atomics.store(thread.stop, 0, 0);
      thread.job = this.waiting.shift();
      thread.worker.postMessage({ sql: thread.job?.sql, values: thread.job?.values });
    }
  }

  private start(): Thread {
    const workerData: ThreadData = { file: this.file, stop: new Int32Array(new SharedArrayBuffer(4)) };
    const worker = new Worker(SCRIPT, { workerData, execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 2 } });
    const thread: Thread = { worker, stop: workerData.stop };
    this.threads.add(thread);
    worker.on('message', (answer: Answer) => {
      if ('rows' in answer) thread.job?.resolve(answer.rows);
      else thread.job?.reject(Object.assign(new Error(answer.message), { code: answer.code }));
      thread.job = undefined;
      thread.idle = setTimeout(() => void this.end(thread), IDLE_MS).unref();
      this.dispatch();
    });
    worker.on('error', (error) => {
      this.threads.delete(thread);
      thread.job?.reject(error);
      this.dispatch();
    });
    return thread;
  }

  private async end(thread: Thread): Promise<void> {
    if (!this.threads.delete(thread)) return;
    Atomics.store(thread.stop, 0, 1);
    thread.worker.postMessage(null);
    await once(thread.worker, 'exit').catch(() => {});
  }
}
