import { context, propagation, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { defaultResource, detectResources, envDetector, resourceFromAttributes } from '@opentelemetry/resources';
import { BatchSpanProcessor, NodeTracerProvider, type SpanExporter } from '@opentelemetry/sdk-trace-node';
import { PrismaInstrumentation } from '@prisma/instrumentation';
import type { ExecutionResult } from 'graphql';
import { messageOf } from '../../db/faults.ts';
import type { Operation } from '../../graphql/documents.ts';
import type { Exchange } from '../../http/exchange.ts';
import { VERSION } from '../version.ts';

/** Shorter than the specified default, since the last export holds up a shutdown. */
const TIMEOUT_MS = 3000;

/** Reports each failure, but not the same one twice in a row. */
function exporterTo(url: string, warn: (message: string) => void): SpanExporter {
  const hasOwnTimeout = process.env.OTEL_EXPORTER_OTLP_TRACES_TIMEOUT || process.env.OTEL_EXPORTER_OTLP_TIMEOUT;
  const exporter = new OTLPTraceExporter({ url, timeoutMillis: hasOwnTimeout ? undefined : TIMEOUT_MS });
  let lastCause: string | undefined;
  return {
    shutdown: () => exporter.shutdown(),
    export: (spans, done) =>
      exporter.export(spans, (result) => {
        const { error } = result;
        const cause = error && `${Reflect.get(error, 'code') ?? ''} ${messageOf(error)}`.trim();
        if (cause && cause !== lastCause)
          warn(
            `The trace collector did not take the spans (${cause}). Check its address, and OTEL_EXPORTER_OTLP_HEADERS.`,
          );
        lastCause = cause;
        done(result);
      }),
  };
}

/** OpenTelemetry spans for HTTP, GraphQL and Prisma. This file is loaded only when a collector is configured. */
export class Tracing {
  private readonly provider: NodeTracerProvider;
  private readonly tracer = trace.getTracer('gimlet', VERSION);

  constructor(url: string, warn: (message: string) => void) {
    const service = resourceFromAttributes({ 'service.name': 'gimlet', 'service.version': VERSION });
    this.provider = new NodeTracerProvider({
      resource: defaultResource()
        .merge(service)
        .merge(detectResources({ detectors: [envDetector] })),
      spanProcessors: [new BatchSpanProcessor(exporterTo(url, warn))],
    });
    this.provider.register();
    new PrismaInstrumentation().enable();
  }

  request(exchange: Exchange, handle: () => Promise<void>): Promise<void> {
    const { method = '', headers } = exchange.request;
    return this.tracer.startActiveSpan(
      method,
      { kind: SpanKind.SERVER },
      propagation.extract(context.active(), headers),
      (span) =>
        handle().finally(() => {
          const { route, status, requestId } = exchange;
          span.updateName(`${method} ${route}`);
          span.setAttributes({
            'http.request.method': method,
            'http.route': route,
            'http.response.status_code': status,
            'gimlet.request_id': requestId,
          });
          if (status >= 500) span.setStatus({ code: SpanStatusCode.ERROR });
          span.end();
        }),
    );
  }

  /** The document and its variables are left out, because they may hold a password. */
  readonly operation = (
    { type, name, rootFields }: Operation,
    run: () => Promise<ExecutionResult>,
  ): Promise<ExecutionResult> => {
    const attributes = { 'graphql.operation.type': type, 'graphql.operation.name': name };
    return this.tracer.startActiveSpan(`${type} ${rootFields[0]?.name}`, { attributes }, async (span) => {
      try {
        const result = await run();
        if (result.errors)
          span.setStatus({ code: SpanStatusCode.ERROR, message: String(result.errors[0]?.extensions.code) });
        return result;
      } finally {
        span.end();
      }
    });
  };

  readonly recordError = (error: Error): void => trace.getActiveSpan()?.recordException(error);

  /** A collector that is down must not fail the shutdown. */
  close(): Promise<void> {
    return this.provider.shutdown().catch(() => {});
  }
}
