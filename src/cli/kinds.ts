import { Argument } from 'commander';
import type { TransferSpec } from '../records/transfer-spec.ts';
import { transferSpecs } from '../server/features.ts';

export const KINDS = transferSpecs.map(({ name }) => name).sort();

export function kindArgument(description: string): Argument {
  return new Argument('<kind>', description).choices(KINDS);
}

export function specNamed(kind: string): TransferSpec {
  const spec = transferSpecs.find(({ name }) => name === kind);
  if (!spec) throw new Error(`No feature imports or exports ${kind}`);
  return spec;
}
