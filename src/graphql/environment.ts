import type { Logger } from 'pino';
import type { Database } from '../db/database.ts';
import type { Storage } from '../db/storage/storage.ts';
import type { Limits } from './limits.ts';
import type { Viewer } from './viewer.ts';

/** What the features keep for as long as a server runs. They declare their own members. */
// biome-ignore lint/suspicious/noEmptyInterface: a type alias could not be extended from another file
export interface Services {}

/** What a write needs, whether a resolver or a command calls it. */
export interface Store {
  db: Database;
  limits: Limits;
  uploads: Storage;
  /** On this machine. Files wait there on their way, and without a bucket they stay. */
  uploadFolder: string;
  now(): Date;
  /** Who is writing, unless it is the server itself. */
  viewer?: Viewer;
}

/** What all the requests of one server share. */
export interface Environment extends Store {
  log: Logger;
  /** What the outside puts before every path. */
  prefix: string;
  /** What goes before a path in a link that leaves the server. No request has a say in it. */
  siteUrl(): string;
  services: Services;
}
