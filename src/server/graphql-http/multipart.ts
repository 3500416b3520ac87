import type { Limits } from '../../graphql/limits.ts';
import type { Intake, ReceivedFile } from '../../http/bodies/files.ts';
import { malformed } from '../../http/bodies/sent.ts';
import { isRecord, type Params, parseJson, parseParams } from './params.ts';

/** Only a null that the client put in its variables may be replaced, so a path can reach nothing else. */
function place(params: Params, path: unknown, file: ReceivedFile): void {
  const keys = typeof path === 'string' && path.startsWith('variables.') ? path.split('.') : [];
  const own = (holder: unknown, key: string): unknown =>
    Object.hasOwn(Object(holder), key) ? Reflect.get(Object(holder), key) : undefined;
  const last = keys.pop() ?? '';
  const holder = keys.reduce(own, params);
  if (own(holder, last) !== null) throw malformed('Each path in "map" must name a null in the variables.');
  Reflect.set(Object(holder), last, file);
}

/** The parameters of a request that follows the GraphQL multipart request specification. */
export function multipartParams({ fields, files }: Intake, limits: Limits): Params {
  const [operations, mapText] = [fields.text('operations'), fields.text('map')];
  const map = mapText && parseJson(mapText, limits);
  if (!operations || !isRecord(map))
    throw malformed('A multipart request needs the JSON fields "operations" and "map".');
  const params = parseParams(operations, limits);
  for (const [name, paths] of Object.entries(map)) {
    const file = files.find(({ field }) => field === name);
    if (!file || !Array.isArray(paths))
      throw malformed('Each key of "map" must name a file of the request, and list its paths.');
    for (const path of paths) place(params, path, file);
  }
  return params;
}
