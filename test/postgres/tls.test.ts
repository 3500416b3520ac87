import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { certificatesIn } from '../support/certificates.ts';
import { findPostgres, onPostgres, startCluster } from '../support/cluster.ts';
import { postgresPlace, scratchFolder } from '../support/place.ts';
import { gimlet } from '../support/program.ts';
import { through } from '../support/relay.ts';
import { openShop } from '../support/shop.ts';

/** One line, or nothing if it opened. */
async function complaintAt(DATABASE_URL) {
  const { status, stderr } = await gimlet(['migrate'], { env: { DATABASE_URL } });
  expect([status, stderr], DATABASE_URL).toEqual(status === 0 ? [0, ''] : [1, expect.stringMatching(/^.*\n$/)]);
  expect(stderr).not.toContain('ss?w');
  return stderr;
}

test.skipIf(!findPostgres())("TLS with a provider's own CA, and odd passwords, work as in psql", async () => {
  const { ca, otherCa, certificate, key } = certificatesIn(scratchFolder());
  const cluster = await startCluster({
    files: {
      'server.crt': readFileSync(certificate),
      'server.key': readFileSync(key),
      'postgresql.auto.conf': 'ssl = on',
      'pg_hba.conf': 'host all postgres all trust\nhostssl all shop all scram-sha-256',
    },
  });
  onTestFinished(cluster.remove);
  await onPostgres(cluster.url, `CREATE ROLE shop SUPERUSER LOGIN PASSWORD 'p#ss?w@rd'`);
  const url = (query, host = '127.0.0.1') =>
    `postgresql://shop:p#ss?w@rd@${host}:${new URL(cluster.url).port}/postgres?${query}`;

  for (const [address, complaint] of [
    [url(''), /^$/],
    [url('sslmode=prefer'), /^$/],
    [url('sslmode=require'), /^$/],
    [url('sslmode=no-verify'), /^$/],
    [url('dbname=a&sslmode=disable&application_name=a@b').replace('/postgres?', '?'), /no encryption/],
    [url(`sslmode=verify-ca&sslrootcert=${ca}`), /^$/],
    [url(`sslmode=verify-full&sslrootcert=${ca}`, 'localhost'), /^$/],
    [url(`sslmode=verify-full&sslrootcert=${ca}`), /certificate's host name/],
    [url(`sslmode=require&sslrootcert=${otherCa}`), /your provider's CA/],
    [url('sslmode=verify-full', 'localhost'), /Add sslrootcert=FILE/],
    [url('sslmode=require&sslrootcert=system', 'localhost'), /Add sslrootcert=FILE/],
    [url('sslrootcert=nowhere.crt'), /Cannot read the sslrootcert.*nowhere.crt/],
    [url('sslmode=requier'), /sslmode.*must be one of/],
    [url('sslmode=disable'), /no encryption/],
    [url('').replace('w@rd', 'w/rd'), /write \/ as %2F/],
  ])
    expect(await complaintAt(address), address).toMatch(complaint);

  const shop = await openShop({ place: through(await postgresPlace(cluster.url), url('sslmode=require')) });
  await shop.create('Album');
  expect((await shop.get('/albums')).json).toHaveLength(1);
});

test.skipIf(!findPostgres())('without TLS on the server, prefer goes on and require says why not', async () => {
  const cluster = await startCluster();
  onTestFinished(cluster.remove);
  expect(await complaintAt(`${cluster.url}?sslmode=prefer`)).toBe('');
  expect(await complaintAt(`${cluster.url}?sslmode=require`)).toContain('Turn TLS on');
});
