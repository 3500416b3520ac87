import type { ExecutionResult } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Context } from '../../graphql/context.ts';
import type { Executor } from '../../graphql/executor.ts';
import { jsonOf } from '../../graphql/result-cache.ts';
import type { Exchange } from '../../http/exchange.ts';
import { noteRetry } from './call.ts';
import { isRecord, type Params } from './params.ts';

const PARAM_NAMES = new Set(['query', 'operationName', 'variables', 'extensions']);

const kindOf = (exchange: Exchange): string => `${exchange.isRead}${exchange.header('accept')}`;

/**
 * Yoga's pipeline costs several times what a look-up does. So a plain request, of a kind that Yoga has answered,
 * for a document that has been validated, goes straight to the executor. Yoga serves all else.
 */
export class Shortcut {
  /** The JSON media type that Yoga chose for each kind of request. */
  private readonly types = new LRUCache<string, string>({ max: 100 });

  constructor(private readonly executor: Executor) {}

  learn(exchange: Exchange, status: number, type: string): void {
    if (status === 200 && /^application\/[\w+-]*json/.test(type)) this.types.set(kindOf(exchange), type);
  }

  /** Undefined if the request is one for Yoga. Nothing has run then. */
  answer(exchange: Exchange, context: Context, sent: Params): Promise<void> | undefined {
    const { query, operationName = null } = sent;
    const variables = sent.variables ?? {};
    const type = this.types.get(kindOf(exchange));
    if (!type || typeof query !== 'string' || !isRecord(variables) || !isRecord(sent.extensions ?? {}))
      return undefined;
    for (const name in sent) if (!PARAM_NAMES.has(name)) return undefined;
    const operation =
      (operationName === null || typeof operationName === 'string') && this.executor.known(query, operationName);
    if (!operation || operation.type === 'subscription' || (operation.type === 'mutation' && exchange.isRead))
      return undefined;

    let running: Promise<ExecutionResult>;
    try {
      running = this.executor.run(operation, variables, context);
    } catch {
      // Bad variables. Their status depends on the media type, which is Yoga's to judge.
      return undefined;
    }
    exchange.operationType = operation.type;
    return running.then((result) => {
      noteRetry(exchange, result);
      return exchange.send(200, type, jsonOf(result));
    });
  }
}
