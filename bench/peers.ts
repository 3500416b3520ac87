import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getDMMF } from '@prisma/get-dmmf';
import { type Env, run, SCRATCH, type Server, startServer } from './servers.ts';

const GIN = join(SCRATCH, 'gin');
/** Where peers/catalogue-schema.mjs looks. */
const GENERATED = 'bench/node_modules/.cache/catalogue';

async function buildGin(): Promise<void> {
  if (existsSync(GIN)) return;
  const go = { GO111MODULE: 'off', GOPATH: '/usr/share/gocode', HOME: process.env.HOME ?? SCRATCH };
  await run(['go', 'build', '-tags', 'libsqlite3', '-o', GIN, 'bench/peers/gin.go'], go);
}

async function install(): Promise<void> {
  const { dependencies } = JSON.parse(readFileSync('bench/package.json', 'utf8'));
  if (!Object.keys(dependencies).every((name) => existsSync(join('bench/node_modules', name))))
    await run(['npm', 'ci', '--prefix', 'bench'], Object(process.env));
}

/**
 * A client and the plugin's datamodel. Gimlet's models leave out the relations to artists and genres, and the plugin
 * plans only along declared ones, so the peer's models have them. The tables are the same.
 */
async function generate(): Promise<void> {
  await install();
  const models = readFileSync('prisma/schema.prisma', 'utf8')
    .replace(/generator client \{[^}]*\}/, 'generator client {\nprovider = "prisma-client-js"\noutput = "client"\n}')
    .replace('model Album {', '$&\nrecordedBy Artist? @relation(fields: [sortArtist], references: [restId])')
    .replace('model AlbumGenre {', '$&\nnamed Genre @relation(fields: [genre], references: [restId])')
    .replace('model Artist {', '$&\nalbums Album[]')
    .replace('model Genre {', '$&\nalbums AlbumGenre[]');
  const schema = join(GENERATED, 'schema.prisma');
  mkdirSync(GENERATED, { recursive: true });
  writeFileSync(schema, models);
  // Generating needs no schema engine, but the CLI downloads one unless this names an existing file.
  const offline = { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' };
  await run([process.execPath, 'node_modules/prisma/build/index.js', 'generate', '--schema', schema], offline);
  writeFileSync(join(GENERATED, 'datamodel.json'), JSON.stringify(getDMMF({ datamodel: models })));
}

const script = (name: string): string[] => [process.execPath, `bench/peers/${name}.mjs`];

const PEERS = {
  Gin: { command: [GIN], prepare: buildGin },
  Mercurius: { command: script('mercurius'), prepare: install },
  "Mercurius with Pothos's Prisma plugin": { command: script('mercurius-catalogue'), prepare: generate },
  'Plain Yoga': { command: script('yoga') },
  'Bare node:http': { command: script('bare') },
  'Prisma transactions': { command: script('prisma-purchases') },
};

export type Peer = keyof typeof PEERS;

export async function startPeer(name: Peer, { GIMLET_DATA_DIR }: Env): Promise<Server> {
  const peer = PEERS[name];
  if ('prepare' in peer) await peer.prepare();
  return startServer((port) => [...peer.command, port, `${GIMLET_DATA_DIR}/gimlet.db`]);
}
