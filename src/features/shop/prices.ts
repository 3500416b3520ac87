import type { Client } from '../../db/models.ts';
import { toCents } from '../../graphql/money.ts';
import { inputError, type UserError } from '../../graphql/user-errors.ts';
import type { ImportRun } from '../../records/transfer-spec.ts';
import { canHold } from './currency.ts';
import { shopIn } from './profile.ts';

/** Decimals as they were sent, by their fields' names. */
type Prices = Record<string, unknown>;

function errorsIn(currency: string, prices: Prices): UserError[] {
  return Object.entries(prices)
    .filter(([, price]) => typeof price === 'string' && !canHold(currency, toCents(price) ?? 0n))
    .map(([field]) => inputError(field, `must be a whole number, because ${currency} has no cents`));
}

/** The prices that the shop's currency cannot hold. */
export async function currencyErrors(tx: Client, prices: Prices): Promise<UserError[]> {
  return Object.values(prices).some(Boolean) ? errorsIn((await shopIn(tx)).currency, prices) : [];
}

const currencies = new WeakMap<ImportRun, string>();

/** Like `currencyErrors`, with one read for each batch of a file. */
export async function importedCurrencyErrors(run: ImportRun, prices: Prices): Promise<UserError[]> {
  const currency = currencies.get(run) ?? (await shopIn(run.client)).currency;
  currencies.set(run, currency);
  return canHold(currency, 1n) ? [] : errorsIn(currency, prices);
}
