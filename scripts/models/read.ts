import { readFileSync } from 'node:fs';
import { getDMMF } from '@prisma/get-dmmf';
import { OperatorError } from '../../src/db/faults.ts';

export const MODELS = readFileSync(new URL('../../prisma/schema.prisma', import.meta.url), 'utf8');

/** A Prisma model, with what its tags say. */
export interface Model {
  name: string;
  key: string[];
  hasRestId: boolean;
  /** The tables that its rows point to. */
  parents: string[];
  /** Its list fields, each with its table and the column there that points back. */
  lists: Record<string, [table: string, column: string | undefined]>;
  /** Its relation fields, lists too, each with its table. */
  relations: Record<string, string>;
  /** Its columns that point to another table's rows. */
  links: Record<string, string>;
  timeColumns: string[];
  hidden: string[];
  bytewise: string[];
  short: string[];
  batch: number;
  isNumbered: boolean;
  isSearched: boolean;
  /** With a column, there is one count for each of its values. */
  counted: { column?: string; values: string[] } | undefined;
}

export type Datamodel = Extract<ReturnType<typeof getDMMF>, { datamodel: unknown }>['datamodel'];

const MODEL_TAG = /^@(numbered|searched|counted(\(\w+\))?|batch\([1-9]\d*\))$/;
const COLUMN_TAG = /^@(hidden|bytewise|short)$/;
const BATCH = 1000;

export function mistake(place: string, cause: string): OperatorError {
  return new OperatorError(`In prisma/schema.prisma, ${place} ${cause}.`);
}

/** Each tag's name, and its argument or ''. */
function tagsIn(comment: string | undefined, known: RegExp, place: string): Map<string, string> {
  const tags = comment?.match(/(?<!\S)@\S+/g) ?? [];
  const unknown = tags.find((tag) => !known.test(tag));
  if (unknown) throw mistake(place, `cannot have the tag ${unknown}. The top of that file lists the tags`);
  return new Map(tags.map((tag) => tag.match(/\w+/g) ?? []).map(([name = '', argument = '']) => [name, argument]));
}

function describe(model: Datamodel['models'][number], { models, enums }: Datamodel): Model {
  const { name, fields } = model;
  type Field = (typeof fields)[number];
  const namesOf = (test: (field: Field) => boolean): string[] => fields.filter(test).map((field) => field.name);
  const tagged = (tag: string): string[] =>
    namesOf((field) => tagsIn(field.documentation, COLUMN_TAG, `${name}.${field.name}`).has(tag));
  const tags = tagsIn(model.documentation, MODEL_TAG, name);

  const pointerBack = ({ type, relationName }: Field): string | undefined =>
    models.find((other) => other.name === type)?.fields.find((field) => field.relationName === relationName)
      ?.relationFromFields?.[0];

  const column = tags.get('counted') || undefined;
  const { type } = fields.find((field) => field.name === column && field.isRequired) ?? {};
  const values = enums.find((each) => each.name === type)?.values.map((value) => value.name) ?? [];
  const key = [...(model.primaryKey?.fields ?? namesOf(({ isId }) => isId))];
  if (column && values.length === 0) throw mistake(name, `is counted by ${column}, which must be a required enum`);
  if (tags.has('searched') && !tagged('hidden').includes('searchText'))
    throw mistake(name, 'is @searched, so it needs the column "searchText String /// @hidden"');
  if (tags.has('numbered') && !tagged('bytewise').includes('restId'))
    throw mistake(name, 'is @numbered, so it needs the column "restId String @unique /// @bytewise"');
  if (key.length === 0 || key.length > 2) throw mistake(name, 'needs an @id, or an @@id of two columns');

  return {
    name,
    key,
    hasRestId: fields.some((field) => field.name === 'restId'),
    parents: fields.flatMap(({ type, relationFromFields }) => (relationFromFields?.length ? type : [])),
    lists: Object.fromEntries(
      fields.filter(({ isList }) => isList).map((field) => [field.name, [field.type, pointerBack(field)]]),
    ),
    relations: Object.fromEntries(fields.flatMap((field) => (field.relationName ? [[field.name, field.type]] : []))),
    links: Object.fromEntries(
      fields.flatMap(({ type, relationFromFields = [] }) => relationFromFields.map((link) => [link, type])),
    ),
    timeColumns: namesOf(({ type }) => type === 'DateTime'),
    hidden: tagged('hidden'),
    bytewise: tagged('bytewise'),
    short: tagged('short'),
    batch: Number(tags.get('batch') ?? BATCH),
    isNumbered: tags.has('numbered'),
    isSearched: tags.has('searched'),
    counted: tags.has('counted') ? { column, values } : undefined,
  };
}

function parentsFirst(models: Model[]): Model[] {
  const ordered = new Map<string, Model>();
  while (ordered.size < models.length) {
    const waiting = models.filter(({ name }) => !ordered.has(name));
    const next = waiting.find(({ parents }) => parents.every((parent) => ordered.has(parent)));
    if (!next)
      throw mistake(
        `the relations of ${waiting.map(({ name }) => name).join(', ')}`,
        'form a circle, which no backup could restore',
      );
    ordered.set(next.name, next);
  }
  return [...ordered.values()];
}

export function readDatamodel(text: string): Datamodel {
  const read = getDMMF({ datamodel: text });
  if ('error' in read) throw new OperatorError(JSON.parse(read.error.message).message);
  return read.datamodel;
}

/** The models of a Prisma schema, each after those that it points to. */
export function readModels(text: string): Model[] {
  const datamodel = readDatamodel(text);
  return parentsFirst(datamodel.models.map((model) => describe(model, datamodel)));
}

/** The rows of `Counter` that hold a model's counts, each with the value that it counts. */
export function rowCounters({ name, counted }: Model): { counter: string; value?: string }[] {
  if (counted?.column) return counted.values.map((value) => ({ counter: `rows:${name}:${value}`, value }));
  return counted ? [{ counter: `rows:${name}` }] : [];
}
