import type { Logger } from 'pino';
import type { Context } from '../graphql/context.ts';
import type { Executor } from '../graphql/executor.ts';
import type { Caller } from '../graphql/viewer.ts';
import type { Exchange } from './exchange.ts';
import type { LiveStreams } from './live-streams.ts';
import type { Site } from './site.ts';

export interface Admission extends Pick<Caller, 'inputNames'> {
  /** Ignores the credentials. */
  asVisitor?: boolean;
  /** Admits a caller with a bad token as a visitor, who may only sign in. */
  maySignIn?: boolean;
}

/** What an endpoint needs to run operations. */
export interface Runner {
  executor: Executor;
  log: Logger;
  /** Identifies the caller and counts the request against the rate limit. */
  admit(exchange: Exchange, admission?: Admission): Promise<Context>;
  /** It never fails, since an error's page needs it too. */
  site(): Promise<Site>;
  timeZone: string;
  /** Without a final slash. */
  publicUrl: string | undefined;
  streams: LiveStreams;
}
