// A generated client imports its query compiler as 4 MB of text, which would stay in memory twice. This has it read the
// file instead.
import { readFileSync, writeFileSync } from 'node:fs';

const IMPORT = /const \{ wasm \} = await import\(("[^"]+")\)/;
const READ = `const file = (await import('node:module')).createRequire(import.meta.url).resolve($1)
    const [, wasm] = (await import('node:fs')).readFileSync(file, 'latin1').split('"')`;

for (const provider of ['sqlite', 'postgresql', 'mysql']) {
  const file = new URL(`../../src/db/generated/${provider}/internal/class.ts`, import.meta.url);
  const source = readFileSync(file, 'utf8');
  if (!IMPORT.test(source)) throw new Error(`Prisma's ${provider} client no longer imports its compiler as text`);
  writeFileSync(file, source.replace(IMPORT, READ));
}
