import { MIMEType } from 'node:util';
import { HELD_FROM, INPUT_WEIGHT } from '../../graphql/allowance.ts';
import { badInput, type ClientError } from '../../graphql/errors.ts';
import type { Limits } from '../../graphql/limits.ts';
import type { Exchange } from '../exchange.ts';
import { malformed } from './sent.ts';

export interface MediaType {
  /** In lower case; empty when the request names none. */
  essence: string;
  charset?: string;
  boundary?: string;
}

export function mediaTypeOf(header: string | undefined): MediaType {
  if (!header || header === 'application/json') return { essence: header ?? '' };
  try {
    const { essence, params } = new MIMEType(header);
    return { essence, charset: params.get('charset') ?? undefined, boundary: params.get('boundary') ?? undefined };
  } catch {
    return { essence: header };
  }
}

export function bodyTooLarge({ maxBody }: Limits): ClientError {
  return badInput(`The body is larger than ${maxBody} bytes (GIMLET_MAX_BODY).`, 'TOO_LARGE');
}

export function tooSlow({ readTimeout }: Limits): ClientError {
  return badInput(`The body did not arrive within ${readTimeout} s (GIMLET_READ_TIMEOUT).`, 'TOO_SLOW');
}

export function cutShort(): ClientError {
  return malformed('The connection closed before the body ended.');
}

/** Reads a whole body, within the limits on its size and its time. A large one waits until its caller has room. */
export function readBytes(exchange: Exchange, limits: Limits): Promise<Buffer> {
  const { request } = exchange;
  return new Promise((resolve, reject) => {
    const { 'content-length': declared, 'content-encoding': encoding = 'identity' } = request.headers;
    if (request.destroyed) throw cutShort();
    if (Number(declared) > limits.maxBody) throw bodyTooLarge(limits);
    if (encoding !== 'identity') throw badInput('Send the body without a Content-Encoding.', 'UNSUPPORTED_MEDIA_TYPE');

    const chunks: Buffer[] = [];
    let size = 0;
    const timer = request.complete ? undefined : setTimeout(() => stop(tooSlow(limits)), limits.readTimeout * 1000);

    function collect(chunk: Buffer): void {
      size += chunk.length;
      chunks.push(chunk);
      if (size > limits.maxBody) stop(bodyTooLarge(limits));
      else if (size >= HELD_FROM && size - chunk.length < HELD_FROM) waitForRoom();
    }

    function waitForRoom(): void {
      const room = exchange.hold('input')?.take((Number(declared) || limits.maxBody) * INPUT_WEIGHT);
      if (!room) return;
      request.pause();
      room.then(() => request.resume(), stop);
    }

    const cut = (): void => stop(cutShort());

    function stop(error?: ClientError): void {
      clearTimeout(timer);
      // The rest is read and dropped, so that the client gets to see the answer.
      request.off('data', collect).off('end', stop).off('error', cut).resume();
      if (error) reject(error);
      else resolve(Buffer.concat(chunks));
    }

    request.on('data', collect).on('end', stop).on('error', cut);
  });
}
