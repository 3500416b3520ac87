import { LRUCache } from 'lru-cache';
import type { MarkdownIt } from 'markdown-it';

const KEPT_CHARACTERS = 4_000_000;

const rendered = new LRUCache<string, string>({
  maxSize: KEPT_CHARACTERS,
  sizeCalculation: (html, markdown) => html.length + markdown.length + 100,
});

let loading: Promise<(markdown: string) => string> | undefined;

/** Raw HTML stays text, and markdown-it itself refuses `javascript:`, `vbscript:`, `file:` and most `data:` links. */
function renderer(parser: MarkdownIt): (markdown: string) => string {
  return (markdown) => {
    // A strict Content-Security-Policy forbids the style attributes that align a table's columns.
    const html =
      rendered.get(markdown) ?? parser.render(markdown).replace(/(<t[hd]) style="text-align:(\w+)"/g, '$1 align="$2"');
    rendered.set(markdown, html);
    return html;
  };
}

export function loadMarkdown(): Promise<(markdown: string) => string> {
  loading ??= import('markdown-it').then(({ default: create }) => renderer(create({ html: false })));
  return loading;
}
