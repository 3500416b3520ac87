import { readdirSync, readFileSync, utimesSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import S3rver from '@20minutes/s3rver';
import { onTestFinished } from 'vitest';
import { openLoopback } from './loopback.ts';
import { scratchFolder } from './place.ts';

const OBJECT = '._S3rver_object';

/**
 * A real S3 server, which checks signatures, behind a proxy on loopback. `fault(request, response)` hears of each
 * request first, and takes it over if it returns true. Keys are given from the shop's own folder in the bucket.
 */
export async function openBucket() {
  const directory = scratchFolder();
  const server = new S3rver({
    directory,
    address: '127.0.0.1',
    port: 0,
    silent: true,
    configureBuckets: [{ name: 'shops' }],
  });
  const { port } = await server.run();
  onTestFinished(() => Promise.all([server.close(), server.httpServer?.closeAllConnections()]));

  const root = join(directory, 'shops/one');
  const fileOf = (key) => join(root, key + OBJECT);
  const bucket = {
    fault() {},
    keys: (folder) =>
      readdirSync(directory, { recursive: true })
        .filter((name) => name.endsWith(OBJECT) && name.startsWith(`shops/one/${folder}/`))
        .map((name) => name.slice(`shops/one/${folder}/`.length, -OBJECT.length))
        .sort(),
    fileOf,
    bytesOf: (key) => readFileSync(fileOf(key)),
    age: (key, hours) => utimesSync(fileOf(key), new Date(), new Date(Date.now() - hours * 3_600_000)),
    passOn({ method, url: path, headers }, onAnswer) {
      return request({ host: '127.0.0.1', port, method, path, headers }, onAnswer).on('error', () => {});
    },
  };
  const { url } = await openLoopback(async (incoming, response) => {
    if (await bucket.fault(incoming, response)) return;
    incoming.pipe(
      bucket.passOn(incoming, (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers))),
    );
  });
  const s3Url = `${url}shops/one`;
  /** The place with this bucket; on a database server, from a machine with a data folder of its own. */
  bucket.beside = (place) => {
    const dataDir = place.file ? place.settings.dataDir : scratchFolder();
    return {
      ...place,
      settings: { ...place.settings, dataDir, s3Url, awsAccessKeyId: 'S3RVER', awsSecretAccessKey: 'S3RVER' },
      env: {
        ...place.env,
        GIMLET_DATA_DIR: dataDir,
        GIMLET_S3_URL: s3Url,
        AWS_ACCESS_KEY_ID: 'S3RVER',
        AWS_SECRET_ACCESS_KEY: 'S3RVER',
      },
    };
  };
  return bucket;
}

/** One of S3's errors, as a `fault`. */
export const refusal = (status, code) => (incoming, response) =>
  incoming.resume().on('end', () => response.writeHead(status).end(`<Error><Code>${code}</Code></Error>`));
