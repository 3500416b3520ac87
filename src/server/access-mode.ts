import type { IncomingHttpHeaders } from 'node:http';
import type { Database, LookUp } from '../db/database.ts';
import type { Role } from '../db/models.ts';
import { REAL_USERS } from '../features/accounts/rules.ts';
import { LOCAL_OWNER, type Viewer } from '../graphql/viewer.ts';
import { isLoopbackHost, isLoopbackName, isLoopbackOrigin } from './loopback.ts';
import type { Settings } from './settings.ts';

const FORWARDED = /^(forwarded|x-forwarded-.*|x-real-ip|via)$/;

const anyAdministrator: LookUp<Role, boolean> = async (client) => {
  const found = await client.user.findFirst({
    where: { ...REAL_USERS, role: 'ADMIN' },
    select: { id: true },
  });
  return new Map([['ADMIN', found !== null]]);
};

function securedBySettings({ access, host, environment }: Settings): string | undefined {
  if (access !== 'auto') return access === 'secured' ? 'GIMLET_ACCESS is secured' : undefined;
  if (!isLoopbackName(host)) return `it listens on ${host}`;
  return environment === 'production' ? 'NODE_ENV is production' : undefined;
}

/** Why a request may have come from elsewhere: through a proxy, or from another site's page. */
function whyNotLocal(headers: IncomingHttpHeaders): string | undefined {
  if (!isLoopbackHost(headers.host ?? '')) return 'its Host header is not loopback';
  const forwarded = Object.keys(headers).find((name) => FORWARDED.test(name));
  if (forwarded) return `it has a forwarded header (${forwarded})`;
  if (headers.origin !== undefined) return isLoopbackOrigin(headers.origin) ? undefined : 'its Origin is not loopback';
  return headers['sec-fetch-site'] === 'cross-site' ? 'the browser marks it as cross-site (Sec-Fetch-Site)' : undefined;
}

/** Decides whether a caller without credentials is the local owner or a visitor. */
export class AccessMode {
  private securedBecause: string | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly db: Database,
  ) {
    this.securedBecause = securedBySettings(settings);
  }

  /** As of the last check. A secured server never opens again, because its last administrator cannot go. */
  get isSecured(): boolean {
    return this.securedBecause !== undefined;
  }

  /** A proxy that sends no forwarded header makes every caller look local. */
  get isExposed(): boolean {
    const { publicUrl } = this.settings;
    return !this.isSecured && publicUrl !== undefined && !isLoopbackName(new URL(publicUrl).hostname);
  }

  /** Another process may have created the first administrator, so an open server asks each time. */
  async checkSecured(): Promise<boolean> {
    if (!this.isSecured && this.settings.access === 'auto' && (await this.db.lookUp(anyAdministrator, 'ADMIN'))) {
      this.securedBecause = 'an administrator exists';
    }
    return this.isSecured;
  }

  viewerWithoutCredential(headers: IncomingHttpHeaders): Viewer {
    if (this.isSecured) {
      return { role: 'VISITOR', note: `The server is secured, because ${this.securedBecause}.` };
    }
    const cause = this.settings.access === 'auto' && whyNotLocal(headers);
    return cause
      ? { role: 'VISITOR', note: `This request does not act as the local owner, because ${cause}.` }
      : LOCAL_OWNER;
  }

  /** For the start-up message. */
  describe(): string {
    if (this.isSecured) {
      return `secured, because ${this.securedBecause}. To write, sign in (POST /login) as an account from "gimlet admin create". GIMLET_ACCESS=open would make every caller an administrator.`;
    }
    if (this.settings.access === 'open')
      return 'open to every caller, because GIMLET_ACCESS is open. Unset it before you deploy.';
    return 'open, so callers on this machine need no credential. "npx --no-install gimlet admin create" or GIMLET_ACCESS=secured secures it.';
  }
}
