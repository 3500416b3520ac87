import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Environment } from '../../graphql/environment.ts';
import { badInput } from '../../graphql/errors.ts';
import { type Account, accountOf, requireAccess, type Viewer } from '../../graphql/viewer.ts';
import type { Exchange } from '../../http/exchange.ts';
import type { Endpoint } from '../../http/router.ts';
import type { Runner } from '../../http/runner.ts';
import type { ExportSpec } from '../../records/transfer-spec.ts';
import type { ExportFormat } from '../../transfer/export.ts';

const TYPES: Record<ExportFormat, string> = { csv: 'text/csv', json: 'application/json', jsonl: 'application/jsonl' };

const isFormat = (name: string): name is ExportFormat => Object.hasOwn(TYPES, name);

/** A client that keeps up would otherwise have the event loop to itself. */
async function* inTurns(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  for await (const piece of pieces) {
    yield piece;
    await nextTurn();
  }
}

/** What this viewer may export as `kind`, if anything has that name. */
export function exportNamed(
  { services }: Environment,
  viewer: Viewer,
  kind: string | undefined,
): ExportSpec | undefined {
  const spec = services.transfers.exportSpecs.find(({ name }) => name === kind);
  requireAccess(viewer, spec?.access ?? 'EDITOR');
  return spec;
}

/** It reads a page at a time and holds no snapshot, which a slow client could keep open without end. */
export async function sendExport(
  exchange: Exchange,
  { db }: Environment,
  { id }: Account,
  spec: ExportSpec,
  format: ExportFormat,
): Promise<void> {
  const { exportRecords } = await import('../../transfer/export.ts');
  Object.assign(exchange.headers, {
    'content-type': `${TYPES[format]}; charset=utf-8`,
    'content-disposition': `attachment; filename="${spec.name}.${format}"`,
    'cache-control': 'no-store',
  });
  await exchange.stream(200, inTurns(exportRecords(db.reader, spec, format, id)), { compressible: true });
}

export function exportEndpoint({ admit }: Runner): Endpoint {
  return {
    method: 'GET',
    path: '/export/:kind',
    givesWay: true,
    async handle(exchange, { kind }) {
      const context = await admit(exchange);
      const spec = exportNamed(context, context.viewer, kind);
      const kinds = context.services.transfers.exportSpecs.map(({ name }) => name);
      if (!spec) throw badInput(`kind must be one of: ${kinds.join(', ')}`, 'NOT_FOUND');
      const format = exchange.query.text('format') || 'csv';
      if (!isFormat(format)) throw badInput('format must be csv, json or jsonl');
      await sendExport(exchange, context, accountOf(context.viewer), spec, format);
    },
  };
}

export const EXPORT_PATHS = {
  '/export/{kind}': {
    get: {
      operationId: 'getExportByKind',
      tags: ['Import and export'],
      summary: 'Download all albums, articles, skus, todos or orders',
      security: [{ bearer: [] }, { apiKey: [] }],
      parameters: [
        { name: 'kind', in: 'path', required: true, schema: { type: 'string' }, example: 'albums' },
        { name: 'format', in: 'query', schema: { type: 'string', enum: Object.keys(TYPES), default: 'csv' } },
      ],
      responses: {
        200: {
          description: 'The records. Editors may have all but the orders.',
          content: Object.fromEntries(Object.values(TYPES).map((type) => [type, {}])),
        },
        default: {
          description: 'A failure',
          content: { 'application/json': { schema: { $ref: '#/components/schemas/Error' } } },
        },
      },
    },
  },
};
