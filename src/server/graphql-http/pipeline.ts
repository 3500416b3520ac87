import {
  type DocumentNode,
  type ExecutionArgs,
  type GraphQLError,
  type GraphQLSchema,
  getOperationAST,
  specifiedRules,
  type ValidationRule,
  validate,
} from 'graphql';
import { isAsyncIterable, type Plugin } from 'graphql-yoga';
import type { Operation } from '../../graphql/documents.ts';
import { InvalidOperation } from '../../graphql/errors.ts';
import { admit, choose, type Executor, payFor } from '../../graphql/executor.ts';
import { unshared } from '../../graphql/result-cache.ts';
import { accept, CALL, type Call, type Results, refusalsOf, type ServerContext } from './call.ts';
import { useMasking } from './masking.ts';
import { PluginSchema } from './plugin-schema.ts';

type OwnPlugin = Plugin<ServerContext, ServerContext>;
type Run = (args: ExecutionArgs) => Results | Promise<Results>;

const callOf = ({ contextValue }: ExecutionArgs): Call => (contextValue as ServerContext)[CALL];

/** Yoga answers with the `errors` of what a step throws. */
function refusing<T>(call: Call, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw new InvalidOperation(refusalsOf(error, call));
  }
}

/** Makes the executor's steps Yoga's own, so that each passes the plugins' hooks, even when its result is cached. */
export class Pipeline {
  private readonly copy: PluginSchema;
  private current: GraphQLSchema;
  /** The calls that have reached the server's own executor. */
  private readonly ran = new WeakSet<Call>();

  constructor(executor: Executor) {
    this.copy = new PluginSchema(executor);
    this.current = this.copy.schema;
  }

  get schema(): GraphQLSchema {
    return this.copy.schema;
  }

  around(plugins: object[]): Plugin[] {
    return [this.steps, ...plugins, this.guard, useMasking] as Plugin[];
  }

  private readonly steps: OwnPlugin = {
    onSchemaChange: ({ schema }) => {
      this.current = schema;
    },
    onParse: ({ context, setParseFn }) => {
      const [call, executor] = [context[CALL], this.copy.executorFor(this.current)];
      setParseFn((source) => refusing(call, () => executor.parse(source.body ?? source)));
      // Yoga would refuse these two next, in other words than the server does without plugins.
      return ({ result }) => {
        if (result instanceof Error) return;
        const { operationName } = context.params;
        const type = getOperationAST(result, operationName)?.operation;
        if (!type || (type === 'mutation' && call.transport.isRead))
          refusing(call, () => accept(choose(executor.validate(result), operationName), call));
      };
    },
    onValidate: ({ context, setValidationFn }) =>
      setValidationFn((schema, document, rules) => this.validate(schema, document, rules, context[CALL])),
    onExecute: ({ setExecuteFn }) => setExecuteFn(this.run),
    onSubscribe: ({ setSubscribeFn }) => setSubscribeFn(this.run),
  };

  /** The limits hold whatever a plugin has put in the place of `run`. */
  private readonly guard: OwnPlugin = {
    onExecute: ({ executeFn, setExecuteFn }) => setExecuteFn(this.within(executeFn)),
    onSubscribe: ({ subscribeFn, setSubscribeFn }) => setSubscribeFn(this.within(subscribeFn)),
  };

  private validate(
    schema: GraphQLSchema,
    document: DocumentNode,
    rules: ValidationRule[],
    call: Call,
  ): readonly GraphQLError[] {
    try {
      this.copy.executorFor(schema).validate(document);
    } catch (error) {
      return refusalsOf(error, call);
    }
    const added = rules.filter((rule) => !specifiedRules.includes(rule));
    return added.length > 0 ? validate(schema, document, added) : [];
  }

  /** A plugin may have changed the document since it was validated. */
  private operationOf(args: ExecutionArgs, executor: Executor): Operation {
    const operation = choose(executor.validate(args.document), args.operationName);
    accept(operation, callOf(args));
    return operation;
  }

  private readonly run: Run = async (args) => {
    const context = callOf(args).context.renewed();
    context.outer = args.contextValue as object;
    this.ran.add(callOf(args));
    try {
      const executor = this.copy.executorFor(args.schema);
      const results = await executor.start(this.operationOf(args, executor), args.variableValues ?? {}, context);
      return isAsyncIterable(results) ? results : unshared(results);
    } catch (error) {
      return { errors: refusalsOf(error, callOf(args)) };
    }
  };

  /** `run` is a plugin's. It may call the server's own in turn, or be another executor altogether. */
  private async guarded(run: Run, args: ExecutionArgs): Promise<Results> {
    const call = callOf(args);
    const { context } = call;
    let operation: Operation;
    try {
      operation = this.operationOf(args, this.copy.executorFor(args.schema));
      admit(operation, args.variableValues ?? {}, context);
      await payFor(operation, context);
    } catch (error) {
      return { errors: refusalsOf(error, call) };
    }
    context.outer = args.contextValue as object;
    const results = await Promise.resolve(run({ ...args, contextValue: context.enter() })).finally(() =>
      context.meter.close(),
    );
    // Another executor has saved nothing, since the resolvers refuse it.
    if (operation.isAtomic && !this.ran.has(call)) return this.run(args);
    if (this.ran.has(call) || call.transport.operationType !== 'subscription' || !isAsyncIterable(results))
      return results;
    // Another executor would neither count the stream, nor give each event its own time.
    await results[Symbol.asyncIterator]().return?.();
    return this.run(args);
  }

  private within(run: Run): Run {
    return run === this.run ? run : (args) => this.guarded(run, args);
  }
}
