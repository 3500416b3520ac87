import { OperatorError } from '../faults.ts';
import { readAddress, type Tls } from '../remote/address.ts';

export interface Login {
  host: string;
  port: number;
  socket: string | undefined;
  user: string;
  password: string | undefined;
  database: string;
  connectionTimeoutMillis: number;
}

/** MySQL's own words, which hosting services put in their URLs. */
const SSL_MODES: Record<string, string> = {
  DISABLED: 'disable',
  PREFERRED: 'prefer',
  REQUIRED: 'require',
  VERIFY_CA: 'verify-ca',
  VERIFY_IDENTITY: 'verify-full',
};

/** The last three are the Go driver's. Gimlet settles those matters itself. */
const PARAMETERS = ['socket', 'charset', 'parseTime', 'loc'];

export function readLogin(address: string): Login & { tlsChoices: Tls[] } {
  const { connectionString, ...rest } = readAddress(
    address.replace(/(?<=[?&])ssl-mode=(\w+)/, (_, mode) => `sslmode=${SSL_MODES[mode.toUpperCase()] ?? mode}`),
  );
  if (/@(tcp|unix)\(/.test(connectionString))
    throw new OperatorError('Write DATABASE_URL as mysql://USER:PASSWORD@HOST:PORT/DATABASE, without tcp( ).');
  const url = new URL(connectionString);
  // Another driver's way to ask for TLS must not be passed over.
  const unknown = [...url.searchParams.keys()].find((name) => !PARAMETERS.includes(name));
  if (unknown) {
    throw new OperatorError(
      `DATABASE_URL cannot have the parameter ${unknown}. It takes socket, connect_timeout, sslmode, sslrootcert, sslcert and sslkey.`,
    );
  }
  const database = decodeURIComponent(url.pathname.slice(1));
  if (!database || !url.username)
    throw new OperatorError('DATABASE_URL must name a user and a database: mysql://USER:PASSWORD@HOST:PORT/DATABASE.');
  const socket = url.searchParams.get('socket') ?? undefined;
  return {
    ...rest,
    // MySQL's usual login fails on a socket that the driver has not made itself, unless there is TLS.
    tlsChoices: socket && !/[?&]ssl-?mode=/.test(address) ? rest.tlsChoices.toReversed() : rest.tlsChoices,
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || 3306),
    socket,
    user: decodeURIComponent(url.username),
    password: decodeURIComponent(url.password) || undefined,
    database,
  };
}
