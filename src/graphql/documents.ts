import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  Kind,
  MaxIntrospectionDepthRule,
  type OperationDefinitionNode,
  OverlappingFieldsCanBeMergedRule,
  parse,
  print,
  SingleFieldSubscriptionsRule,
  specifiedRules,
  type ValidationRule,
  validate,
} from 'graphql';
import { AtomicFieldsRule, isAtomic } from './atomic.ts';
import { type Cost, measure, type Variables } from './cost.ts';
import { InvalidOperation, tooComplex, withoutValue } from './errors.ts';
import type { Limits } from './limits.ts';
import { namesIn, type SelectedNames } from './selected-names.ts';
import { type Fragments, selectedFields } from './selection.ts';
import { variableCoercer } from './variables.ts';
import type { Access } from './viewer.ts';

declare module 'graphql' {
  interface GraphQLSchemaExtensions {
    /** The fields that extensions have added to the product's types, each with those that it may read. */
    addedFields?: Map<string, string[]>;
  }
}

/** A valid operation, with all that can be known about it before it runs. */
export interface Operation {
  document: DocumentNode;
  name: string | undefined;
  type: 'query' | 'mutation' | 'subscription';
  rootFields: { name: string; access: Access | undefined }[];
  /** Whether it does nothing but get a token. */
  signsIn: boolean;
  /** How many mutation fields it runs at most. */
  writes: number;
  isAtomic: boolean;
  variableNames: string[];
  /** A measure of the memory that it takes, in characters of source. */
  size: number;
  /** The name of every field that it may read. */
  selectedNames: SelectedNames;
  /** Whether it may select an extension's field. */
  isExtended: boolean;
  cost: Cost;
  coerce(sent: Variables): Variables;
}

/** The specification forbids this, but graphql-js 16 throws on it instead. */
const NoDirectiveOnSubscriptionRootRule: ValidationRule = (context) => ({
  Directive(nodes) {
    if (context.getParentType() === context.getSchema().getSubscriptionType())
      context.reportError(new GraphQLError("A subscription's root field takes no directive.", { nodes }));
  },
});

/** These can take seconds or throw on a hostile document, so they run after the others, and the check of its size. */
const LATE_RULES: ValidationRule[] = [
  OverlappingFieldsCanBeMergedRule,
  MaxIntrospectionDepthRule,
  SingleFieldSubscriptionsRule,
  AtomicFieldsRule,
];
const EARLY_RULES = [...specifiedRules.filter((rule) => !LATE_RULES.includes(rule)), NoDirectiveOnSubscriptionRootRule];

const CHARACTERS_PER_FIELD = 5;
const MAX_LOCATED_LENGTH = 50_000;
const MAX_LOCATED_LINES = 1000;

function rejection(errors: readonly GraphQLError[], code: string): InvalidOperation {
  return new InvalidOperation(
    errors.map(
      ({ message, nodes, source, positions }) =>
        new GraphQLError(withoutValue(message), { nodes, source, positions, extensions: { code } }),
    ),
  );
}

/** graphql-js scans the source again for each error's line, which in a huge document could take minutes. */
function isTooLongToLocate(source: string): boolean {
  return source.length > MAX_LOCATED_LENGTH || source.split(/\r\n?|\n/).length > MAX_LOCATED_LINES;
}

function parseWithin(source: string, { maxTokens }: Limits): DocumentNode {
  try {
    return parse(source, { maxTokens, noLocation: isTooLongToLocate(source) });
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    if (error.message.includes(`${maxTokens} tokens`))
      throw tooComplex(`The document has more than ${maxTokens} tokens (GIMLET_MAX_TOKENS).`);
    throw rejection([error], 'GRAPHQL_PARSE_FAILED');
  }
}

function checkRules(schema: GraphQLSchema, document: DocumentNode, rules: ValidationRule[]): void {
  const errors = validate(schema, document, rules, { maxErrors: 50 });
  if (errors.length > 0) throw rejection(errors, 'BAD_USER_INPUT');
}

function describe(
  schema: GraphQLSchema,
  document: DocumentNode,
  definition: OperationDefinitionNode,
  limits: Limits,
  sourceLength: number,
): Operation {
  const fragments: Fragments = Object.fromEntries(
    document.definitions
      .filter((node) => node.kind === Kind.FRAGMENT_DEFINITION)
      .map((node) => [node.name.value, node]),
  );
  const root = schema.getRootType(definition.operation)?.getFields();
  const selected = selectedFields([definition.selectionSet], fragments).map(({ field }) => field);
  const own = selected.filter(({ name }) => name.value !== '__typename');
  const cost = measure(schema, definition, fragments, limits);
  const names = namesIn(document);
  const added = [...(schema.extensions.addedFields ?? [])].filter(([name]) => names.has(name));
  return {
    document,
    selectedNames: new Set([...names, ...added.flatMap(([, read]) => read)]),
    isExtended: added.length > 0,
    name: definition.name?.value,
    type: definition.operation,
    rootFields: selected.map(({ name }) => ({
      name: name.value,
      access: root?.[name.value]?.extensions.access,
    })),
    signsIn: own.length > 0 && own.every(({ name }) => root?.[name.value]?.extensions.signsIn),
    writes: definition.operation === 'mutation' ? new Set(own.map(({ alias, name }) => (alias ?? name).value)).size : 0,
    isAtomic: isAtomic(definition),
    variableNames: definition.variableDefinitions?.map(({ variable }) => variable.name.value) ?? [],
    // Fragments can spread to far more fields than their source has.
    size: Math.max(sourceLength, cost.fields * CHARACTERS_PER_FIELD),
    cost,
    coerce: variableCoercer(schema, definition),
  };
}

/** A document can be nested deeply enough to overflow the stack before its depth is measured. */
function withinStack<T>({ maxDepth }: Limits, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof RangeError
      ? tooComplex(`The document's depth is more than ${maxDepth} (GIMLET_MAX_DEPTH).`)
      : error;
  }
}

const sources = new WeakMap<DocumentNode, string>();

/** Undefined for a document that a plugin made. */
export const sourceOf = (document: DocumentNode): string | undefined => sources.get(document);

export function readDocument(source: string, limits: Limits): DocumentNode {
  const document = withinStack(limits, () => parseWithin(source, limits));
  sources.set(document, source);
  return document;
}

/** Validates a document, within the limits. */
export function readOperations(schema: GraphQLSchema, document: DocumentNode, limits: Limits): Operation[] {
  return withinStack(limits, () => {
    checkRules(schema, document, EARLY_RULES);
    const { length } = sourceOf(document) ?? print(document);
    const operations = document.definitions
      .filter((node) => node.kind === Kind.OPERATION_DEFINITION)
      .map((definition) => describe(schema, document, definition, limits, length));
    checkRules(schema, document, LATE_RULES);
    return operations;
  });
}
