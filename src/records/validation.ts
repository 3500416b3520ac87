import { z } from 'zod';
import { isStorable, MAX_INT } from '../db/models.ts';
import type { Limits } from '../graphql/limits.ts';
import { MONEY_RULE, toCents } from '../graphql/money.ts';
import { argumentError, inputError, type UserError, UserErrors } from '../graphql/user-errors.ts';

/** What a client may send for a set of rules. In a new record, null is as if omitted. */
export type Input<Rules extends z.ZodType> = { [Field in keyof z.input<Rules>]?: z.input<Rules>[Field] | null };

export const STORABLE_RULE = 'must not hold a NUL character or half a surrogate pair';

const REQUIRED = { error: 'is required' };

/** Counts characters rather than UTF-16 units, so that an emoji is one. */
export function fitsIn(max: number, text: string): boolean {
  return text.length <= max || (text.length <= 2 * max && [...text].length <= max);
}

export function boundedText(max: number): z.ZodString {
  return z
    .string(REQUIRED)
    .refine((value) => fitsIn(max, value), { error: `must be at most ${max} characters`, abort: true })
    .refine(isStorable, { error: STORABLE_RULE, abort: true });
}

export function filledText(max: number): z.ZodString {
  return boundedText(max).refine((value) => value.trim() !== '', {
    error: 'is required, and must not be blank',
    abort: true,
  });
}

/** Text that null clears. */
export function clearableText(max: number): z.ZodType<string, string | null> {
  return boundedText(max)
    .nullable()
    .transform((value) => value ?? '');
}

/** A list that null empties. Its length is checked first, so that a huge one gives one error. */
export function listOf<Item>(item: z.ZodType<Item, string>, max: number): z.ZodType<Item[], string[] | null> {
  return z
    .array(z.string())
    .max(max, { error: `must be at most ${max}`, abort: true })
    .pipe(z.array(item))
    .nullable()
    .transform((items) => items ?? []);
}

export function count(min: number, max = MAX_INT): z.ZodNumber {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.number(REQUIRED).refine((value) => Number.isInteger(value) && value >= min && value <= max, { error });
}

export const flag = z.boolean(REQUIRED);

export const cents = z.string(REQUIRED).transform((decimal, context) => {
  const amount = toCents(decimal);
  if (amount === undefined) context.addIssue(MONEY_RULE);
  return amount ?? z.NEVER;
});

/** All the databases agree on these years. */
export const storableTime = z
  .date(REQUIRED)
  .refine(
    (date) => date.getUTCFullYear() >= 1000 && date.getUTCFullYear() <= 9999,
    'must be in a year from 1000 to 9999',
  );

/** Builds rules once for each server's limits. */
export function perLimits<Rules>(build: (limits: Limits) => Rules): (limits: Limits) => Rules {
  const built = new WeakMap<Limits, Rules>();
  return (limits) => {
    const rules = built.get(limits) ?? build(limits);
    built.set(limits, rules);
    return rules;
  };
}

/** The input's clean values. Otherwise it refuses with every error, those that the caller found included. */
export function validate<Values>(
  rules: z.ZodType<Values>,
  input: object,
  alsoWrong: (UserError | false | null | undefined)[] = [],
): Values {
  const parsed = rules.safeParse(input);
  const others = alsoWrong.filter((error) => !!error);
  if (parsed.success && others.length === 0) return parsed.data;
  const errors = (parsed.error?.issues ?? []).map(({ path, message }) => inputError(String(path[0]), message));
  throw new UserErrors(...new Map([...errors, ...others].map((error) => [error.message, error])).values());
}

/** Like `validate`, for the fields that an update sends. */
export function validateChanges<Shape extends z.ZodRawShape>(
  rules: z.ZodObject<Shape>,
  input: object,
  alsoWrong?: Parameters<typeof validate>[2],
): Partial<z.output<z.ZodObject<Shape>>> {
  const sent = Object.entries(input).filter(([field, value]) => value !== undefined && field in rules.shape);
  const picked = z.object(Object.fromEntries(sent.map(([field]) => [field, rules.shape[field]])));
  return validate(picked, input, alsoWrong) as Partial<z.output<z.ZodObject<Shape>>>;
}

export function withDefaults(input: object, defaults: object): object {
  return { ...defaults, ...Object.fromEntries(Object.entries(input).filter(([, value]) => value != null)) };
}

export function checkArgument<Value>(name: string, rule: z.ZodType<Value>, value: unknown): Value {
  const parsed = rule.safeParse(value);
  if (parsed.success) return parsed.data;
  throw new UserErrors(...parsed.error.issues.map(({ message }) => argumentError(name, message)));
}
