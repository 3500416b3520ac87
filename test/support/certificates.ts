import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

function certify(folder, name, ...more) {
  const request = `req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=${name} -keyout ${name}.key -out ${name}.crt`;
  execFileSync('openssl', [...request.split(' '), ...more], { cwd: folder, stdio: 'pipe' });
  return join(folder, `${name}.crt`);
}

/** The files of a certificate for localhost, of its authority, and of another authority. */
export function certificatesIn(folder) {
  const [ca, otherCa] = [certify(folder, 'ca'), certify(folder, 'other')];
  const signed = ['-CA', 'ca.crt', '-CAkey', 'ca.key', '-addext', 'subjectAltName=DNS:localhost'];
  return { ca, otherCa, certificate: certify(folder, 'localhost', ...signed), key: join(folder, 'localhost.key') };
}
