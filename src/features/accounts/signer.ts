import { createHmac, hash } from 'node:crypto';
import { errors, type JWTPayload, jwtVerify, SignJWT } from 'jose';
import { LRUCache } from 'lru-cache';
import { ClientError } from '../../graphql/errors.ts';

const LIFETIME_S = 15 * 60;
const KEPT_TOKENS = 20_000;
const TICKET = 'ticket';

interface Claims {
  sessionId: string;
  expiresAt: number;
}

function expired(): ClientError {
  return new ClientError('UNAUTHENTICATED', 'The access token has expired. Get a new one with the refresh token.', {
    reason: 'TOKEN_EXPIRED',
  });
}

/** Everything that depends on the server's secret. */
export class Signer {
  private readonly key: Promise<CryptoKey>;
  /** A signature needs checking once. Whether its session still exists is asked on every request. */
  private readonly verified = new LRUCache<string, Claims>({ max: KEPT_TOKENS });

  constructor(private readonly secret: string) {
    const bytes = new Uint8Array(hash('sha256', `access token:${secret}`, 'buffer'));
    this.key = crypto.subtle.importKey('raw', bytes, { name: 'HMAC', hash: 'SHA-256' }, false, ['sign', 'verify']);
  }

  async issue(userId: number, sessionId: string, now: Date): Promise<{ accessToken: string; expiresAt: Date }> {
    const issuedAt = Math.floor(now.getTime() / 1000);
    const expiresAt = new Date((issuedAt + LIFETIME_S) * 1000);
    const token = new SignJWT({ sid: sessionId })
      .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
      .setSubject(String(userId));
    return {
      accessToken: await token
        .setIssuedAt(issuedAt)
        .setExpirationTime(expiresAt)
        .sign(await this.key),
      expiresAt,
    };
  }

  /** Throws unless the token is genuine and in date. */
  async sessionIdOf(token: string, now: Date): Promise<string> {
    const claims = this.verified.get(token) ?? (await this.verify(token, now));
    if (claims.expiresAt <= now.getTime()) throw expired();
    return claims.sessionId;
  }

  /** For a link, which can carry no header. It names no session, so it can never pass for an access token. */
  async ticketFor(claims: JWTPayload, expiresAt: Date): Promise<string> {
    const ticket = new SignJWT(claims).setProtectedHeader({ alg: 'HS256' }).setAudience(TICKET);
    return ticket.setExpirationTime(expiresAt).sign(await this.key);
  }

  /** Undefined unless the ticket is genuine and in date. */
  async claimsOf(ticket: string, currentDate: Date): Promise<JWTPayload | undefined> {
    const options = { algorithms: ['HS256'], audience: TICKET, currentDate };
    return (await jwtVerify(ticket, await this.key, options).catch(() => undefined))?.payload;
  }

  /** Keyed, because a plain hash of four digits would hide nothing. */
  hashCode(mobile: string, code: string): string {
    return createHmac('sha256', this.secret).update(`phone code:${mobile}:${code}`).digest('base64url');
  }

  private async verify(token: string, currentDate: Date): Promise<Claims> {
    try {
      const { payload } = await jwtVerify(token, await this.key, {
        algorithms: ['HS256'],
        requiredClaims: ['sid', 'exp'],
        currentDate,
      });
      const claims = { sessionId: String(payload.sid), expiresAt: Number(payload.exp) * 1000 };
      this.verified.set(token, claims);
      return claims;
    } catch (error) {
      throw error instanceof errors.JWTExpired
        ? expired()
        : new ClientError('UNAUTHENTICATED', 'The access token is not valid.');
    }
  }
}
