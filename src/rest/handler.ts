import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ExecutionResult } from 'graphql';
import type { Context } from '../graphql/context.ts';
import type { Operation } from '../graphql/documents.ts';
import { disclose } from '../graphql/errors.ts';
import { isCached } from '../graphql/result-cache.ts';
import { type Access, requireAccess } from '../graphql/viewer.ts';
import { Intake } from '../http/bodies/files.ts';
import type { Exchange } from '../http/exchange.ts';
import { type Endpoint, redirect } from '../http/router.ts';
import type { Runner } from '../http/runner.ts';
import { negotiate } from './formats/negotiation.ts';
import { isPaged } from './paging.ts';
import { preconditionFailed, tagPrefix, wantedVersion } from './preconditions.ts';
import { Reply } from './reply.ts';
import { type AnyRequest, readRequest } from './request.ts';
import { resultOf } from './results.ts';
import { type Family, pathsOf, type Route } from './route.ts';
import type { Shape } from './shape.ts';

interface ListPage {
  nodes: unknown[];
  totalCount: number;
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

/** Any other value is ignored, as an unknown parameter is. */
const WANTS_ALL = /[?&]expand=all(&|$)/;

export function prepareRoutes(families: Family[], runner: Runner): PreparedRoute[] {
  return families.flatMap((family) => family.routes.map((route) => new PreparedRoute(family, route, runner)));
}

/** A route whose operation is validated once, at its first use, which spares the start. */
export class PreparedRoute {
  /** The shape of a success, unless that has no body. */
  readonly shape: Shape | undefined;
  readonly expanded: PreparedRoute | undefined;
  private prepared: { operation?: Operation; nextPages?: Operation } = {};

  constructor(
    readonly family: Family,
    readonly route: Route,
    private readonly runner: Runner,
  ) {
    this.shape = route.gives && (family.envelope?.shape(route.gives) ?? route.gives);
    this.expanded = route.expanded && new PreparedRoute(family, route.expanded, runner);
  }

  private get operation(): Operation {
    this.prepared.operation ??= this.runner.executor.prepareOwn(this.route.operation);
    return this.prepared.operation;
  }

  private get nextPages(): Operation | undefined {
    if (this.route.nextPages) this.prepared.nextPages ??= this.runner.executor.prepareOwn(this.route.nextPages);
    return this.prepared.nextPages;
  }

  get access(): Access | undefined {
    return this.route.access ?? this.operation.rootFields[0]?.access;
  }

  get takesVersion(): boolean {
    return this.operation.variableNames.includes('ifVersion');
  }

  get endpoints(): Endpoint[] {
    return pathsOf(this.family, this.route).map((path) => ({
      method: this.route.method,
      path,
      givesWay: this.family.givesWay,
      handle: (exchange, params) =>
        ((WANTS_ALL.test(exchange.search) && this.expanded) || this).handle(exchange, Object.values(params)[0] ?? ''),
    }));
  }

  private async handle(exchange: Exchange, parameter: string): Promise<void> {
    const { family, route, operation, runner } = this;
    const reply = new Reply(exchange, family, route, runner);
    exchange.operationType = operation.type;
    exchange.vary('Accept');
    try {
      reply.choice = negotiate(exchange);
      const context = await runner.admit(exchange, {
        asVisitor: reply.choice.isScript,
        maySignIn: operation.signsIn,
        inputNames: family.inputNames,
      });
      // Before the body is read, so that a stranger's upload is never stored.
      requireAccess(context.viewer, this.access);
      const [request, executed] = await this.run(exchange, parameter, context);
      const result = resultOf(executed);
      await (this.nextPages
        ? this.sendList(reply, request, context, result as ListPage)
        : this.send(reply, request, result, isCached(executed)));
    } catch (error) {
      if (exchange.response.headersSent) throw error;
      await reply.error(disclose(error, runner.log, exchange.requestId));
    }
  }

  private async run(exchange: Exchange, parameter: string, admitted: Context): Promise<[AnyRequest, ExecutionResult]> {
    const { family, route, runner } = this;
    const { limits } = admitted;
    const intake = route.files && new Intake(admitted.uploadFolder, limits);
    try {
      const request = await readRequest(exchange, parameter, {
        family,
        route,
        limits,
        timeZone: runner.timeZone,
        publicUrl: runner.publicUrl,
        intake,
      });
      // The time that a body takes to arrive has a limit of its own.
      const context = exchange.isRead ? admitted : admitted.renewed();
      const variables = route.variables?.(request) ?? {};
      const ifVersion = exchange.isRead ? undefined : wantedVersion(exchange, route, request.id);
      if (ifVersion !== undefined && !this.takesVersion) throw preconditionFailed();
      const result = await runner.executor.run(
        this.operation,
        ifVersion === undefined ? variables : { ...variables, ifVersion },
        context,
      );
      return [request, result];
    } finally {
      if (intake) await intake.discard();
    }
  }

  private send(reply: Reply, request: AnyRequest, result: unknown, isShared = false): void | Promise<void> {
    const { family, route, shape } = this;
    if (!shape) return reply.exchange.sendEmpty(204);
    const movedTo = route.movedTo?.(result, request);
    if (movedTo) {
      // A browser would keep it for ever, though the record may move back.
      reply.exchange.headers['cache-control'] = 'no-cache';
      return redirect(reply.exchange, 301, movedTo);
    }
    reply.exchange.tagPrefix = tagPrefix(route, result);
    if (route.totalCount) reply.exchange.headers['x-total-count'] = route.totalCount(result);
    const { page } = route;
    if (reply.wantsPage && page) return reply.page(200, (site) => page(result, request, site));
    if (isShared && !route.body && !family.envelope)
      return reply.cachedBody(route.status ?? 200, shape, Object(result));
    const body = route.body ? route.body(result, request) : result;
    return reply.body(route.status ?? 200, shape, family.envelope?.success(body, route) ?? body);
  }

  private sendList(reply: Reply, request: AnyRequest, context: Context, first: ListPage): void | Promise<void> {
    const paged = isPaged(request.query);
    if (paged) reply.exchange.headers['x-total-count'] = first.totalCount;
    if (!paged && first.pageInfo.hasNextPage && this.shape)
      return reply.pages(this.shape, this.pages(request, context, first));
    return this.send(reply, request, { nodes: first.nodes, count: first.nodes.length });
  }

  private async *pages(request: AnyRequest, context: Context, first: ListPage): AsyncGenerator<unknown> {
    const { route, nextPages, runner } = this;
    for (let page = first; nextPages && page.nodes.length > 0; ) {
      yield route.body?.({ nodes: page.nodes, count: first.totalCount }, request);
      if (!page.pageInfo.hasNextPage) return;
      // A client that keeps up would otherwise have the event loop to itself.
      await nextTurn();
      const next = context.renewed();
      // A long list would push everything else out of the cache.
      next.freshness.endAt(next.now());
      const variables = { first: request.limits.maxPageSize, after: page.pageInfo.endCursor };
      page = resultOf(await runner.executor.run(nextPages, variables, next)) as ListPage;
    }
  }
}
