import { Argument } from 'commander';
import { namesOf } from '../records/transfer-spec.ts';

export function kindArgument(description: string, specs: { name: string }[]): Argument {
  return new Argument('<kind>', description).choices(namesOf(specs));
}
