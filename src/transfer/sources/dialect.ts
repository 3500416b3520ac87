import { OperatorError } from '../../db/faults.ts';
import { inWholeEscapes, isEscapable } from './backslashes.ts';
import { type Dialect, readLines } from './delimited-lines.ts';
import { isBlank, type ReadOptions } from './source.ts';
import type { Header } from './table.ts';

// Tells a database's dump from a spreadsheet's file: by its nulls, its backslashes and its quotes.

type Read = () => AsyncIterable<string>;

interface Signs {
  /** The characters that follow a backslash, each with some text around the first. */
  escaped: Map<string, string>;
  hasNullWord: boolean;
  hasNullEscape: boolean;
  hasQuotes: boolean;
  quotesLikeSheet: boolean;
}

async function signsIn(read: Read): Promise<Signs> {
  const signs: Signs = {
    escaped: new Map(),
    hasNullWord: false,
    hasNullEscape: false,
    hasQuotes: false,
    quotesLikeSheet: false,
  };
  for await (const text of inWholeEscapes(read())) {
    signs.hasNullWord ||= /(^|\t)NULL(\t|$)/m.test(text);
    signs.hasNullEscape ||= /(^|[\t,;|])\\N([\t,;|]|$)/m.test(text);
    signs.hasQuotes ||= text.includes('"');
    signs.quotesLikeSheet ||= /""|(^|\t)"[^"\t,]*,[^"\t]*"(\t|$)/m.test(text);
    for (const { 1: character = '', index } of text.matchAll(/\\(?!N(?:[\t,;|]|$))(.)/gms))
      if (!signs.escaped.has(character)) signs.escaped.set(character, text.slice(Math.max(0, index - 15), index + 15));
  }
  return signs;
}

/** Whether the file parses, and, given a header, whether every row is as wide as that. */
async function fits(read: Read, dialect: Dialect, header?: Header): Promise<boolean> {
  try {
    for await (const { line, cells } of readLines(read(), dialect))
      if (header && line > header.line && cells.length !== header.names.length && !cells.every(isBlank)) return false;
    return true;
  } catch (error) {
    if (error instanceof OperatorError) return false;
    throw error;
  }
}

async function hasEscapes(read: Read, dialect: Dialect, header: Header, signs: Signs): Promise<boolean> {
  const characters = [...signs.escaped.keys()];
  const hasTabs = dialect.delimiter === '\t';
  if (characters.length === 0) return false;
  const suits = async (hasEscapes: boolean): Promise<boolean> =>
    (await fits(read, { ...dialect, hasEscapes, isStrict: true }, header)) ||
    (hasTabs && fits(read, { ...dialect, hasEscapes, isUnquoted: true }, header));
  const [plainly, escaped] = [await suits(false), await suits(true)];
  if (plainly !== escaped) return escaped;
  // As in AC\DC, which a dump would write with two.
  if (!characters.every(isEscapable)) return false;
  if (signs.hasNullEscape || (hasTabs && signs.hasNullWord)) return true;
  if (!hasTabs) return false;
  const [sample] = signs.escaped.values();
  throw new OperatorError(
    `The file has backslashes, as in: ${sample?.replace(/\s+/g, ' ')}\nIn a database's dump they stand for line breaks and tabs. Settle it with --escapes backslash or --escapes none.`,
  );
}

/** `isQuoted` says that even the file's first cell has quotes. */
export async function dialectOf(
  read: Read,
  basic: Dialect,
  header: Header,
  isQuoted: boolean,
  options: ReadOptions,
): Promise<Dialect> {
  const signs = await signsIn(read);
  const dialect: Dialect = {
    ...basic,
    hasEscapes: options.escapes ? options.escapes === 'backslash' : await hasEscapes(read, basic, header, signs),
    nulls: options.nulls ?? (isQuoted || signs.hasNullEscape ? 'empty' : 'likely empty'),
  };
  if (dialect.hasEscapes && !options.escapes)
    options.note("Backslashes were read as a database's escapes, so \\n is a line break. --escapes none keeps them.");
  // A dump that escapes its separators has no need of quotes.
  const mayBeUnquoted = basic.delimiter === '\t' || (dialect.hasEscapes && signs.escaped.has(basic.delimiter));
  if (!mayBeUnquoted || !signs.hasQuotes || (isQuoted && header.line > 0)) return dialect;

  // A dump with tabs quotes nothing, while a spreadsheet quotes the cells that hold a comma or a quote.
  const isDump = dialect.hasEscapes
    ? !signs.escaped.has('"') && !isQuoted
    : signs.hasNullEscape || (signs.hasNullWord && !signs.quotesLikeSheet);
  const unquoted = { ...dialect, isUnquoted: true };
  if ((!isDump && (await fits(read, dialect))) || !(await fits(read, unquoted, header))) return dialect;
  options.note('The quotes in this file were read as text, as a database writes them.');
  return unquoted;
}
