import { REAL_USERS } from '../../features/accounts/rules.ts';
import { AccessMode } from '../access-mode.ts';
import { isLoopbackName } from '../loopback.ts';
import { type Check, type Finding, ok, problem, warning } from './finding.ts';

const CREATE = 'Run: gimlet admin create --email YOUR_ADDRESS';

export const checkAccess: Check = async ({ db }, settings) => {
  const { access, publicUrl, trustProxy, host } = settings;
  const mode = new AccessMode(settings, db);
  if (access === 'open') return [problem('Every caller is an administrator, because GIMLET_ACCESS is open. Unset it.')];
  if (!(await mode.checkSecured())) {
    return mode.isExposed
      ? [problem(`The server is open, so its proxy may let strangers write. ${CREATE}`)]
      : [
          warning(
            `The server is open: callers on this machine need no credential. Before you deploy, secure it. ${CREATE}`,
          ),
        ];
  }
  const administrators = await db.reader.user.count({ where: { ...REAL_USERS, role: 'ADMIN' } });
  const findings: Finding[] = [
    administrators > 0
      ? ok(`Secured. Administrators: ${administrators}.`)
      : problem(`The server is secured, and has no administrator. ${CREATE}`),
  ];
  const outside = publicUrl === undefined ? undefined : new URL(publicUrl);
  if (!outside || isLoopbackName(outside.hostname)) return findings;
  if (outside.protocol === 'http:')
    findings.push(
      warning('GIMLET_PUBLIC_URL is plain HTTP, so passwords travel in the open. Put a proxy with TLS in front.'),
    );
  if (!trustProxy && (outside.protocol === 'https:' || isLoopbackName(host)))
    findings.push(
      warning("All callers have the proxy's address, and share its rate limits. Set GIMLET_TRUST_PROXY=on."),
    );
  return findings;
};
