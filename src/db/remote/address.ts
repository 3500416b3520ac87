import { readFileSync } from 'node:fs';
import type { ConnectionOptions } from 'node:tls';
import { messageOf, OperatorError } from '../faults.ts';

const CONNECT_TIMEOUT_S = 3;
const TLS_FILES = { sslrootcert: 'ca', sslcert: 'cert', sslkey: 'key' };

export type Tls = ConnectionOptions | false | undefined;

export interface Address {
  /** The URL without the parameters that are read here. */
  connectionString: string;
  /** The ways to connect, in the order to try them. Undefined leaves it to the driver. */
  tlsChoices: Tls[];
  connectionTimeoutMillis: number;
}

/** psql takes `#` and `?` in a password as they are, where a URL parser would end the address. */
function withPasswordEscaped(url: string): string {
  return url.replace(/(?<=^\w+:\/\/[^/:@]*:)(?:(?!\?\w+=)[^/])*(?=@)/, (password) =>
    password.replace(/[#?]/g, encodeURIComponent),
  );
}

function readTlsFiles(params: URLSearchParams): Record<string, string> {
  const contents: Record<string, string> = {};
  for (const [param, option] of Object.entries(TLS_FILES)) {
    const file = params.get(param);
    if (!file || (param === 'sslrootcert' && file === 'system')) continue;
    try {
      contents[option] = readFileSync(file, 'utf8');
    } catch (error) {
      throw new OperatorError(`Cannot read the ${param} of DATABASE_URL (${messageOf(error)}). Check its path.`);
    }
  }
  return contents;
}

/** Each `sslmode` means what it does to psql, where the drivers would check the certificate under all of them. */
function tlsChoicesOf(params: URLSearchParams, driverDecides: boolean): Tls[] {
  const files = readTlsFiles(params);
  const anyName = { ...files, checkServerIdentity: (): undefined => undefined };
  const unchecked = { ...files, rejectUnauthorized: false };
  const encrypted = files.ca ? anyName : unchecked;
  const modes = new Map<string, Tls[]>([
    ['disable', [false]],
    ['allow', [false, encrypted]],
    ['prefer', [encrypted, false]],
    ['require', [encrypted]],
    ['no-verify', [unchecked]],
    // Anyone can get a certificate from a public authority, so then the name must match too.
    ['verify-ca', [files.ca ? anyName : files]],
    ['verify-full', [files]],
  ]);
  const mode = params.get('sslmode');
  if (params.get('sslrootcert') === 'system') return [files];
  if (!mode && Object.keys(files).length > 0) return [files];
  if (!mode) return driverDecides ? [undefined] : [undefined, unchecked];
  const choices = modes.get(mode);
  if (choices) return choices;
  throw new OperatorError(`The sslmode of DATABASE_URL must be one of: ${[...modes.keys()].join(', ')}.`);
}

export function readAddress(url: string, driverDecides = false): Address {
  const [, base = '', query] = /^([^?]*)\??(.*)$/s.exec(withPasswordEscaped(url)) ?? [];
  const params = new URLSearchParams(query);
  const connectTimeout = Number(params.get('connect_timeout') ?? CONNECT_TIMEOUT_S);
  if (!(connectTimeout <= 86_400))
    throw new OperatorError('The connect_timeout of DATABASE_URL must be a number of seconds up to 86400.');
  const tlsChoices = tlsChoicesOf(params, driverDecides);
  for (const param of ['sslmode', 'connect_timeout', ...Object.keys(TLS_FILES)]) params.delete(param);
  return {
    connectionString: params.size > 0 ? `${base}?${params}` : base,
    tlsChoices,
    connectionTimeoutMillis: Math.max(0, connectTimeout * 1000),
  };
}
