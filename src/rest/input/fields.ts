import { badInput } from '../../graphql/errors.ts';
import type { Limits } from '../../graphql/limits.ts';
import { mediaTypeOf } from '../../http/bodies/body.ts';
import { decodeText, markedCharset } from '../../http/bodies/charset.ts';
import { readForm } from '../../http/bodies/form.ts';
import { readJson } from '../../http/bodies/json.ts';
import { malformed, type Sent, SentFields } from '../../http/bodies/sent.ts';
import type { Exchange } from '../../http/exchange.ts';

const FORM = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';

export const BODY_TYPES = ['application/json', FORM, MULTIPART, 'application/xml', 'application/yaml'];

/** curl labels every body a form, so how the text starts counts for more than its label. */
async function parse(text: string, type: string, charset: string, { maxNesting }: Limits): Promise<Sent> {
  const start = text.trimStart()[0];
  const isYaml = /[/+-]ya?ml$/.test(type);
  const isVague = type === FORM || type === '' || type === 'text/plain';
  if (start === '{' || start === '[') {
    try {
      return readJson(text, maxNesting);
    } catch (error) {
      if (!isYaml) throw error;
    }
  }
  if (isYaml) return (await import('./yaml.ts')).readYaml(text, maxNesting);
  if (/[/+]xml$/.test(type) || (isVague && start === '<'))
    return (await import('./xml.ts')).readXml(text.trimStart(), maxNesting);
  if (type === FORM && text.includes('=')) return readForm(text.replace(/\r?\n$/, ''), charset);
  if (isVague || /[/+]json$/.test(type)) return readJson(text, maxNesting);
  throw badInput(
    `The media type ${type} is not supported. Send one of: ${BODY_TYPES.join(', ')}.`,
    'UNSUPPORTED_MEDIA_TYPE',
  );
}

function declaredCharset(bytes: Buffer): string | undefined {
  const [, charset] = /^<\?xml[^>]*\sencoding=["']([\w.-]+)/.exec(bytes.toString('latin1', 0, 100)) ?? [];
  // A declaration that can be read as ASCII is not in UTF-16, whatever .NET's string writer says.
  return charset && !/^utf-16/i.test(charset) ? charset : undefined;
}

/** The fields of a request's body, in whatever format it came; undefined if it is empty. */
export async function fieldsIn(bytes: Buffer, exchange: Exchange, limits: Limits): Promise<SentFields | undefined> {
  const type = mediaTypeOf(exchange.header('content-type'));
  if (bytes.length === 0) return undefined;
  if (type.essence === MULTIPART && bytes[0] !== '{'.charCodeAt(0))
    return (await import('../../http/bodies/multipart.ts')).readMultipart(bytes, type);

  const charset = markedCharset(bytes) ?? type.charset ?? declaredCharset(bytes) ?? 'utf-8';
  // Bytes of an unknown type need be no text at all, and the type is the better thing to report.
  const isText =
    /^$|^text\/|json|xml|ya?ml|form/.test(type.essence) || /^\s*[{[]/.test(bytes.toString('latin1', 0, 100));
  const text = isText || markedCharset(bytes) ? decodeText(bytes, charset) : bytes.toString('latin1');
  if (text.trim() === '') return undefined;
  const sent = await parse(text, type.essence, charset, limits);
  if (sent instanceof SentFields) return sent;
  throw malformed('The body must be an object with named fields.');
}
