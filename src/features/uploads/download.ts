import { basename, parse } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { LookUp } from '../../db/database.ts';
import { indexBy } from '../../db/merger.ts';
import { isStorable, type Upload } from '../../db/models.ts';
import type { ByteRange, Storage } from '../../db/storage/storage.ts';
import type { Context } from '../../graphql/context.ts';
import type { Exchange } from '../../http/exchange.ts';
import { type Endpoint, sendNotFound } from '../../http/router.ts';
import type { Runner } from '../../http/runner.ts';
import { keptWidth, scaledCopy, WIDTHS } from './scaling.ts';
import { fileTag } from './tag.ts';
import { isSvg, SNIFFED_BYTES, SVG } from './types.ts';

/** The bytes to send: an upload's own, or a scaled copy's. */
interface Served {
  key: string;
  name: string;
  type: string;
  size: number;
  etag: string;
}

/** Raster images only. SVG, HTML and PDF can run scripts. */
const SHOWN_INLINE = /^image\/(a?png|jpeg|gif|webp|avif|bmp)$/;

/** An `<img>` shows an SVG all the same, and never runs its scripts. Format 1 stored one as text or XML. */
async function servedType(uploads: Storage, { type, key }: Served): Promise<string> {
  const start =
    /^(text\/plain|application\/xml)$/.test(type) && (await uploads.read(key, { start: 0, end: SNIFFED_BYTES - 1 }));
  return start && isSvg(await buffer(start.content)) ? SVG.mime : type;
}

/** RFC 6266: an ASCII name for old clients, and the real one escaped. */
function disposition({ name, type }: Served): string {
  const escaped = encodeURIComponent(name).replace(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16)}`,
  );
  return `${SHOWN_INLINE.test(type) ? 'inline' : 'attachment'}; filename="${name.replace(/[^\w. -]/g, '_')}"; filename*=UTF-8''${escaped}`;
}

/** The one range of bytes that a request asks for. RFC 9110 lets a server ignore any other kind. */
function rangeOf(exchange: Exchange, size: number, etag: string): ByteRange | undefined {
  const [, from, to] = /^bytes=(\d*)-(\d*)$/.exec(exchange.header('range') ?? '') ?? [];
  if ((!from && !to) || (exchange.header('if-range') ?? etag) !== etag) return undefined;
  if (!from) return { start: Math.max(0, size - Number(to)), end: size - 1 };
  return to && Number(to) < Number(from)
    ? undefined
    : { start: Number(from), end: Math.min(to ? Number(to) : size, size - 1) };
}

async function sendFile(exchange: Exchange, uploads: Storage, file: Served): Promise<void> {
  const { key, etag } = file;
  const range = rangeOf(exchange, file.size, etag);
  const isPastEnd = range && range.start > range.end;
  // The store is asked before any header is set, or a cache could keep its failure.
  const type = await servedType(uploads, file);
  const found = await uploads.read(key, isPastEnd ? undefined : range);
  if (!found) return sendNotFound(exchange);
  try {
    exchange.headers['cache-control'] = 'public, max-age=3600';
    if (exchange.isFresh(etag)) return exchange.sendEmpty(304);
    if (isPastEnd) return exchange.sendEmpty(416, { 'content-range': `bytes */${file.size}`, 'content-length': 0 });
    Object.assign(exchange.headers, {
      'content-type': type,
      'content-length': range ? range.end - range.start + 1 : file.size,
      'content-disposition': disposition(file),
      'content-security-policy': 'sandbox',
      'accept-ranges': 'bytes',
      ...(range && { 'content-range': `bytes ${range.start}-${range.end}/${file.size}` }),
    });
    await exchange.stream(range ? 206 : 200, found.content);
  } finally {
    found.content.destroy();
  }
}

const uploadsByName: LookUp<string, Upload> = async (client, names) =>
  indexBy(
    await client.upload.findMany({ where: { restId: { in: names.filter(isStorable) } } }),
    ({ restId }) => restId,
  );

async function servedFor(context: Context, file: Upload, wanted: string | undefined): Promise<Served | undefined> {
  const { restId, type } = file;
  // The name on the editor's own disk is not for every visitor.
  const name = file.isCover ? restId : file.name;
  const width = wanted ? keptWidth(/^\d{1,9}$/.test(wanted) ? Number(wanted) : 0) : undefined;
  if (!width || type === SVG.mime) return { key: restId, name, type, size: Number(file.size), etag: fileTag(restId) };
  const copy = await scaledCopy(context, restId, width);
  return copy && { ...copy, name: `${parse(name).name}-${basename(copy.key)}`, etag: fileTag(`${restId}-${width}`) };
}

/** `GET /static/:name`. The database says what the file is, and the storage has its bytes. */
export function downloadEndpoint({ admit }: Runner): Endpoint {
  return {
    method: 'GET',
    path: '/static/:name',
    async handle(exchange, { name = '' }) {
      const context = await admit(exchange);
      const file = await context.loader.lookUp(uploadsByName, name);
      const wanted = exchange.search.includes('width') ? exchange.query.text('width') : undefined;
      const served = file && (await servedFor(context, file, wanted));
      await (served ? sendFile(exchange, context.uploads, served) : sendNotFound(exchange));
    },
  };
}

const BYTES = { content: { '*/*': { schema: { type: 'string', format: 'binary' } } } };

export const DOWNLOAD_PATHS = {
  '/static/{name}': {
    get: {
      operationId: 'getStaticByName',
      tags: ['Files'],
      summary: 'Download a file',
      parameters: [
        { name: 'name', in: 'path', required: true, schema: { type: 'string' } },
        {
          name: 'width',
          in: 'query',
          description: `Scales a picture down to the next of ${WIDTHS.join(', ')} pixels.`,
          schema: { type: 'integer', minimum: 1 },
        },
        { name: 'Range', in: 'header', description: 'One range, such as bytes=0-99.', schema: { type: 'string' } },
      ],
      responses: {
        200: { description: 'The file. All but raster images are attachments.', ...BYTES },
        206: { description: 'The range', ...BYTES },
        304: { description: 'Not Modified' },
        404: { description: 'Not Found', content: { 'text/plain': { schema: { type: 'string' } } } },
        416: { description: 'The range starts past the end' },
        default: {
          description: 'Another failure',
          content: { 'application/json': { schema: { $ref: '#/components/schemas/Error' } } },
        },
      },
    },
  },
};
