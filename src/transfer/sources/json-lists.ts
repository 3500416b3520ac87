import { OperatorError } from '../../db/faults.ts';
import { at, type Cutting, jsonPieces, keysOf, type List, parsePiece } from './json-pieces.ts';
import { keyOf, quotedList, type ReadOptions } from './source.ts';

// Finds a JSON file's records, where it has several lists or keeps one in an unusual place.

export const OLD_DUMP = /^\s*\/\*\*\s+Export to JSON/;
const DUMP = /^\s*\[\s*\{(?=[^{}]*"version")[^{}]*"type":\s*"header"/;

const PLAIN_NAME = /^(rows|items|results?|records|data|list|nodes)$/i;

export const nameOf = ({ table, path }: List): string => table ?? path;
const lastWord = (name: string): string => name.replace(/\.nodes$/, '').replace(/.*\./, '');

/** Where the Gin services' responses, and GraphQL's, keep their rows. */
export function usualLists(kinds: string[]): Cutting {
  const inCamelCase = kinds.map((kind) => kind.replace(/-(.)/g, (_, first: string) => first.toUpperCase()));
  const keys = new Set(['list', ...kinds, ...inCamelCase]);
  return { isList: (path) => /^(|data|data\.\w+\.nodes)$/.test(path) || keys.has(path.replace(/^data\./, '')) };
}

/** All but the arrays that only wrap a whole database. */
export const allLists = (head: string): Cutting => ({
  isList: (path) => path !== (DUMP.test(head) ? '' : 'db'),
  isDump: DUMP.test(head) || OLD_DUMP.test(head),
  hasComments: OLD_DUMP.test(head),
});

interface Survey {
  /** The keys of each list's first item. */
  lists: Map<string, string[]>;
  /** How many fields the document itself has, beside its lists. */
  score: number;
  isAlone: boolean;
}

async function surveyOf(text: AsyncIterable<string>, cutting: Cutting, { recognise }: ReadOptions): Promise<Survey> {
  const survey: Survey = { lists: new Map(), score: 0, isAlone: true };
  let isOver = false;
  for await (const piece of jsonPieces(text, cutting)) {
    if (isOver) return { ...survey, isAlone: false };
    const name = piece.list && nameOf(piece.list);
    if (name === undefined) {
      const document = parsePiece(piece);
      survey.score = Math.max(recognise(keysOf(document)), recognise(keysOf(at(document, 'data'))));
      isOver = !cutting.hasComments;
    } else if (!survey.lists.get(name)?.length)
      survey.lists.set(name, piece.text.trimStart().startsWith('{') ? keysOf(parsePiece(piece)) : []);
  }
  return survey;
}

/** The list to read; undefined where the records are the documents, or are in the usual place. */
export async function chosenList(
  text: AsyncIterable<string>,
  head: string,
  options: ReadOptions,
): Promise<string | undefined> {
  const { kind, sheet, recognise } = options;
  const { isDump } = allLists(head);
  if (!isDump && !head.trimStart().startsWith('{')) return undefined;
  const { lists, score, isAlone } = await surveyOf(text, allLists(head), options);
  const keysIn = (name: string): string[] => lists.get(name) ?? [];
  const usual = isDump ? [] : [...lists.keys()].filter(usualLists(options.kinds).isList);
  const filled = [...lists.keys()].filter((name) => isDump || keysIn(name).length > 0 || usual.includes(name));
  const ask = (names: string[], doubt = 'The file holds several lists'): OperatorError =>
    new OperatorError(`${doubt}. Choose a list with --sheet: ${quotedList(names.slice(0, 40))}.`);

  if (sheet !== undefined && filled.length > 0) {
    const named = filled.find((name) => [name, lastWord(name)].some((each) => keyOf(each) === keyOf(sheet)));
    if (!named) throw ask(filled, `The file has no list ${JSON.stringify(sheet)}`);
    return named;
  }
  const exported = filled.find(
    (name) => options.writerOf({ format: 'JSON', names: keysIn(name), list: name }) === 'another',
  );
  if (exported) return exported;
  if (usual.length === 1) return undefined;
  if (score > 0 && usual.length === 0) {
    // A record may hold lists too, but their items have fewer of its fields.
    const rivals = filled.filter((name) => recognise([lastWord(name)]) === 0 && recognise(keysIn(name)) >= score);
    if (isAlone && rivals.length > 0)
      throw ask(rivals, 'The file is one object with a list in it. If it is one record, put it in [ ]');
    return undefined;
  }
  // A table may have a prefix, and a singular name.
  const byName = filled.filter((name) => new RegExp(`${keyOf(kind).replace(/s$/, '')}s?$`).test(keyOf(lastWord(name))));
  const [chosen, other] = byName.length > 0 ? byName : filled;
  if (other !== undefined) throw ask(filled);
  // It may be a service's errors, or another kind of record.
  if (chosen !== undefined && !isDump && byName.length === 0 && !PLAIN_NAME.test(lastWord(chosen)))
    throw ask(filled, `The file has no list named for ${kind}`);
  if (chosen !== undefined && filled.length > 1)
    options.note(`Read only "${chosen}", of ${quotedList(filled.slice(0, 40))}. Choose another with --sheet.`);
  return chosen;
}
