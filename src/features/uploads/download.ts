import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { orMissing } from '../../db/faults.ts';
import { toClientError } from '../../graphql/errors.ts';
import { encodeId } from '../../graphql/ids.ts';
import type { Selected } from '../../graphql/typed.ts';
import type { Exchange } from '../../http/exchange.ts';
import { type Endpoint, sendNotFound } from '../../http/router.ts';
import type { Runner } from '../../http/runner.ts';
import { isSvg, SVG, startOf } from './storage.ts';
import { fileTag } from './tag.ts';

const FILE = 'restId name type size';
type StoredFile = Selected<'File', typeof FILE>;

/** Raster images only. SVG, HTML and PDF can run scripts. */
const SHOWN_INLINE = /^image\/(a?png|jpeg|gif|webp|avif|bmp)$/;

/** An `<img>` shows an SVG all the same, and never runs its scripts. Format 1 stored one as text or XML. */
async function servedType({ type }: StoredFile, path: string): Promise<string> {
  return /^(text\/plain|application\/xml)$/.test(type) && isSvg(await startOf(path)) ? SVG.mime : type;
}

/** RFC 6266: an ASCII name for old clients, and the real one escaped. */
function disposition({ name, type }: StoredFile): string {
  const escaped = encodeURIComponent(name).replace(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16)}`,
  );
  return `${SHOWN_INLINE.test(type) ? 'inline' : 'attachment'}; filename="${name.replace(/[^\w. -]/g, '_')}"; filename*=UTF-8''${escaped}`;
}

/** The one range of bytes that a request asks for. RFC 9110 lets a server ignore any other kind. */
function rangeOf(exchange: Exchange, size: number, etag: string): { start: number; end: number } | undefined {
  const [, from, to] = /^bytes=(\d*)-(\d*)$/.exec(exchange.header('range') ?? '') ?? [];
  if ((!from && !to) || (exchange.header('if-range') ?? etag) !== etag) return undefined;
  if (!from) return { start: Math.max(0, size - Number(to)), end: size - 1 };
  return to && Number(to) < Number(from)
    ? undefined
    : { start: Number(from), end: Math.min(to ? Number(to) : size, size - 1) };
}

async function sendFile(exchange: Exchange, file: StoredFile, folder: string): Promise<void> {
  const etag = fileTag(file.restId);
  const range = rangeOf(exchange, file.size, etag);
  const path = join(folder, file.restId);
  const handle = await open(path).catch(orMissing);
  if (!handle) return sendNotFound(exchange);
  try {
    exchange.headers['cache-control'] = 'public, max-age=3600';
    if (exchange.isFresh(etag)) return exchange.sendEmpty(304);
    if (range && range.start > range.end)
      return exchange.sendEmpty(416, { 'content-range': `bytes */${file.size}`, 'content-length': 0 });
    Object.assign(exchange.headers, {
      'content-type': await servedType(file, path),
      'content-length': range ? range.end - range.start + 1 : file.size,
      'content-disposition': disposition(file),
      'content-security-policy': 'sandbox',
      'accept-ranges': 'bytes',
      ...(range && { 'content-range': `bytes ${range.start}-${range.end}/${file.size}` }),
    });
    await exchange.stream(range ? 206 : 200, handle.createReadStream(range));
  } finally {
    await handle.close();
  }
}

/** `GET /static/:name`. The schema says what the file is, and the disk has its bytes. */
export function downloadEndpoint({ executor, admit }: Runner): Endpoint {
  const operation = executor.prepareOwn(`query ($id: ID!) { file(id: $id) { ${FILE} } }`);
  return {
    method: 'GET',
    path: '/static/:name',
    async handle(exchange, { name = '' }) {
      const context = await admit(exchange);
      const { data, errors: [error] = [] } = await executor.run(operation, { id: encodeId('File', name) }, context);
      if (error) throw toClientError(error);
      await (data?.file ? sendFile(exchange, data.file as StoredFile, context.uploadFolder) : sendNotFound(exchange));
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
