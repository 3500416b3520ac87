import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import proxyAddress from 'proxy-addr';
import { holderOf } from '../features/accounts/credentials.ts';
import type { Allowance } from '../graphql/allowance.ts';
import { Context } from '../graphql/context.ts';
import type { Environment } from '../graphql/environment.ts';
import { ClientError } from '../graphql/errors.ts';
import type { Caller, Viewer } from '../graphql/viewer.ts';
import type { Exchange } from '../http/exchange.ts';
import type { Admission } from '../http/runner.ts';
import type { AccessMode } from './access-mode.ts';
import type { Allowances } from './callers/allowances.ts';
import type { Settings } from './settings.ts';

const UNCHECKED: Viewer = {
  role: 'VISITOR',
  note: 'A JSONP request always counts as a visitor, as does one to a route that ignores credentials.',
};

/** What one client controls: an IPv4 address, or the first half of an IPv6 one. */
function networkOf(address: string): string {
  const [, ipv4] = /^(?:::ffff:)?(\d+\.\d+\.\d+\.\d+)(?::\d+)?$/i.exec(address) ?? [];
  if (ipv4 || !address.includes(':')) return ipv4 ?? address;
  const [head = [], tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16))
    .join(':');
}

function isBadToken(error: unknown): error is ClientError {
  return error instanceof ClientError && error.code === 'UNAUTHENTICATED' && error.details.reason !== 'UNKNOWN_API_KEY';
}

/** Every operation enters here, whatever its transport: it is identified, and counted against the rate limit. */
export class Gate {
  private readonly clientAddress: (request: IncomingMessage) => string | undefined;

  constructor(
    private readonly environment: Environment,
    private readonly mode: AccessMode,
    private readonly allowances: Allowances,
    { trustProxy }: Settings,
  ) {
    const trusts =
      typeof trustProxy === 'number' ? (_: string, hop: number) => hop < trustProxy : proxyAddress.compile(trustProxy);
    this.clientAddress =
      trustProxy === 0 ? (request) => request.socket.remoteAddress : (request) => proxyAddress(request, trusts);
  }

  caller(request: IncomingMessage, requestId: string, headers: IncomingHttpHeaders = request.headers): Caller {
    return {
      requestId,
      address: () => networkOf(this.clientAddress(request) ?? 'unknown'),
      identify: async () => {
        if (!this.mode.isSecured) await this.mode.checkSecured();
        return (
          holderOf(this.environment, headers.authorization, headers['x-api-key']?.toString()) ??
          this.mode.viewerWithoutCredential(headers)
        );
      },
      hasLeft: () => request.socket.destroyed,
    };
  }

  allowanceOf(caller: Caller, viewer?: Viewer): Allowance {
    return this.allowances.of(viewer && viewer.role !== 'VISITOR' ? () => `user ${viewer.id}` : caller.address);
  }

  async admit(caller: Caller, { maySignIn }: Admission = {}): Promise<Context> {
    let viewer: Viewer;
    try {
      viewer = await caller.identify();
    } catch (error) {
      if (maySignIn && isBadToken(error)) viewer = { role: 'VISITOR', note: '', staleToken: error };
      else {
        // A bad credential counts as well, against its address.
        await this.allowanceOf(caller).spend(1);
        throw error;
      }
    }
    const allowance = this.allowanceOf(caller, viewer);
    await allowance.spend(1);
    return new Context(this.environment, caller, viewer, allowance);
  }

  readonly admitRequest = async (exchange: Exchange, admission: Admission = {}): Promise<Context> => {
    const caller = this.caller(exchange.request, exchange.requestId);
    caller.inputNames = admission.inputNames;
    if (admission.asVisitor) caller.identify = async () => UNCHECKED;
    const context = await this.admit(caller, admission);
    exchange.allowance = context.allowance;
    return context;
  };
}
