import { setMaxListeners } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import * as sdk from '@sentry/node-core/light';
import type { Settings } from '../settings.ts';
import { VERSION } from '../version.ts';
import { exceptionsOf, scrubbed } from './sentry-events.ts';

const SEND_TIMEOUT_MS = 10_000;
const LAST_SEND_MS = 1000;

/**
 * Sends unexpected errors to Sentry, after their requests are answered. This file is loaded only when there is a DSN.
 * It has a client of its own, since the SDK's global one would watch the whole process and record its requests.
 */
export class Sentry {
  private readonly client: sdk.LightNodeClient;
  private readonly closing = new AbortController();

  constructor({ sentryDsn: dsn = '', environment }: Settings, warn: (message: string) => void) {
    setMaxListeners(0, this.closing.signal);
    // The SDK itself would wait for a silent server for ever.
    const request = (
      options: http.RequestOptions,
      answer: (response: http.IncomingMessage) => void,
    ): http.ClientRequest => {
      const sending = (dsn.startsWith('https') ? https : http).request(
        { ...options, signal: this.closing.signal },
        answer,
      );
      return sending.setTimeout(SEND_TIMEOUT_MS, () => sending.destroy(new Error('timed out')));
    };
    this.client = new sdk.LightNodeClient({
      dsn,
      environment,
      release: `gimlet@${VERSION}`,
      stackParser: sdk.defaultStackParser,
      integrations: [sdk.contextLinesIntegration({ frameContextLines: 3 })],
      transport: (options) => sdk.makeNodeTransport({ ...options, httpModule: { request } as never }),
      beforeSend: scrubbed,
    });
    this.client.init();

    let wasTaken = true;
    this.client.on('afterSendEvent', (_event, { statusCode = 0 }) => {
      const isTaken = statusCode >= 200 && statusCode < 300;
      if (wasTaken && !isTaken && !this.closing.signal.aborted)
        warn(
          `Sentry did not take an error report (${statusCode ? `status ${statusCode}` : 'no answer'}). Check SENTRY_DSN.`,
        );
      wasTaken = isTaken;
    });
  }

  readonly report = (error: unknown, requestId: string | undefined): void => {
    const exception = { values: exceptionsOf(error, sdk.defaultStackParser) };
    this.client.captureEvent({ level: 'error', exception, tags: { request_id: requestId } }, {}, new sdk.Scope());
  };

  async close(): Promise<void> {
    await this.client.close(LAST_SEND_MS);
    this.closing.abort();
  }
}
