import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { MIMEType } from 'node:util';
import { Dicer } from '@fastify/busboy';
import { badInput } from '../../graphql/errors.ts';
import { type MediaType, mediaTypeOf } from './body.ts';
import { decodeText, markedCharset } from './charset.ts';
import { decodeComponent } from './form.ts';
import { malformed, type Sent, SentFields, Untyped } from './sent.ts';

const MAX_PARTS = 1000;

export interface Part {
  name: string;
  /** Set if the part is a file. */
  filename: string | undefined;
  charset: string;
  content: Readable;
}

function describe(headers: Record<string, string[] | undefined>, content: Readable, charset: string): Part {
  // A disposition's parameters are written like a media type's.
  const { params } = new MIMEType(`form/data;${headers['content-disposition']?.[0] ?? ''}`);
  const decoded = (name: string): string | undefined => {
    const raw = params.get(name);
    return raw === null ? undefined : decodeText(Buffer.from(raw, 'latin1'), charset);
  };
  // RFC 8187: charset'language'escaped-text
  const [, nameCharset = '', escaped] = /^([\w-]+)'[^']*'(.*)$/.exec(params.get('filename*') ?? '') ?? [];
  return {
    name: decoded('name')?.replace(/\[\]$/, '') ?? '',
    filename:
      escaped === undefined ? decoded('filename') : decodeComponent(escaped.replaceAll('+', '%2B'), nameCharset),
    charset: mediaTypeOf(headers['content-type']?.[0]).charset ?? charset,
    content,
  };
}

/**
 * Hands each part to `take`, which must read it to its end. After a failure it waits for all of them to stop.
 * Dicer is the parser inside Busboy, which itself would garble a field's invalid bytes silently.
 */
export async function readParts(
  chunks: AsyncIterable<Buffer> | Buffer[],
  { boundary, charset = 'utf-8' }: MediaType,
  take: (part: Part) => Promise<void>,
): Promise<void> {
  if (!boundary || boundary.length > 200)
    throw malformed('Invalid multipart body: its Content-Type names no usable boundary.', 'multipart');
  const dicer = new Dicer({ boundary });
  const contents: Readable[] = [];
  const taken: Promise<void>[] = [];
  const failure = new AbortController();
  const { signal } = failure;
  const fail = (error: unknown): void => failure.abort(error);

  dicer.on('error', () =>
    fail(
      malformed(
        `Invalid multipart body: it ends in part ${contents.length}, without its closing boundary.`,
        'multipart',
      ),
    ),
  );
  dicer.on('part', (content) => {
    content.on('error', () => {});
    if (contents.push(content) > MAX_PARTS) fail(badInput(`The body has more than ${MAX_PARTS} parts.`, 'TOO_LARGE'));
    content.on('header', (headers) => {
      if (!signal.aborted) taken.push((async () => take(describe(Object(headers), content, charset)))().catch(fail));
    });
  });

  async function feed(): Promise<void> {
    for await (const chunk of chunks) {
      if (signal.aborted) return;
      if (!dicer.write(chunk)) await once(dicer, 'drain', { signal });
    }
    dicer.end();
  }

  await Promise.all([once(dicer, 'finish', { signal }), feed()]).catch(fail);
  if (signal.aborted) for (const content of contents) content.destroy();
  await Promise.all(taken);
  signal.throwIfAborted();
}

function fileAsText(bytes: Buffer, charset: string): Sent {
  try {
    return new Untyped(decodeText(bytes, markedCharset(bytes) ?? charset));
  } catch {
    // No field takes an object, so a binary file is refused if it is bound, and otherwise ignored.
    return new SentFields();
  }
}

/** The fields of a multipart form that is already in memory. A file counts as its text. */
export async function readMultipart(body: Buffer, type: MediaType): Promise<SentFields> {
  const entries: SentFields['entries'] = [];
  await readParts([body], type, async ({ name, filename, charset, content }) => {
    const entry: [string, Sent] = [name, null];
    entries.push(entry);
    const bytes = await buffer(content);
    entry[1] =
      filename === undefined ? new Untyped(decodeText(bytes, charset, { keepMark: true })) : fileAsText(bytes, charset);
  });
  return new SentFields(entries, true);
}
