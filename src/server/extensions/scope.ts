import type { ExecutionResult } from 'graphql';
import { isAsyncIterable, mapAsyncIterator } from 'graphql-yoga';
import { Context } from '../../graphql/context.ts';
import type { Variables } from '../../graphql/cost.ts';
import type { Operation } from '../../graphql/documents.ts';
import {
  asThrownOnPurpose,
  badInput,
  ClientError,
  disclose,
  InvalidOperation,
  toClientError,
} from '../../graphql/errors.ts';
import type { Executor } from '../../graphql/executor.ts';
import { jsonOf } from '../../graphql/result-cache.ts';
import { LOCAL_OWNER, type Viewer } from '../../graphql/viewer.ts';
import type { Run, Context as Shown } from './interface.ts';
import { viewerOf } from './viewer.ts';

declare module '../../graphql/environment.ts' {
  interface Services {
    executor: Executor;
  }
}

const MAX_NESTING = 8;

/** `stream` is for a subscription, whose operations each have their own time. */
type Kind = 'read' | 'write' | 'stream';

const depthOf = (context: Context | undefined): number => (context ? 1 + depthOf(context.parent) : 0);

const isThenable = (value: unknown): boolean => typeof value === 'object' && value !== null && 'then' in value;

export const AS_SYSTEM = { identify: async (): Promise<Viewer> => LOCAL_OWNER };

/** A copy, since the result may be the cache's. */
function dataOf(result: ExecutionResult): unknown {
  if (result.errors?.[0]) throw toClientError(result.errors[0]);
  return JSON.parse(jsonOf(result)).data;
}

/** Runs operations for an extension's code. */
class Scope {
  /** The mutations that have saved something, or may yet. */
  writes = 0;

  /** What the extension is given. What plugins have added to Yoga's context shows through. */
  readonly shown: Shown;

  constructor(
    private readonly context: Context,
    private readonly kind: Kind,
  ) {
    const { viewer, outer = Object.prototype } = context;
    const own = viewer.role === 'VISITOR' ? { ...viewer, staleToken: undefined } : viewer;
    this.shown = Object.assign(Object.create(outer), {
      viewer: viewerOf(viewer),
      run: this.runAs(own),
      runAsSystem: this.runAs(LOCAL_OWNER),
    });
  }

  private runAs(viewer: Viewer): Run {
    return async <Data>(source: string, variables: object = {}) => {
      const results = await this.start(this.prepare(source), JSON.parse(JSON.stringify(variables)), viewer);
      return (isAsyncIterable(results) ? mapAsyncIterator(results, dataOf) : dataOf(results)) as Data;
    };
  }

  private prepare(source: string): Operation {
    if (typeof source !== 'string') throw new TypeError('An operation to run must be text.');
    if (depthOf(this.context) > MAX_NESTING)
      throw new Error(`Operations run one another more than ${MAX_NESTING} deep.`);
    let operation: Operation;
    try {
      operation = this.context.services.executor.prepare(source);
    } catch (cause) {
      throw cause instanceof InvalidOperation ? new Error('An extension ran an invalid operation', { cause }) : cause;
    }
    if (operation.type === 'subscription' && this.kind !== 'stream')
      throw new Error("Only a field's subscribe may run a subscription.");
    if (operation.type === 'mutation' && this.kind !== 'write')
      throw new Error('Only a mutation field, a route or onChange may run a mutation.');
    return operation;
  }

  private async start(operation: Operation, variables: Variables, viewer: Viewer): ReturnType<Executor['start']> {
    const { context, kind } = this;
    // Several writes are not left half done just because their client has gone.
    const hasLeft = (): boolean => kind !== 'write' && context.deadline.isAbandoned;
    const caller = { ...context.caller, inputNames: undefined, hasLeft, ...(viewer === LOCAL_OWNER && AS_SYSTEM) };
    const step = new Context(context, caller, viewer, context.allowance, kind === 'stream' ? undefined : context);
    const isWrite = operation.type === 'mutation';
    if (isWrite) this.writes++;
    try {
      return await context.services.executor.start(operation, variables, step);
    } catch (error) {
      // The variables are likely to be the caller's.
      throw error instanceof InvalidOperation ? badInput(error.message) : error;
    } finally {
      if (isWrite && step.saved.length === 0) this.writes--;
      context.freshness.endWith(step.freshness);
    }
  }
}

const readingScopes = new WeakMap<Context, Scope>();

/** An operation's resolvers share one context, so that they can batch by it. */
function readingScope(context: Context): Scope {
  const scope = readingScopes.get(context) ?? new Scope(context, 'read');
  readingScopes.set(context, scope);
  return scope;
}

/** Calls an extension's code, within the time limit. A failure after a write says so. */
export async function callExtension<T>(
  context: Context,
  kind: Kind,
  call: (shown: Shown) => T | Promise<T>,
): Promise<T> {
  const scope = kind === 'read' ? readingScope(context) : new Scope(context, kind);
  try {
    context.deadline.check();
    const value = call(scope.shown);
    return await (isThenable(value) ? context.deadline.within(Promise.resolve(value)) : value);
  } catch (thrown) {
    const error = asThrownOnPurpose(thrown);
    if (scope.writes === 0) throw error;
    const { code, message, details } = disclose(error, context.log, context.caller.requestId);
    throw new ClientError(code, `${message.replace(/(?<![.!?。])$/, '.')} Part of the work may have been saved.`, {
      ...details,
      reason: 'MAYBE_SAVED',
    });
  }
}
