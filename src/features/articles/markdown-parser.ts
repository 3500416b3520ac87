import type { MarkdownIt } from 'markdown-it';

const MAX_LABEL = 100;
/** The plugin copies the whole document for each note, so 20,000 would stop the server for a quarter of a minute. */
const MAX_FOOTNOTES = 1000;

let loading: Promise<MarkdownIt> | undefined;

/** Raw HTML stays text, and markdown-it itself refuses `javascript:`, `vbscript:`, `file:` and most `data:` links. */
async function loadParser(): Promise<MarkdownIt> {
  const { default: create } = await import('markdown-it');
  const { default: footnotes } = await import('markdown-it-footnote');
  // `^[…]` is ordinary text in other Markdown, and in regular expressions.
  const parser = create({ html: false }).use(footnotes).disable('footnote_inline');
  // The plugin would search the rest of the line for each `[^` that is never closed, which takes quadratic time.
  parser.inline.ruler.before('footnote_ref', 'unclosed_footnote', (state, silent) => {
    if (!state.src.startsWith('[^', state.pos) || state.src.slice(state.pos, state.pos + MAX_LABEL).includes(']'))
      return false;
    if (!silent) state.pending += '[';
    state.pos++;
    return true;
  });
  return parser;
}

export async function render(markdown: string): Promise<string> {
  loading ??= loadParser();
  const parser = await loading;
  const hasRoom = (markdown.match(/\[\^[^[\] \n]+\]:/g)?.length ?? 0) <= MAX_FOOTNOTES;
  parser[hasRoom ? 'enable' : 'disable']('footnote_def');
  // A strict Content-Security-Policy forbids the style attributes that align a table's columns.
  return parser.render(markdown).replace(/(<t[hd]) style="text-align:(\w+)"/g, '$1 align="$2"');
}
