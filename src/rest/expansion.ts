import type { Selected } from '../graphql/typed.ts';
import type { RestRequest, Route } from './route.ts';
import type { Bound, Fields, RecordShape, Shape, ValueOf } from './shape.ts';

/** What `?expand=all` adds to a family's routes. Without it they stay as the Gin services' clients know them. */
export interface Expansion<
  Type extends string = string,
  Selection extends string = string,
  Gives extends Fields = Fields,
  Takes extends Fields = Fields,
> {
  type: Type;
  selection: Selection;
  gives: Gives;
  /** It must pass on the row's other fields. */
  show(row: Selected<Type, Selection>): { [Key in keyof Gives]: ValueOf<Gives[Key]> };
  takes: Takes;
  /** What joins the operation's `$input`. */
  input(fields: Bound<Takes>, route: Route): object;
}

function widened(shape: Shape, expansion: Expansion, records: RecordShape[]): Shape {
  if (shape.kind === 'list') return { ...shape, of: widened(shape.of, expansion, records) };
  if (shape.kind !== 'record') return shape;
  const name = `Expanded${shape.name}`;
  if (records.includes(shape)) {
    return { ...shape, name, fields: { ...shape.fields, ...expansion.gives }, from: expansion.show };
  }
  // Any other record is the same, unless it holds a list of those.
  const fields = Object.entries(shape.fields).map(([key, field]) => [key, widened(field, expansion, records)]);
  return Object.values(shape.fields).some(({ kind }) => kind === 'list')
    ? { ...shape, name, fields: Object.fromEntries(fields) }
    : shape;
}

function expanded(route: Route, expansion: Expansion, records: RecordShape[]): Route {
  const { operation, nextPages, takes, gives, variables } = route;
  // Each operation selects the restId of its record, and of nothing else.
  const select = (source: string): string =>
    source.replace(/\brestId\b/, `restId ${expansion.selection}`).replace('userErrors {', '$& field');
  const hasInput = takes && operation.includes('$input');

  function withInput(request: RestRequest<Fields, Fields>): Record<string, unknown> {
    const fields = Object.fromEntries(Object.entries(request.fields).filter(([key]) => takes && key in takes));
    const plain = variables?.({ ...request, fields });
    return { ...plain, input: { ...Object(plain?.input), ...expansion.input(request.fields, route) } };
  }

  return {
    ...route,
    operation: select(operation),
    nextPages: nextPages && select(nextPages),
    gives: gives && widened(gives, expansion, records),
    ...(hasInput && { takes: { ...takes, ...expansion.takes }, variables: withInput }),
  };
}

/** Checks an expansion's mappings against its selection, and so against the schema. */
export function expansion<
  const Type extends string,
  const Selection extends string,
  Gives extends Fields,
  Takes extends Fields,
>(definition: Expansion<Type, Selection, Gives, Takes>): Expansion {
  return definition as unknown as Expansion;
}

/** Gives each route its twin for `?expand=all`. `records` are those of the bodies that gain the fields. */
export function expandable(expansion: Expansion, records: RecordShape[], routes: Route[]): Route[] {
  return routes.map((route) =>
    route.method === 'DELETE' ? route : { ...route, expanded: expanded(route, expansion, records) },
  );
}
