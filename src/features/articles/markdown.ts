import { hash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import type { MarkdownIt } from 'markdown-it';

/** As much as the largest answer holds by default. */
const KEPT_CHARACTERS = 20_000_000;
const MAX_LABEL = 100;
/** The plugin copies the whole document for each note, so 20,000 would stop the server for a quarter of a minute. */
const MAX_FOOTNOTES = 1000;

const rendered = new LRUCache<string, string>({
  maxSize: KEPT_CHARACTERS,
  sizeCalculation: (html) => html.length + 200,
});

let loading: Promise<MarkdownIt> | undefined;
let lastRendering: Promise<unknown> = Promise.resolve();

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

async function render(markdown: string): Promise<string> {
  loading ??= loadParser();
  const parser = await loading;
  const hasRoom = (markdown.match(/\[\^[^[\] \n]+\]:/g)?.length ?? 0) <= MAX_FOOTNOTES;
  parser[hasRoom ? 'enable' : 'disable']('footnote_def');
  // A strict Content-Security-Policy forbids the style attributes that align a table's columns.
  return parser.render(markdown).replace(/(<t[hd]) style="text-align:(\w+)"/g, '$1 align="$2"');
}

/** Texts are rendered one at a time, and other requests are served in between. */
export async function renderMarkdown(markdown: string, { keep = true } = {}): Promise<string> {
  const key = hash('sha256', markdown, 'base64url');
  const kept = rendered.get(key);
  if (kept !== undefined) return kept;
  const rendering = lastRendering.then(async () => {
    await nextTurn();
    const html = rendered.get(key) ?? (await render(markdown));
    if (keep) rendered.set(key, html);
    return html;
  });
  lastRendering = rendering.catch(() => {});
  return rendering;
}

/** Links to uploads and to other articles keep working when the server moves under a prefix. */
export function withPrefix(html: string, prefix: string): string {
  return prefix ? html.replace(/ (?:href|src)="(?=\/(?:static|blog\/content)\/)/g, `$&${prefix}`) : html;
}
