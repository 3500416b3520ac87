import { setTimeout as sleep } from 'node:timers/promises';
import { albumPage, shownIds } from '../catalogue.ts';
import { randomInts } from '../data.ts';
import { type Call, ONLY, printTable, send } from '../load.ts';
import { type Server, startGimlet } from '../servers.ts';
import { largeShop, SIZE } from './data.ts';
import { COSTLY } from './requests.ts';

const WARM_UP_READS = 500;
const WARM_UP_PAGES = 20;
/** Work may go on after its answer, as when that was a refusal. */
const AFTERMATH_MS = 500;

const random = randomInts(4);
const anyAlbum = (): Call => ({ path: `/albums/${1 + random(SIZE)}` });

async function warmUp(server: Server): Promise<void> {
  for (const id of shownIds(SIZE).slice(0, WARM_UP_PAGES)) await send(server, albumPage(id));
  for (let count = 0; count < WARM_UP_READS; count++) await send(server, anyAlbum());
}

/** Reads one album after another until it is stopped. A read that fails is tried again, and the wait goes on. */
async function standBy(server: Server, stop: AbortSignal): Promise<{ worst: number; failures: number }> {
  const seen = { worst: 0, failures: 0 };
  for (let since = performance.now(); !stop.aborted; ) {
    const answer = await send(server, anyAlbum()).catch(() => '');
    seen.worst = Math.max(seen.worst, performance.now() - since);
    if (answer.includes('"title"')) since = performance.now();
    else seen.failures++;
  }
  return seen;
}

/** The body stays in pieces, because joining a large one here would count as the bystander's wait. */
async function timed(
  { url }: Server,
  { path, ...init }: Call,
): Promise<{ ms: number; ok: boolean; body: Uint8Array[] }> {
  const started = performance.now();
  const response = await fetch(url + path, init);
  const body = [];
  for await (const piece of response.body ?? []) body.push(piece);
  return { ms: performance.now() - started, ok: response.ok, body };
}

/** Any other refusal fails the run, since the request is then not a legal one. */
function outcomeOf(name: string, { expected = '' }: Call, ok: boolean, text: string): string {
  if (!text.includes('TOO_COMPLEX')) {
    if (text.includes('GIMLET_HANDLE_TIMEOUT')) return 'Over its time';
    if (ok && !text.includes('"errors"') && text.includes(expected)) return 'Answered';
  }
  // The other rows are still worth having.
  console.error(`"${name}" gave ${text.slice(Math.max(0, text.indexOf('"errors"'))).slice(0, 500)}`);
  process.exitCode = 1;
  return 'Failed';
}

/** Each request gets a server of its own, so that the peak is its own too. */
export async function bystander(): Promise<void> {
  const store = await largeShop();
  const row = printTable(`A bystander beside the costliest requests: ${SIZE.toLocaleString('en')} albums, cache off`, [
    'Request',
    'Its time, ms',
    'Outcome',
    "Bystander's worst wait, ms",
    "Bystander's failures",
    'Peak MB',
  ]);
  for (const [name, make] of Object.entries(COSTLY).filter(([name]) => ONLY.test(name))) {
    const [call, server, end] = [make(), await startGimlet(store, false), new AbortController()];
    await warmUp(server);
    const watching = standBy(server, end.signal);
    const { ms, ok, body } = await timed(server, call);
    await sleep(AFTERMATH_MS);
    end.abort();
    const { worst, failures } = await watching;
    row(name, ms, outcomeOf(name, call, ok, Buffer.concat(body).toString()), worst, failures, server.memory());
    await server.stop();
  }
}
