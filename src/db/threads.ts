import { once } from 'node:events';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { stopped } from './faults.ts';

const IDLE_MS = 5000;
const CHECK_MS = 20;

/** The built files, also where the source is run: a thread inherits no loader. */
const BUILT = new URL('../../dist/', import.meta.url);

interface Job {
  question: unknown;
  isWaiting(): boolean;
  resolve(value: never): void;
  reject(error: unknown): void;
}

interface Thread {
  worker: Worker;
  /** Its one number is 1 while the job should stop. */
  stop: Int32Array;
  job?: Job;
  idle?: NodeJS.Timeout;
}

type Reply = { value: never } | { code: unknown; message: string };

/** Runs long work beside the event loop, in arrival order. Its threads start when needed, and end when idle. */
export class Threads<Question, Answer> {
  private readonly threads = new Set<Thread>();
  private waiting: Job[] = [];
  private checking: NodeJS.Timeout | undefined;

  /** `script` is a path in `dist/`, of a module that calls `answerWith`. */
  constructor(
    private readonly script: string,
    private readonly most: number,
  ) {}

  run(question: Question, isWaiting = (): boolean => true): Promise<Answer> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ question, isWaiting, resolve, reject });
      // This alone keeps the process alive.
      this.checking ??= setInterval(() => this.stopUnwanted(), CHECK_MS);
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    for (const job of this.waiting.splice(0)) job.reject(stopped());
    await Promise.all([...this.threads].map((thread) => this.end(thread)));
    this.stopUnwanted();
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
      if (!free && this.threads.size >= this.most) return;
      const thread = free ?? this.start();
      clearTimeout(thread.idle);
      Atomics.store(thread.stop, 0, 0);
      thread.job = this.waiting.shift();
      thread.worker.postMessage(thread.job?.question);
    }
  }

  private start(): Thread {
    const stop = new Int32Array(new SharedArrayBuffer(4));
    const options = { workerData: stop, execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 6 } };
    const thread: Thread = { worker: new Worker(new URL(this.script, BUILT), options), stop };
    this.threads.add(thread);
    thread.worker.on('message', (reply: Reply) => {
      if ('value' in reply) thread.job?.resolve(reply.value);
      else thread.job?.reject(Object.assign(new Error(reply.message), { code: reply.code }));
      thread.job = undefined;
      thread.idle = setTimeout(() => void this.end(thread), IDLE_MS).unref();
      this.dispatch();
    });
    thread.worker.on('error', (error) => {
      this.threads.delete(thread);
      thread.job?.reject(error);
      this.dispatch();
    });
    thread.worker.unref();
    return thread;
  }

  private async end(thread: Thread): Promise<void> {
    if (!this.threads.delete(thread)) return;
    Atomics.store(thread.stop, 0, 1);
    thread.worker.ref();
    thread.worker.postMessage(null);
    await once(thread.worker, 'exit').catch(() => {});
  }
}

/** In a thread: whether its present job is still wanted. */
export const mayGoOn = (): boolean => Atomics.load(workerData as Int32Array, 0) === 0;

/** In a thread: answers each question until the thread is ended. */
export function answerWith<Question>(answer: (question: Question) => unknown, close?: () => void): void {
  parentPort?.on('message', async (question: Question | null) => {
    if (question === null) {
      close?.();
      return parentPort?.close();
    }
    try {
      parentPort?.postMessage({ value: await answer(question) });
    } catch (error) {
      const { code, message } = Object(error);
      parentPort?.postMessage({ code, message });
    }
  });
}
