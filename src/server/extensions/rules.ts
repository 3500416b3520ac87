import {
  type GraphQLField,
  type GraphQLInputType,
  type GraphQLObjectType,
  getNullableType,
  isInputObjectType,
  isListType,
} from 'graphql';
import type { Context } from '../../graphql/context.ts';
import { anyRestId } from '../../graphql/node.ts';
import type { Payload } from '../../graphql/payload.ts';
import type { UserError } from '../../graphql/user-errors.ts';
import { requireAccess } from '../../graphql/viewer.ts';
import type { Context as Shown } from './interface.ts';
import { faultIn, type Loaded } from './load.ts';
import { callExtension } from './scope.ts';

type Rule = (args: unknown, context: Shown) => unknown;

/** A copy with restIds for ids, so that a rule which names a record cannot be passed by with its other id. */
function withRestIds(value: unknown, fields: readonly { name: string; type: GraphQLInputType }[]): object {
  function copy(value: unknown, type: GraphQLInputType): unknown {
    const own = getNullableType(type);
    if (value == null) return value;
    if (isListType(own)) return Array.from(Object(value), (item) => copy(item, own.ofType));
    if (isInputObjectType(own)) return withRestIds(value, Object.values(own.getFields()));
    return own.name === 'ID' ? anyRestId(String(value)) : value;
  }
  const sent = fields.filter(({ name }) => Object(value)[name] !== undefined);
  return Object.fromEntries(sent.map(({ name, type }) => [name, copy(Object(value)[name], type)]));
}

async function refusalBy(rule: Rule, name: string, args: object, context: Context): Promise<UserError | undefined> {
  const verdict = await callExtension(context, 'read', (shown) => rule(args, shown));
  if (!verdict) return undefined;
  const { message, field } = typeof verdict === 'string' ? { message: verdict, field: undefined } : Object(verdict);
  if (typeof message !== 'string')
    throw new TypeError(`A rule for ${name} must return a message to refuse, and otherwise nothing.`);
  return { code: 'REFUSED', message, field: field == null ? undefined : [field].flat().map(String) };
}

type Check = (args: object, context: Context) => Promise<UserError[]>;

function checkOf(extensions: Loaded[], { name, args: fields }: GraphQLField<unknown, Context>): Check | undefined {
  const rules = extensions.flatMap(({ rules = {} }): Rule | [] =>
    Object.hasOwn(rules, name) ? Reflect.get(rules, name) : [],
  );
  if (rules.length === 0) return undefined;
  return async (args, context) => {
    const refusals = [];
    for (const rule of rules) refusals.push(await refusalBy(rule, name, withRestIds(args, fields), context));
    return refusals.filter((refusal) => !!refusal);
  };
}

function enforce(field: GraphQLField<unknown, Context>, own: Check | undefined, included: Check | undefined): void {
  const { resolve, extensions } = field;
  field.resolve = async (root, args, context, info) => {
    requireAccess(context.viewer, extensions.access);
    const userErrors = (await own?.(args, context)) ?? [];
    for (const call of (included && (await extensions.includes?.calls(args, context))) ?? []) {
      for (const refusal of (await included?.(call.args, context)) ?? [])
        userErrors.push({ ...refusal, field: call.field });
    }
    if (userErrors.length === 0 || (await extensions.isRetry?.(args, context)))
      return resolve?.(root, args, context, info);
    return { value: null, userErrors } satisfies Payload<never>;
  };
}

/** Rules stand in the mutations themselves, which every way in goes through. */
export function addRules(extensions: Loaded[], mutations: GraphQLObjectType, product: GraphQLObjectType): void {
  for (const { name, rules = {} } of extensions) {
    const unknown = Object.keys(rules).find((key) => !product.getFields()[key]);
    if (unknown) throw faultIn(name, `it has a rule for ${unknown}, which is not one of Gimlet's mutations`);
  }
  const fields = Object.values(mutations.getFields());
  const checks = new Map<string | undefined, Check | undefined>(
    fields.map((field) => [field.name, checkOf(extensions, field)]),
  );
  for (const field of fields) {
    const [own, included] = [checks.get(field.name), checks.get(field.extensions.includes?.mutation)];
    if (own || included) enforce(field, own, included);
  }
}
