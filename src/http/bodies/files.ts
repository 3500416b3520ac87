import { mkdir, open, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { scratchPathIn } from '../../db/storage/storage.ts';
import { badInput } from '../../graphql/errors.ts';
import type { Limits } from '../../graphql/limits.ts';
import { bodyTooLarge, cutShort, mediaTypeOf, tooSlow } from './body.ts';
import { decodeText } from './charset.ts';
import type { Part } from './multipart.ts';
import { SentFields, Untyped } from './sent.ts';

/** A file of the current request, on disk under a temporary name. */
export class ReceivedFile {
  size = 0;
  /** Whether a mutation has moved it away. */
  isTaken = false;

  constructor(
    readonly field: string,
    /** The client's name for it, which is never used as a path. */
    readonly name: string,
    readonly path: string,
  ) {}
}

/** An upload may take any time, but it must not stall. */
async function* chunksOf(request: IncomingMessage, limits: Limits): AsyncGenerator<Buffer> {
  const chunks: AsyncIterator<Buffer> = request.iterator({ destroyOnReturn: false });
  let size = 0;
  try {
    for (;;) {
      let timer: NodeJS.Timeout | undefined;
      const { done, value } = await new Promise<IteratorResult<Buffer>>((resolve, reject) => {
        timer = setTimeout(() => reject(tooSlow(limits)), limits.readTimeout * 1000);
        chunks.next().then(resolve, () => reject(cutShort()));
      }).finally(() => clearTimeout(timer));
      if (done) return;
      size += value.length;
      if (size > limits.maxFiles * limits.maxUpload + limits.maxBody) throw bodyTooLarge(limits);
      yield value;
    }
  } finally {
    // The rest is read and dropped, so that the client gets to see the answer.
    void chunks.return?.().then(() => request.resume());
  }
}

/** Streams one request's files to disk. `discard` removes whichever of them nobody has moved away. */
export class Intake {
  readonly files: ReceivedFile[] = [];
  readonly fields = new SentFields([], true);
  private fieldBytes = 0;

  constructor(
    private readonly folder: string,
    private readonly limits: Limits,
  ) {}

  async receive(request: IncomingMessage): Promise<void> {
    const type = mediaTypeOf(request.headers['content-type']);
    if (type.essence !== 'multipart/form-data')
      throw badInput('Send files as multipart/form-data, as curl -F does.', 'UNSUPPORTED_MEDIA_TYPE');
    const { readParts } = await import('./multipart.ts');
    await mkdir(this.folder, { recursive: true });
    // A browser sends an empty name for a file input in which nothing was chosen.
    await readParts(chunksOf(request, this.limits), type, (part) =>
      part.filename ? this.keepFile(part, part.filename) : this.keepField(part),
    );
  }

  async discard(): Promise<void> {
    await Promise.all(this.files.map(({ path }) => rm(path, { force: true })));
  }

  private async keepField({ name, charset, content }: Part): Promise<void> {
    const chunks: Buffer[] = [];
    for await (const chunk of content) {
      this.fieldBytes += chunk.length;
      if (this.fieldBytes > this.limits.maxBody) throw bodyTooLarge(this.limits);
      chunks.push(chunk);
    }
    this.fields.entries.push([name, new Untyped(decodeText(Buffer.concat(chunks), charset))]);
  }

  private async keepFile({ name, content }: Part, filename: string): Promise<void> {
    const { maxFiles, maxUpload } = this.limits;
    if (this.files.length === maxFiles)
      throw badInput(`A request may hold ${maxFiles} files (GIMLET_MAX_FILES).`, 'TOO_LARGE');
    const file = new ReceivedFile(name, filename, scratchPathIn(this.folder));
    this.files.push(file);
    const handle = await open(file.path, 'wx');
    try {
      for await (const chunk of content) {
        file.size += chunk.length;
        if (file.size > maxUpload)
          throw badInput(`A file is larger than ${maxUpload} bytes (GIMLET_MAX_UPLOAD).`, 'TOO_LARGE');
        await handle.appendFile(chunk);
      }
      await handle.sync();
    } finally {
      await handle.close();
    }
  }
}
