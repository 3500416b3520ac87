import { OperatorError } from '../faults.ts';
import { Connection, type ConnectionConfig } from './connection.ts';

/** Compares code points, and trailing spaces too. Each server reads only its own comment. */
export const COLLATE = '/*M!100202 COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */';

/** How long an unused connection may stay, in seconds. A pool closes its own long before. */
const IDLE = 600;

/** The server's own defaults may be anything, so each one that could change an answer is set. */
const SETTINGS = `SET NAMES utf8mb4 ${COLLATE},
  sql_mode = 'ANSI_QUOTES,PIPES_AS_CONCAT,NO_AUTO_VALUE_ON_ZERO,STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION',
  time_zone = '+00:00', autocommit = 1, completion_type = 0, foreign_key_checks = 1, unique_checks = 1,
  auto_increment_increment = 1, auto_increment_offset = 1, sql_auto_is_null = 0, sql_safe_updates = 0,
  sql_big_selects = 1, sql_select_limit = 18446744073709551615,
  max_sort_length = 4096, sort_buffer_size = 2097152,
  innodb_lock_wait_timeout = 1, wait_timeout = ${IDLE}
  /*M!100318 , check_constraint_checks = 1, in_predicate_conversion_threshold = 0 */
  /*!80003 , information_schema_stats_expiry = 0 */`;

/** Earlier versions take a CHECK and ignore it, or lack the collation. */
function requireVersion(version: string): void {
  const [major = 0, minor = 0, patch = 0] = version.split(/[.-]/).map(Number);
  const oldest = version.includes('MariaDB') ? 101_100 : 80_017;
  if (major * 10_000 + minor * 100 + patch < oldest)
    throw new OperatorError(
      `The database's version is ${version}. Gimlet needs MariaDB 10.11 or MySQL 8.0.17, or later.`,
    );
}

/** A replica lags, so even a read must not go there. */
export async function refuseReadOnly(connection: Connection): Promise<void> {
  const [server] = await connection.query('SELECT @@global.read_only AS isReadOnly');
  // The code that the server itself gives a write there.
  if (!/^(0|OFF)$/.test(String(server?.isReadOnly)))
    throw Object.assign(new Error('it is read-only'), { code: '1290' });
}

/** `statementTimeout` is in seconds, and 0 for none. MySQL's covers only reads. */
export async function openSession(config: ConnectionConfig, statementTimeout: number): Promise<Connection> {
  const connection = await Connection.open(config);
  try {
    requireVersion(connection.version);
    const [[server]] = await Promise.all([
      connection.query(SETTINGS).then(() => connection.query('SELECT @@max_allowed_packet AS maxPacket')),
      connection.query(`SET /*M!100101 max_statement_time = ${statementTimeout} */
        /*!50708 max_execution_time = ${Math.ceil(statementTimeout * 1000)} */`),
      connection.query('SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED, READ WRITE'),
      refuseReadOnly(connection),
    ]);
    connection.maxPacket = Number(server?.maxPacket);
    return connection;
  } catch (error) {
    await connection.close();
    throw error;
  }
}

/** Has the server end this connection after `patience` seconds of silence, so that a stalled instance holds nobody up. */
export function beginLocking(connection: Connection, patience: number): Promise<unknown> {
  const seconds = Math.ceil(patience);
  connection.holdsLock = true;
  return connection.query(
    `SET wait_timeout = ${seconds}, net_read_timeout = ${seconds}, net_write_timeout = ${seconds}`,
  );
}

export function endLocking(connection: Connection): Promise<unknown> {
  connection.holdsLock = false;
  return connection.query(`SET wait_timeout = ${IDLE}`);
}

const WANTED_PACKET = 16 * 1024 * 1024;

/** The settings that Gimlet needs, and that no session can set for itself. It gives those that may be meant. */
export async function checkServer(connection: Connection): Promise<string[]> {
  const [server = {}] = await connection.query(
    'SELECT @@log_bin AS logs, @@binlog_format AS format, @@innodb_flush_log_at_trx_commit AS flush',
  );
  if (Number(server.logs) && server.format === 'STATEMENT')
    throw new OperatorError("The database's binlog_format is STATEMENT. Set it to ROW or MIXED.");
  return [
    [0, 2].includes(Number(server.flush)) &&
      "The database's innodb_flush_log_at_trx_commit is not 1, so a crash may lose writes that were answered. Set it to 1.",
    connection.maxPacket < WANTED_PACKET &&
      "The database's max_allowed_packet is under 16M, so a long article may be refused. Set it to 16M or more.",
  ].flatMap((doubt) => doubt || []);
}
