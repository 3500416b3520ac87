import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { cpSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const SCHEMA = here('../../schema.graphql');

/** A copy of a small front end, in a place where it finds this folder's packages. */
export function copyOfApp(name) {
  // A module is loaded once for each path.
  const folder = here(`generated/${name}-${randomUUID()}`);
  const remove = () => rmSync(folder, { recursive: true, force: true });
  onTestFinished(remove);
  cpSync(here(`apps/${name}`), folder, { recursive: true });
  cpSync(SCHEMA, `${folder}/schema.graphql`);

  function run(tool, ...args) {
    const { status, stdout, stderr } = spawnSync(here(`node_modules/.bin/${tool}`), args, {
      cwd: folder,
      encoding: 'utf8',
    });
    expect(status, stdout + stderr).toBe(0);
  }
  const typeCheck = () =>
    run('tsc', '--noEmit', '--strict', '--skipLibCheck', '--target', 'es2022', '--module', 'preserve', 'main.ts');
  return { folder, run, typeCheck, load: (file) => import(`${folder}/${file}`) };
}
