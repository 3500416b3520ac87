import { type GraphQLSchema, Kind, visit } from 'graphql';
import { type CompiledQuery, compileQuery, isCompiledQuery } from 'graphql-jit';
import type { Variables } from './cost.ts';
import type { Operation } from './documents.ts';

interface Compiled {
  query: CompiledQuery['query'];
  /** The variables that stand inside an object or a list. graphql-jit takes an omitted one for null. */
  nested: string[];
  /** The variables with a default. graphql-jit mishandles a null in one. */
  defaulted: string[];
}

const MAX_FIELDS = 300;

/** graphql-jit reads a key that is present but undefined as null, which in an update would clear the field. */
function withoutUndefined(object: Variables): Variables {
  const defined: Variables = {};
  for (const key in object) {
    const value = object[key];
    if (value === undefined) continue;
    // Any key may stand in a JSONObject, and assigning this one would set the prototype.
    if (key === '__proto__') Object.defineProperty(defined, key, { value, enumerable: true });
    else defined[key] = isPlainObject(value) ? withoutUndefined(value) : value;
  }
  return defined;
}

function isPlainObject(value: unknown): value is Variables {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** Compiles operations with graphql-jit, wherever that answers as graphql-js does. */
export class Compiler {
  private readonly states = new WeakMap<Operation, Compiled | 'seen' | 'unsuited'>();

  constructor(private readonly schema: GraphQLSchema) {}

  /** Undefined if this run should be a plain one. Compiling costs more than one run, so it waits for the second. */
  compiled(
    operation: Operation,
    variables: Variables,
  ): ((context: object) => ReturnType<Compiled['query']>) | undefined {
    let state = this.states.get(operation);
    if (state === undefined || state === 'seen') {
      state = state ? this.compile(operation) : 'seen';
      this.states.set(operation, state);
    }
    if (typeof state !== 'object') return undefined;
    const mishandled =
      state.nested.some((name) => variables[name] === undefined) ||
      state.defaulted.some((name) => variables[name] === null);
    if (mishandled) return undefined;
    const { query } = state;
    return (context) => query(undefined, context, withoutUndefined(variables));
  }

  private compile({ document, name, type, rootFields, cost, isExtended }: Operation): Compiled | 'unsuited' {
    // graphql-jit goes on after a failed mutation, and it misplaces directives on fragments.
    // Only the product's own fields are tested against it.
    let suited = !isExtended && cost.fields <= MAX_FIELDS && (type === 'query' || rootFields.length === 1);
    const nested: string[] = [];
    const defaulted: string[] = [];
    visit(document, {
      Directive() {
        suited = false;
      },
      Field({ alias }) {
        // Its results are plain objects, where `__proto__` is no key.
        if (alias?.value.startsWith('__')) suited = false;
      },
      ObjectField({ name }) {
        // It copies a literal into its code, where `__proto__` is no key either, and 1e999 is null.
        if (name.value === 'metadata') suited = false;
      },
      VariableDefinition({ variable, defaultValue }) {
        if (defaultValue) defaulted.push(variable.name.value);
      },
      Variable(variable, _key, parent) {
        if (Array.isArray(parent) || (parent && 'kind' in parent && parent.kind === Kind.OBJECT_FIELD))
          nested.push(variable.name.value);
      },
    });
    const compiled = suited && compileQuery(this.schema, document, name);
    return compiled && isCompiledQuery(compiled) ? { query: compiled.query, nested, defaulted } : 'unsuited';
  }
}
