import { type AnyVariables, stringifyDocument, type TypedDocumentNode } from 'urql';
import { direct } from './clients.ts';
import { accepted, dataOf } from './failures.ts';
import { type Outcome, PATIENT } from './requests.ts';

/** As many as fit in one operation, by the server's usual limits. */
export const MOST_AT_ONCE = 100;

type Single<Result, Variables> = TypedDocumentNode<{ result: Result }, Variables>;

/** One operation that has the `result` field of a typed one many times, each with variables of its own. */
async function repeat<Result, Variables extends AnyVariables>(
  single: Single<Result, Variables>,
  each: Variables[],
): Promise<Result[]> {
  const [, kind, declared = '', field = '', fragments] =
    /^(\w+).*?\((.*?)\) {\s*result:(.*?)\n}(.*)$/s.exec(stringifyDocument(single)) ?? [];
  const numbered = (text: string, index: number): string => text.replace(/\$\w+/g, `$&_${index}`);
  const parameters = each.map((_, index) => numbered(declared, index)).join(' ');
  const fields = each.map((_, index) => `result_${index}: ${numbered(field, index)}`).join(' ');
  const text = `${kind} (${parameters}) ${kind === 'mutation' ? '@atomic' : ''} { ${fields} } ${fragments}`;
  const variables = Object.fromEntries(
    each.flatMap((own, index) => Object.entries(own ?? {}).map(([name, value]) => [`${name}_${index}`, value])),
  );
  const send = kind === 'mutation' ? direct.mutation<Record<string, Result>> : direct.query<Record<string, Result>>;
  return Object.values(dataOf(await send(text, variables, PATIENT)));
}

export function askEach<Result, Variables extends AnyVariables>(
  query: Single<Result, Variables>,
  each: NoInfer<Variables>[],
): Promise<Result[]> {
  return repeat(query, each);
}

/** All of the writes are saved, or none. */
export async function writeAll<Payload extends Outcome, Variables extends AnyVariables>(
  mutation: Single<Payload, Variables>,
  each: NoInfer<Variables>[],
): Promise<void> {
  accepted({ userErrors: (await repeat(mutation, each)).flatMap(({ userErrors }) => userErrors) });
}
