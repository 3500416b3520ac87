/** Markup that is safe to send. */
export class Html {
  constructor(readonly markup: string) {}
}

type Piece = Html | string | number | false | Piece[];

const ESCAPES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;', "'": '&#39;' };

function markupOf(piece: Piece): string {
  if (piece instanceof Html) return piece.markup;
  if (Array.isArray(piece)) return piece.map(markupOf).join('');
  return piece === false ? '' : String(piece).replace(/[<>&"']/g, (character) => ESCAPES[character] ?? character);
}

/** A template that escapes whatever is put in it, unless that is already `Html`. */
export function html(literals: TemplateStringsArray, ...pieces: Piece[]): Html {
  return new Html(literals.reduce((markup, literal, index) => markup + markupOf(pieces[index - 1] ?? '') + literal));
}
