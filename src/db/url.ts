import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The database server that a URL names. Undefined is a SQLite file. */
export function serverOf(url: string): 'PostgreSQL' | 'MariaDB' | undefined {
  if (/^postgres(ql)?:\/\//.test(url)) return 'PostgreSQL';
  return /^(mysql|mariadb):\/\//.test(url) ? 'MariaDB' : undefined;
}

/** The path in a `file:` URL (RFC 8089), or in `file:` and a relative path. */
export function sqliteFile(url: string): string {
  const address = url.replace(/\?\w+=.*/, '');
  const literal = address.replace(/^file:(\/\/)?/, '');
  try {
    const isAbsolute = /^file:(\/\/(localhost)?)?\/(?!\/)/.test(address);
    const decoded = isAbsolute ? fileURLToPath(address.replace(/[#?]/g, encodeURIComponent)) : decodeURI(literal);
    // Format 1 took the escapes as they stood, and its stores must still be found.
    return !existsSync(decoded) && existsSync(literal) ? literal : decoded;
  } catch {
    // A `%` that starts no escape is part of the name.
    return literal;
  }
}

/** For messages. It holds no password. */
export function placeOf(url: string): string {
  return serverOf(url) ?? sqliteFile(url);
}
