import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { SaxesParser } from 'saxes';
import type { BucketAddress } from './bucket-url.ts';
import { type Call, callS3, codeIn, type S3Access, storeFailure } from './s3-calls.ts';
import type { ByteRange, Listed, Storage } from './storage.ts';

/** A larger file goes in parts, since one request may hold 5 GB at most, and starts again if it fails. */
const PART_BYTES = 32 * 1024 * 1024;
const MAX_PARTS = 10_000;

type Fields = Record<string, string | undefined>;

/** Each element of one of S3's answers that has elements in it, with their texts. The root comes last. */
function elementsIn(xml: string): Fields[] {
  const open: { fields: Fields; text: string }[] = [{ fields: {}, text: '' }];
  const elements: Fields[] = [];
  const parser = new SaxesParser();
  parser.on('opentag', () => open.unshift({ fields: {}, text: '' }));
  parser.on('text', (text) => open[0] && Object.assign(open[0], { text }));
  parser.on('closetag', ({ name }) => {
    const { fields = {}, text } = open.shift() ?? {};
    if (Object.keys(fields).length > 0) elements.push(fields);
    else if (open[0]) open[0].fields[name] = text;
  });
  parser.on('error', (error) => {
    throw storeFailure('its answer is not XML', error);
  });
  if (xml) parser.write(xml.trim()).close();
  return elements;
}

/** The keys under one folder of a bucket, in S3 or any store that speaks its language. */
export class Bucket implements Storage {
  readonly place: string;
  private readonly prefix: string;

  constructor(
    private readonly address: BucketAddress,
    folder: string,
    private readonly access: S3Access,
  ) {
    this.prefix = `${address.prefix}${folder}/`;
    this.place = `${address.root}/${address.prefix}${folder}`;
  }

  async put(key: string, path: string): Promise<void> {
    const { size } = await stat(path);
    if (size > PART_BYTES) return this.putInParts(key, path, size);
    await this.ask({ method: 'PUT', url: this.urlOf(key), body: () => createReadStream(path) });
  }

  async read(key: string, range?: ByteRange): Promise<{ size: number; content: Readable } | undefined> {
    const headers = range && { range: `bytes=${range.start}-${range.end}` };
    const accepts = ['NoSuchKey', '416'];
    const answer = await callS3({ method: 'GET', url: this.urlOf(key), headers, accepts }, this.access);
    if (answer.code === 'NoSuchKey') return undefined;
    const whole = answer.headers['content-range']?.split('/')[1];
    if (answer.code) return { size: Number(whole ?? 0), content: Readable.from([]) };
    return { size: Number(whole ?? answer.headers['content-length']), content: answer.content };
  }

  async sizeOf(key: string): Promise<number | undefined> {
    const { code, headers, content } = await callS3(
      { method: 'HEAD', url: this.urlOf(key), accepts: ['4xx'] },
      this.access,
    );
    await text(content);
    if (!code) return Number(headers['content-length']);
    // Only a GET's answer tells a missing file from a missing bucket, or from a refusal.
    const found = await this.read(key);
    found?.content.destroy();
    return found?.size;
  }

  /** By the first version of the call, which every compatible store has. */
  async *list(folder: string): AsyncGenerator<Listed[]> {
    const prefix = this.prefix + (folder && `${folder}/`);
    const query = new URLSearchParams({ delimiter: '/', prefix });
    for (;;) {
      const elements = await this.ask({ method: 'GET', url: `${this.address.root}?${query}` });
      const page = elements.pop();
      if (!page?.IsTruncated) throw storeFailure('its answer is no list');
      yield elements.flatMap(({ Key, Prefix, Size = 0, LastModified }) => {
        const name = (Key ?? Prefix)?.slice(prefix.length).replace(/\/$/, '');
        return name
          ? { name, size: Number(Size), modifiedAt: LastModified ? Date.parse(LastModified) : Date.now() }
          : [];
      });
      if (page.IsTruncated !== 'true') return;
      query.set('marker', page.NextMarker ?? elements.findLast(({ Key }) => Key)?.Key ?? '');
    }
  }

  async move(from: string, to: string): Promise<void> {
    const headers = { 'x-amz-copy-source': `/${this.address.name}/${this.prefix}${from}` };
    // Another instance may have moved it first.
    const copied = await this.ask({ method: 'PUT', url: this.urlOf(to), headers, accepts: ['NoSuchKey'] });
    if (copied.length > 0) await this.remove(from);
  }

  async remove(key: string): Promise<void> {
    await this.ask({ method: 'DELETE', url: this.urlOf(key), accepts: ['NoSuchKey'] });
  }

  async removeFolder(folder: string): Promise<void> {
    for await (const batch of this.list(folder)) for (const { name } of batch) await this.remove(`${folder}/${name}`);
  }

  private urlOf(key: string): string {
    return `${this.address.root}/${this.prefix}${key.split('/').map(encodeURIComponent).join('/')}`;
  }

  /** Empty if the answer is, or is an error that the call accepts. */
  private async ask(call: Call): Promise<Fields[]> {
    const answer = await callS3(call, this.access);
    const xml = answer.code ? '' : await text(answer.content);
    // A copy or a joining of parts can fail after its status is sent.
    const code = codeIn(xml);
    if (code) throw storeFailure(code);
    return elementsIn(xml);
  }

  private async putInParts(key: string, path: string, size: number): Promise<void> {
    const [begun] = await this.ask({ method: 'POST', url: `${this.urlOf(key)}?uploads=` });
    const url = `${this.urlOf(key)}?uploadId=${encodeURIComponent(begun?.UploadId ?? '')}`;
    const length = Math.max(PART_BYTES, Math.ceil(size / MAX_PARTS));
    const parts: string[] = [];
    try {
      for (let start = 0, number = 1; start < size; start += length, number++) {
        const body = (): Readable => createReadStream(path, { start, end: start + length - 1 });
        const { headers, content } = await callS3(
          { method: 'PUT', url: `${url}&partNumber=${number}`, body },
          this.access,
        );
        await text(content);
        parts.push(`<Part><PartNumber>${number}</PartNumber><ETag>${headers.etag}</ETag></Part>`);
      }
      const list = `<CompleteMultipartUpload>${parts.join('')}</CompleteMultipartUpload>`;
      await this.ask({
        method: 'POST',
        url,
        headers: { 'content-type': 'application/xml' },
        body: () => Readable.from([list]),
      });
    } catch (error) {
      await this.ask({ method: 'DELETE', url }).catch(() => {});
      throw error;
    }
  }
}
