import type { ExecutionResult } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Context } from '../../graphql/context.ts';
import type { Operation } from '../../graphql/documents.ts';
import type { Executor } from '../../graphql/executor.ts';
import { jsonInTurns, TEXT_A_TURN } from '../../graphql/long-answers.ts';
import type { Meter } from '../../graphql/meter.ts';
import { jsonOf } from '../../graphql/result-cache.ts';
import type { Exchange } from '../../http/exchange.ts';
import { noteRetry } from './call.ts';
import { isRecord, type Params } from './params.ts';

const PARAM_NAMES = new Set(['query', 'operationName', 'variables', 'extensions']);

const kindOf = (exchange: Exchange): string => `${exchange.isRead}${exchange.header('accept')}`;

/**
 * Yoga's pipeline costs several times what a look-up does. So a plain and valid request, of a kind that Yoga has
 * answered, goes straight to the executor. Yoga serves all else.
 */
export class Shortcut {
  /** The JSON media type that Yoga chose for each kind of request. */
  private readonly types = new LRUCache<string, string>({ max: 100 });

  constructor(private readonly executor: Executor) {}

  learn(exchange: Exchange, status: number, type: string): void {
    if (status === 200 && /^application\/[\w+-]*json/.test(type)) this.types.set(kindOf(exchange), type);
  }

  /** It calls `throughYoga` if the request is one for Yoga. Nothing has run then. */
  answer(exchange: Exchange, context: Context, sent: Params, throughYoga: () => Promise<void>): Promise<void> {
    const { query, operationName = null } = sent;
    const variables = sent.variables ?? {};
    const type = this.types.get(kindOf(exchange));
    if (!type || typeof query !== 'string' || !isRecord(variables) || !isRecord(sent.extensions ?? {}))
      return throughYoga();
    if (operationName !== null && typeof operationName !== 'string') return throughYoga();
    for (const name in sent) if (!PARAM_NAMES.has(name)) return throughYoga();

    const run = (operation: Operation): Promise<void> => {
      if (operation.type === 'subscription' || (operation.type === 'mutation' && exchange.isRead)) return throughYoga();
      let running: Promise<ExecutionResult>;
      try {
        running = this.executor.run(operation, variables, context);
      } catch {
        // Bad variables. Their status depends on the media type, which is Yoga's to judge.
        return throughYoga();
      }
      exchange.operationType = operation.type;
      return running.then((result) => send(exchange, type, result, context.meter));
    };
    const known = this.executor.known(query, operationName);
    return known ? run(known) : this.executor.prepareInTurns(query, operationName).then(run, throughYoga);
  }
}

function send(exchange: Exchange, type: string, result: ExecutionResult, meter: Meter): void | Promise<void> {
  noteRetry(exchange, result);
  if (meter.returned <= TEXT_A_TURN) return exchange.send(200, type, jsonOf(result));
  const unsent = meter.handOver();
  return jsonInTurns(result)
    .finally(() => unsent?.close())
    .then((body) => exchange.send(200, type, body));
}
