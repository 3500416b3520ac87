import type { AnyVariables, OperationContext, TypedDocumentNode } from 'urql';
import { direct } from './clients.ts';
import { fetchWithin } from './connection.ts';
import { accepted, dataOf, type UserError } from './failures.ts';

export type Outcome = { userErrors: UserError[] };

/** Longer than the server takes to give a write up. */
export const PATIENT = { fetch: fetchWithin(120) };

export async function ask<Data, Variables extends AnyVariables>(
  query: TypedDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
): Promise<Data> {
  return dataOf(await direct.query(query, variables, { fetch: fetchWithin(20) }));
}

/** Runs a mutation whose one field is called `result`, and throws its refusal. */
export async function write<Payload extends Outcome, Variables extends AnyVariables>(
  mutation: TypedDocumentNode<{ result: Payload }, Variables>,
  variables: NoInfer<Variables>,
  context: Partial<OperationContext> = PATIENT,
): Promise<Payload> {
  return accepted(dataOf(await direct.mutation(mutation, variables, context)).result);
}
