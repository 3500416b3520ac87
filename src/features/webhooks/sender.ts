import { createHmac, randomBytes } from 'node:crypto';
import http from 'node:http';
import https from 'node:https';
import { messageOf } from '../../db/faults.ts';
import type { Webhook } from '../../db/models.ts';
import type { Environment } from '../../graphql/environment.ts';
import { hasPrivateAddress, PRIVATE, publicLookup } from './addresses.ts';

// As in the Standard Webhooks specification, 1.0.0.

const SECRET_PREFIX = 'whsec_';

export const newSecret = (): string => SECRET_PREFIX + randomBytes(32).toString('base64');

export interface Event {
  /** The same on every try. */
  id: string;
  type: string;
  timestamp: Date;
  data: object;
}

/** It quotes nothing of the answer, which a receiver could fill with anything. */
export interface Failure {
  cause: string;
  status?: number;
  /** In seconds. */
  retryAfter?: number;
}

function signed(secret: string, id: string, body: string, now: Date): Record<string, string> {
  const timestamp = String(Math.floor(now.getTime() / 1000));
  const key = Buffer.from(secret.slice(SECRET_PREFIX.length), 'base64');
  const signature = createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64');
  return { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': `v1,${signature}` };
}

function failureIn({ statusCode: status = 0, headers }: http.IncomingMessage): Failure | undefined {
  if (status >= 200 && status < 300) return undefined;
  const redirect = status >= 300 && status < 400 ? ', and redirects are not followed' : '';
  return {
    cause: `The endpoint answered ${status}${redirect}`,
    status,
    retryAfter: Number(headers['retry-after']) || 0,
  };
}

/** Sends a run of events to one endpoint, over one connection. Close it afterwards. */
export class Sender {
  private readonly url: URL;
  private readonly protocol: typeof http | typeof https;
  private readonly agent: http.Agent;

  constructor(
    private readonly environment: Environment,
    private readonly webhook: Webhook,
  ) {
    this.url = new URL(webhook.url);
    this.protocol = this.url.protocol === 'https:' ? https : http;
    const lookup = environment.services.webhooks.allowsPrivate ? undefined : publicLookup;
    this.agent = new this.protocol.Agent({ keepAlive: true, ...(lookup && { lookup }) });
  }

  /** Gives nothing if the endpoint took it. */
  async send({ id, ...payload }: Event): Promise<Failure | undefined> {
    const { url, agent } = this;
    const { services, limits, now } = this.environment;
    if (!services.webhooks.allowsPrivate && hasPrivateAddress(url)) return { cause: `${url.hostname} ${PRIVATE}` };
    const body = JSON.stringify(payload);
    const headers = {
      'content-type': 'application/json',
      'user-agent': 'Gimlet',
      ...signed(this.webhook.secret, id, body, now()),
    };
    const signal = AbortSignal.timeout(Math.ceil(limits.callTimeout * 1000));
    return new Promise((resolve) => {
      const request = this.protocol.request(url, { method: 'POST', agent, headers, signal }, (response) => {
        // The status is the whole answer, and the rest is read only to free the connection.
        response.on('error', () => {}).resume();
        setImmediate(resolve, failureIn(response));
        request.off('error', fail).on('error', () => {});
      });
      function fail(error: Error): void {
        const silence = `The endpoint did not answer within ${limits.callTimeout} s`;
        resolve({ cause: signal.aborted ? silence : `The endpoint could not be reached: ${messageOf(error)}` });
      }
      request.on('upgrade', (response, socket) => {
        socket.destroy();
        resolve(failureIn(response));
      });
      request.on('error', fail).end(body);
    });
  }

  close(): void {
    this.agent.destroy();
  }
}
