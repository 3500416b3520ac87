import { hash } from 'node:crypto';
import { z } from 'zod';
import type { Environment } from '../../graphql/environment.ts';
import { inputError, type UserError, UserErrors } from '../../graphql/user-errors.ts';
import type { Account } from '../../graphql/viewer.ts';
import { boundedText, type Input, withDefaults } from '../../records/validation.ts';
import { purchaseRules } from '../orders/rules.ts';
import { addressRules } from './address.ts';

export const MAX_LINES = 100;

const { quantity, expectedPrice, idempotencyKey } = purchaseRules.shape;

/** Its ids are restIds. */
const basketRules = z.object({
  lines: z.array(z.object({ skuId: z.string(), quantity: quantity.nullish().transform((units) => units ?? 1) })),
  orderIds: z.array(z.string()),
  address: addressRules.optional(),
  expectedTotal: expectedPrice,
  idempotencyKey,
  returnUrl: boundedText(2000).optional(),
});

export type BasketInput = Input<typeof basketRules>;

/** One call of `checkoutCreate`, with clean values. */
export interface Basket extends z.output<typeof basketRules> {
  buyer: Account;
  environment: Environment;
}

/** Its message starts with the place too, such as `lines[1].quantity`, since REST has nothing else. */
export function errorAt(path: PropertyKey[], predicate: string, code: UserError['code'] = 'INVALID'): UserError {
  return { code, field: ['input', ...path.map(String)], message: `${z.core.toDotPath(path)} ${predicate}` };
}

/** The buyer comes back to the shop's own pages, and to no stranger's. */
function returnUrlOf(typed: string, { siteUrl, services }: Environment): string {
  const url = URL.parse(typed, `${siteUrl()}/`);
  const origins = [new URL(siteUrl()).origin, ...services.selling.corsOrigins];
  if (url && /^https?:$/.test(url.protocol) && (origins.includes(url.origin) || origins.includes('*'))) return url.href;
  throw new UserErrors(inputError('returnUrl', 'must be a path, or a URL at GIMLET_PUBLIC_URL or GIMLET_CORS_ORIGINS'));
}

export function basketOf(environment: Environment, buyer: Account, input: BasketInput): Basket {
  const size = (input.lines?.length ?? 0) + (input.orderIds?.length ?? 0);
  if (size === 0 || size > MAX_LINES)
    throw new UserErrors(errorAt(['lines'], `and earlier orders must together be from 1 to ${MAX_LINES}`));
  const { data, error } = basketRules.safeParse(withDefaults(input, { lines: [], orderIds: [] }));
  if (!data) {
    const errors = error.issues.map(({ path, message }) =>
      path.length > 1 ? errorAt(path, message) : inputError(String(path[0]), message),
    );
    throw new UserErrors(...errors);
  }
  return {
    ...data,
    returnUrl: data.returnUrl ? returnUrlOf(data.returnUrl, environment) : undefined,
    buyer,
    environment,
  };
}

/** The same for a retry, and for nothing else. */
export function fingerprintOf({ lines, orderIds, address }: Basket): string {
  return hash('sha256', JSON.stringify([lines, orderIds, address]), 'base64url');
}
