export type UserErrorCode =
  | 'INVALID'
  | 'NOT_FOUND'
  | 'TAKEN'
  | 'STALE_VERSION'
  | 'IN_USE'
  | 'BAD_CREDENTIALS'
  | 'SALE_NOT_STARTED'
  | 'SALE_ENDED'
  | 'SOLD_OUT'
  | 'LIMIT_REACHED'
  | 'WRONG_SALE_KEY'
  | 'IDEMPOTENCY_KEY_REUSED'
  | 'PRICE_CHANGED'
  | 'QUOTA_REACHED';

/** A failure that the caller can mend. A message about one field starts with that field's name. */
export interface UserError {
  code: UserErrorCode;
  field?: string[];
  message: string;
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
