import { Argument } from 'commander';

export const namesOf = (specs: { name: string }[]): string[] => specs.map(({ name }) => name).sort();

export function kindArgument(description: string, specs: { name: string }[]): Argument {
  return new Argument('<kind>', description).choices(namesOf(specs));
}

export function specNamed<Spec extends { name: string }>(kind: string, specs: Spec[]): Spec {
  const spec = specs.find(({ name }) => name === kind);
  if (!spec) throw new Error(`No feature imports or exports ${kind}`);
  return spec;
}
