import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { folderWith, scratchFolder } from './place.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The source and its tools in a folder that a test may change. The packages are shared. */
export function copyOfProject() {
  const folder = scratchFolder();
  for (const name of ['src', 'scripts', 'prisma', 'package.json', 'tsconfig.json', 'biome.json', '.gitignore'])
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  return folder;
}

/** A user's project with these files, in which this checkout and the Yoga plugins are installed. */
export function projectWith(files) {
  const folder = folderWith(files);
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/gimlet-api'), 'junction');
  symlinkSync(join(ROOT, 'node_modules/@graphql-yoga'), join(folder, 'node_modules/@graphql-yoga'), 'junction');
  return folder;
}
