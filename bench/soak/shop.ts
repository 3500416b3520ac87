// The server under the soak, and what every step needs of it.
import { albumsOr, fillCatalogue } from '../catalogue.ts';
import { addAdmin, addSales, apiKeyOf, randomInts } from '../data.ts';
import { type Call, graphql, send } from '../load.ts';
import { type Env, type Server, startGimlet } from '../servers.ts';
import { copyOf } from '../stores.ts';

export type Step = () => Promise<unknown>;
/** Each step with its share of the load. */
export type Mix = [share: number, step: Step][];

export const SIZE = albumsOr(100_000);

async function fill(env: Env): Promise<void> {
  await fillCatalogue(SIZE, env);
  await addSales(env);
  await addAdmin(env);
}

export const server: Server = await startGimlet(await copyOf(`soak-${SIZE}`, fill, 'Gimlet'), true);
export const random = randomInts(3);
export const user = (among: number): Record<string, string> => ({ 'x-api-key': apiKeyOf(1 + random(among)) });
export const editor = user(1);

let issued = 0;
/** A number that no step has had before. */
export const fresh = (): number => ++issued;

export async function call(request: Call): Promise<string> {
  const text = await send(server, request);
  if (!text.includes(request.expected ?? '')) throw new Error(`${request.path} gave ${text.slice(0, 500)}`);
  return text;
}

export const ask = (expected: string, ...query: Parameters<typeof graphql>): Promise<string> =>
  call({ ...graphql(...query), expected });

export async function refused(path: string, init?: RequestInit): Promise<void> {
  const response = await fetch(server.url + path, init);
  const text = await response.text();
  if (response.status < 400 || response.status >= 500) throw new Error(`${path} gave ${response.status}: ${text}`);
}

export async function postFile(path: string, name: string, content: BlobPart): Promise<string> {
  const body = new FormData();
  body.append('file', new Blob([content]), name);
  const response = await fetch(server.url + path, { method: 'POST', headers: editor, body });
  const text = await response.text();
  if (!response.ok) throw new Error(`${path} gave ${response.status}: ${text}`);
  return text;
}
