/** Text that a spreadsheet would run. Apostrophes before it count too, so that the guard can be undone exactly. */
const RUNNABLE = /^'*(\s*[=+\-@＝＋－＠]|[\t\r])/;

export function guarded(text: string): string {
  return RUNNABLE.test(text) ? `'${text}` : text;
}

export function unguarded(text: string): string {
  return text.startsWith("'") && RUNNABLE.test(text) ? text.slice(1) : text;
}
