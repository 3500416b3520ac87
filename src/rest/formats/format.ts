import type { Content } from '../../http/exchange.ts';
import { type Shape, text } from '../shape.ts';

export interface Document {
  shape: Shape;
  value: unknown;
  indent?: string;
}

export interface Format {
  type: string;
  render(document: Document): Content | Promise<Content>;
  /** For what `JSON.parse` could give, where no shape describes it. Its keys may be any text. */
  renderData(data: unknown): Content | Promise<Content>;
  /** Without a shape, they are for `renderData`. */
  headers?(shape?: Shape): Record<string, string>;
  /** How the pages of a whole list are joined. Without it, they simply follow one another. */
  seam?: {
    /** Where a rendered page's rows start and end. */
    rowsIn(page: string, row: Shape): [start: number, end: number];
    between: string;
  };
}

/** A whole list is its body, or its body's last field. */
function rowOf(shape: Shape): Shape {
  if (shape.kind === 'record') return rowOf(Object.values(shape.fields).at(-1) ?? text);
  return shape.kind === 'list' ? shape.of : shape;
}

/** Renders the pages of a whole list as one document, one page at a time. */
export async function* renderPages(
  { render, seam }: Format,
  layout: Omit<Document, 'value'>,
  values: AsyncIterable<unknown>,
): AsyncGenerator<Content> {
  let closing: string | undefined;
  for await (const value of values) {
    const rendered = await render({ ...layout, value });
    if (!seam || typeof rendered !== 'string') {
      yield rendered;
      continue;
    }
    const [start, end] = seam.rowsIn(rendered, rowOf(layout.shape));
    yield closing === undefined ? rendered.slice(0, end) : seam.between + rendered.slice(start, end);
    closing = rendered.slice(end);
  }
  if (closing) yield closing;
}
