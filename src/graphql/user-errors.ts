export const USER_ERROR_CODES = {
  INVALID: { description: 'A value breaks the rule that the message gives.' },
  NOT_FOUND: { description: 'There is no such record, or the caller may not see it.' },
  TAKEN: { description: 'Another record has this unique value.' },
  STALE_VERSION: { description: 'Someone else changed the record after the version in `ifVersion`.' },
  IN_USE: { description: 'Other records depend on this one.' },
  BAD_CREDENTIALS: { description: 'The login, password, code or refresh token is wrong.' },
  SALE_NOT_STARTED: { description: 'The sale opens at `startsAt`.' },
  SALE_ENDED: { description: 'The sale is over.' },
  SOLD_OUT: { description: 'Fewer units are left than were asked for; `remaining` says how many.' },
  LIMIT_REACHED: { description: 'The buyer may have only `remaining` more units.' },
  WRONG_SALE_KEY: { description: "The `saleKey` is not this sale's." },
  IDEMPOTENCY_KEY_REUSED: { description: 'The buyer already used this `idempotencyKey` with other arguments.' },
  PRICE_CHANGED: {
    description: 'The amount is not the `expectedPrice` or `expectedTotal`; `price` says what it is now.',
  },
  QUOTA_REACHED: {
    description: 'The account has as many of these records as it may. The message names the setting.',
  },
  WRONG_STATE: { description: "The checkout's or the order's state does not allow this step." },
  ROLLED_BACK: { description: 'Another field of the `@atomic` operation failed, so this one was not saved.' },
  REFUSED: { description: "One of the shop's own rules does not allow it. The message says why." },
};

export type UserErrorCode = keyof typeof USER_ERROR_CODES;

/** What the person who filled in the form is told, and can mend. */
export interface UserError {
  code: UserErrorCode;
  field?: string[];
  message: string;
  /** The message without the field's name, if it starts with that: "must not be blank". */
  predicate?: string;
  remaining?: number;
  startsAt?: Date;
  price?: bigint;
}

/** Thrown by a write to undo itself and tell the caller why. */
export class UserErrors extends Error {
  readonly list: UserError[];

  constructor(...list: UserError[]) {
    super(list.map((error) => error.message).join('; '));
    this.list = list;
  }
}

/** An error in one field of a mutation's `input`. */
export function inputError(field: string, predicate: string, code: UserErrorCode = 'INVALID'): UserError {
  return { code, field: ['input', field], message: `${field} ${predicate}`, predicate };
}

/** An error in an argument of the mutation itself. */
export function argumentError(name: string, predicate: string, code: UserErrorCode = 'INVALID'): UserError {
  return { ...inputError(name, predicate, code), field: [name] };
}

/** The message for a caller who knows some fields by other names. */
export function messageFor({ field, message, predicate }: UserError, names: Record<string, string> = {}): string {
  const name = names[field?.at(-1) ?? ''];
  return name && predicate ? `${name} ${predicate}` : message;
}
