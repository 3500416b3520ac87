import { amountIn } from '../formats/money.ts';

/** Its message goes after the field's label, as the server's do. */
export class Mistake extends Error {}

const MAX_INT = 2 ** 31 - 1;

export const text = (typed: string): string => typed;
export const flag = (isTicked: boolean): boolean => isTicked;
export const distinct = (names: string[]): string[] =>
  names.filter((name, index) => names.findIndex((other) => other.toLowerCase() === name.toLowerCase()) === index);

export function filled(typed: string): string {
  if (!typed.trim()) throw new Mistake('must be filled in');
  return typed;
}

export const trimmed = (typed: string): string => filled(typed).trim();

export function money(typed: string): string {
  if (/^\s*-\d/.test(typed)) throw new Mistake('cannot be negative');
  const amount = amountIn(filled(typed));
  if (!amount) throw new Mistake('must be an amount such as 12.50 or 1250');
  return amount;
}

export function whole(typed: string): number {
  if (!/^\d+$/.test(trimmed(typed))) throw new Mistake('must be a whole number, such as 12');
  if (Number(typed) > MAX_INT) throw new Mistake('is too large');
  return Number(typed);
}

/** An empty field is then null. */
export function optional<Value>(parse: (typed: string) => Value): (typed: string) => Value | null {
  return (typed) => (typed.trim() ? parse(typed) : null);
}

export const optionalText = optional(trimmed);
export const optionalWhole = optional(whole);

/** A slip in a new password would lock its owner out. */
export function requireSame(again: string, password: string): void {
  if (again !== password) throw new Mistake('The two passwords differ.');
}
