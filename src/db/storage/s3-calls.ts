import { createHash } from 'node:crypto';
import { type IncomingMessage, request as plainRequest } from 'node:http';
import { request as tlsRequest } from 'node:https';
import { pipeline, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { AwsV4Signer } from 'aws4fetch';
import { Unavailable } from '../faults.ts';

export interface S3Access {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken: string | undefined;
  /** Without one it is read from the host's name. */
  region: string | undefined;
  /** How many seconds the store may be silent. */
  patience: number;
}

export interface Call {
  method: 'HEAD' | 'GET' | 'PUT' | 'POST' | 'DELETE';
  url: string;
  headers?: Record<string, string>;
  /** It is read once for its hash, and again for each try. */
  body?(): Readable;
  /** The errors that are an answer, and no failure: codes, statuses, or `4xx`. */
  accepts?: string[];
}

export interface Answer {
  headers: IncomingMessage['headers'];
  content: Readable;
  /** One of those that the call accepts. */
  code?: string;
}

const PAUSES_MS = [50, 250];
const SILENT = 'silent for GIMLET_CALL_TIMEOUT';

const CURES: [RegExp, string][] = [
  [/SignatureDoesNotMatch|InvalidAccessKeyId|Token/, 'Check AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.'],
  [/AccessDenied/, 'The key needs the rights to list the bucket, and to get, put and delete its objects.'],
  [
    /NoSuch(Bucket|Key)|no list|Redirect|AuthorizationHeaderMalformed|ENOTFOUND|EPROTO|CERT|^[34]\d\d$/,
    'Check GIMLET_S3_URL and AWS_REGION.',
  ],
  [/RequestTimeTooSkewed/, "Set the server's clock."],
];

/** Any visitor may read this, so it has a code but no address. */
export function storeFailure(code: string, cause?: unknown): Unavailable {
  const [, cure = 'Try again shortly.'] = CURES.find(([pattern]) => pattern.test(code)) ?? [];
  return new Unavailable(`The file store is not available (${code}). ${cure}`, { cause });
}

const broken = (error: unknown): Unavailable => storeFailure(Object(error).code ?? 'cut off', error);
const silence = (): Error => Object.assign(new Error('The file store is silent'), { code: SILENT });

export const codeIn = (xml: string): string | undefined => /<Error[\s>].*?<Code>([\w.]+)</s.exec(xml)?.[1];

/** Only a wait for the store counts as silence, and none for a slow reader. */
function contentOf(response: IncomingMessage, patience: number): Readable {
  async function* chunks(): AsyncGenerator<Buffer> {
    const source = response[Symbol.asyncIterator]();
    for (;;) {
      const timer = setTimeout(() => response.destroy(silence()), patience * 1000);
      const { done, value } = await source
        .next()
        .catch((error) => Promise.reject(broken(error)))
        .finally(() => clearTimeout(timer));
      if (done) return;
      yield value;
    }
  }
  return Readable.from(chunks(), { objectMode: false }).once('close', () => response.destroy());
}

function exchange(call: Call, headers: Record<string, string>, patience: number): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const send = call.url.startsWith('https:') ? tlsRequest : plainRequest;
    const request = send(call.url, { method: call.method, headers, timeout: patience * 1000 });
    request.on('timeout', () => request.destroy(silence())).on('error', reject);
    request.on('response', (response) => {
      request.removeAllListeners('timeout');
      resolve(response);
    });
    if (call.body) pipeline(call.body(), request, (error) => error && reject(error));
    else request.end();
  });
}

/** The signature covers the body's hash, so the store refuses bytes that have changed on their way. */
async function signed(call: Call, { patience, ...access }: S3Access): Promise<Record<string, string>> {
  const hash = createHash('sha256');
  let length = 0;
  for await (const chunk of call.body?.() ?? []) {
    hash.update(chunk);
    length += Buffer.byteLength(chunk);
  }
  const headers = { ...call.headers, 'x-amz-content-sha256': hash.digest('hex') };
  const signer = new AwsV4Signer({ ...access, service: 's3', method: call.method, url: call.url, headers });
  const sized = /^P/.test(call.method) && { 'content-length': String(length) };
  return { ...Object.fromEntries(Object((await signer.sign()).headers)), ...sized };
}

/** S3 asks its clients to try again after a 5xx, and may close a kept connection just as it is used. */
export async function callS3(call: Call, access: S3Access): Promise<Answer> {
  const headers = await signed(call, access);
  for (const pauses = [...PAUSES_MS]; ; await sleep(pauses.shift())) {
    const response = await exchange(call, headers, access.patience).catch((error) => {
      if (pauses.length === 0 || !/^(ECONNRESET|EPIPE)$/.test(error.code)) throw broken(error);
    });
    if (!response) continue;
    const { statusCode = 0 } = response;
    const answer = { headers: response.headers, content: contentOf(response, access.patience) };
    if (statusCode < 300) return answer;
    const status = call.accepts?.find((each) => each === String(statusCode) || (each === '4xx' && statusCode < 500));
    if (status) {
      response.resume();
      return { ...answer, code: status, content: Readable.from([]) };
    }
    const code = codeIn(await text(answer.content)) ?? String(statusCode);
    if (call.accepts?.includes(code)) return { ...answer, code };
    if (statusCode < 500 || pauses.length === 0) throw storeFailure(code);
  }
}
