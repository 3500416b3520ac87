import {
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  execute,
  type GraphQLSchema,
  getOperationAST,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { afterOthers } from '../db/merger.ts';
import { executeAtomically } from './atomic.ts';
import { Compiler } from './compiler.ts';
import type { Context } from './context.ts';
import type { Variables } from './cost.ts';
import { disclosed } from './disclosure.ts';
import { type Operation, readDocument, readOperations, sourceOf } from './documents.ts';
import { badInput } from './errors.ts';
import type { Limits } from './limits.ts';
import { requireListSizes } from './list-size.ts';
import { ResultCache } from './result-cache.ts';
import { subscribe } from './subscription.ts';
import { staleTokenOf } from './viewer.ts';

export interface ExecutorOptions {
  limits: Limits;
  cache: boolean;
  compile: boolean;
  /** Wraps each run, for tracing. */
  around?(operation: Operation, run: () => Promise<ExecutionResult>): Promise<ExecutionResult>;
}

/** In characters of source. A syntax tree and its compiled code take far more, hence the overhead. */
const DOCUMENT_CAPACITY = 500_000;
const DOCUMENT_OVERHEAD = 1000;
/** A longer document takes long enough for others to be served between its steps. */
const SHORT_DOCUMENT = 3000;
const NO_LIMITS = { maxDepth: Infinity, maxTokens: Infinity, maxNodes: Infinity };

/** Validates, compiles and keeps operations, and runs them for every transport. */
export class Executor {
  private readonly documents = new LRUCache<string, Operation[]>({
    maxSize: DOCUMENT_CAPACITY,
    sizeCalculation: (operations) => operations.reduce((sum, { size }) => sum + size, DOCUMENT_OVERHEAD),
  });
  private readonly validated = new WeakMap<DocumentNode, Operation[]>();
  private readonly compiler: Compiler | undefined;
  private readonly cache: ResultCache | undefined;

  constructor(
    readonly schema: GraphQLSchema,
    readonly options: ExecutorOptions,
  ) {
    requireListSizes(schema);
    this.compiler = options.compile ? new Compiler(schema) : undefined;
    this.cache = options.cache ? new ResultCache() : undefined;
  }

  /** Throws if the document is invalid or too complex. */
  prepare(source: string, name?: string | null): Operation {
    return choose(this.documents.get(source) ?? this.validate(this.parse(source)), name);
  }

  /** Like `prepare`, but it shares the event loop. */
  async prepareInTurns(source: string, name?: string | null): Promise<Operation> {
    if (source.length <= SHORT_DOCUMENT || this.documents.has(source)) return this.prepare(source, name);
    await afterOthers();
    const document = this.parse(source);
    await afterOthers();
    const operations = this.validate(document);
    await afterOthers();
    return choose(operations, name);
  }

  /** The first step of `prepare`. */
  parse(source: string): DocumentNode {
    return this.documents.get(source)?.[0]?.document ?? readDocument(source, this.options.limits);
  }

  /** The second. */
  validate(document: DocumentNode): Operation[] {
    const known = this.validated.get(document);
    if (known) return known;
    const operations = readOperations(this.schema, document, this.options.limits);
    const source = sourceOf(document);
    this.validated.set(document, operations);
    if (source !== undefined) this.documents.set(source, operations);
    return operations;
  }

  /** Prepares one of the server's own operations, which the limits on clients' documents must not break. */
  prepareOwn(source: string): Operation {
    const limits = { ...this.options.limits, ...NO_LIMITS };
    return choose(readOperations(this.schema, readDocument(source, limits), limits), undefined);
  }

  /** Like `prepare`, but undefined where that would throw. */
  tryPrepare(source: unknown, name: unknown): Operation | undefined {
    try {
      return typeof source === 'string' ? this.prepare(source, typeof name === 'string' ? name : null) : undefined;
    } catch {
      return undefined;
    }
  }

  /** The variables that the operation declares. The others can be many times their size in memory, and serve nothing. */
  declared(source: unknown, name: unknown, variables: Variables): Variables {
    const names = Object.keys(variables).length > 0 ? this.variableNamesIn(source, name) : [];
    return Object.fromEntries(names.filter((key) => Object.hasOwn(variables, key)).map((key) => [key, variables[key]]));
  }

  /** The operation, if its document has already been validated. */
  known(source: string, name?: string | null): Operation | undefined {
    return pick(this.documents.get(source) ?? [], name);
  }

  /** Throws if the variables are invalid or ask for too much. Any later failure is part of the result. */
  run(operation: Operation, variables: Variables, context: Context): Promise<ExecutionResult> {
    const values = admit(operation, variables, context);
    const execute = (): Promise<ExecutionResult> => this.execute(operation, variables, context);
    const { cache, options } = this;
    const run =
      cache && operation.type === 'query' && context.viewer.role === 'VISITOR'
        ? () => cache.through(operation, values, context, execute)
        : execute;
    return options.around ? options.around(operation, run) : run();
  }

  /** Like `run`, but it takes a subscription too. */
  start(
    operation: Operation,
    variables: Variables,
    context: Context,
  ): Promise<AsyncGenerator<ExecutionResult> | ExecutionResult> {
    if (operation.type !== 'subscription') return this.run(operation, variables, context);
    admit(operation, variables, context);
    return subscribe(operation, this.plainArgs(operation, variables), context);
  }

  private async execute(operation: Operation, variables: Variables, context: Context): Promise<ExecutionResult> {
    if (operation.writes > context.paidWrites) await payFor(operation, context);
    context.selectedNames = operation.selectedNames;
    try {
      const compiled = this.compiler?.compiled(operation, variables);
      let result = compiled && (await compiled(context.enter()));
      // No data means that graphql-jit turned down variables which are valid, and ran nothing.
      if (result?.data === undefined) {
        const args = { ...this.plainArgs(operation, variables), contextValue: context.enter() };
        result = await (operation.isAtomic ? executeAtomically(args, context) : execute(args));
      }
      return result.errors ? disclosed(result, operation, context) : result;
    } finally {
      context.finish();
    }
  }

  /** It validates nothing, which is the costly step. */
  private variableNamesIn(source: unknown, name: unknown): string[] {
    if (typeof source !== 'string') return [];
    const wanted = typeof name === 'string' ? name : null;
    const known = this.known(source, wanted);
    if (known) return known.variableNames;
    try {
      const definitions = getOperationAST(this.parse(source), wanted)?.variableDefinitions ?? [];
      return definitions.map(({ variable }) => variable.name.value);
    } catch {
      return [];
    }
  }

  private plainArgs({ document, name }: Operation, variables: Variables): ExecutionArgs {
    return { schema: this.schema, document, operationName: name, variableValues: variables };
  }
}

function pick(operations: Operation[], name: string | null | undefined): Operation | undefined {
  if (name) return operations.find((operation) => operation.name === name);
  return operations.length === 1 ? operations[0] : undefined;
}

export function choose(operations: Operation[], name: string | null | undefined): Operation {
  const operation = pick(operations, name);
  if (operation) return operation;
  throw badInput(
    name
      ? `The document has no operation named "${name}".`
      : 'The document has several operations. Send an operationName.',
  );
}

/** Throws if this caller may not run the operation with these variables. */
export function admit(operation: Operation, variables: Variables, { viewer }: Context): Variables {
  const staleToken = staleTokenOf(viewer);
  if (staleToken && !operation.signsIn) throw staleToken;
  const values = operation.coerce(variables);
  operation.cost.check(values);
  return values;
}

/** All of an operation's writes are paid before any runs, so a refusal saves nothing. */
export async function payFor({ writes }: Operation, context: Context): Promise<void> {
  if (writes <= context.paidWrites) return;
  await context.allowance.spend(writes - context.paidWrites);
  context.paidWrites = writes;
}
