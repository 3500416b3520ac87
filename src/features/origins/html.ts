import { createRequire } from 'node:module';
import type Turndown from 'turndown';

type Rules = Record<string, Turndown.Rule>;

const UNSEEN: Turndown.Rule = { filter: ['script', 'style', 'noscript', 'template', 'title'], replacement: () => '' };
const PLAYERS = ['IFRAME', 'VIDEO', 'AUDIO', 'EMBED'];

const inBrackets = (url: string): string =>
  `<${url.replace(/^\/\//, 'https://').replace(/[\s<>]/g, encodeURIComponent)}>`;
const cellOf = (content: string): string =>
  ` ${content
    .trim()
    .replace(/\s*\n\s*/g, ' ')
    .replaceAll('|', '\\|')} |`;

/** An article shows no raw HTML, so a player becomes a link to what it played. */
function linkTo(player: HTMLElement): string {
  const url = player.getAttribute('src') ?? player.querySelector('[src]')?.getAttribute('src');
  return url ? `\n\n[${url.replace(/[\\[\]*_]/g, '\\$&')}](${inBrackets(url)})\n\n` : '';
}

/** Markdown's table needs a first row as wide as any other, with a rule under it. */
function tableOf(content: string): string {
  const lines = content.split('\n').filter((line) => line.trim() !== '');
  const [first = '', ...rows] = lines.filter((line) => line.startsWith('|'));
  const widthOf = (row: string): number => row.split(/(?<!\\)\|/).length - 2;
  const width = rows.reduce((most, row) => Math.max(most, widthOf(row)), widthOf(first));
  const table = width > 0 ? [first + ' |'.repeat(width - widthOf(first)), `|${' --- |'.repeat(width)}`, ...rows] : [];
  return `\n\n${lines.filter((line) => !line.startsWith('|')).join('\n')}\n\n${table.join('\n')}\n\n`;
}

const MARKDOWN: Rules = {
  unseen: UNSEEN,
  struck: { filter: ['del', 's'], replacement: (content) => content && `~~${content}~~` },
  player: { filter: ({ nodeName }) => PLAYERS.includes(nodeName), replacement: (_, node) => linkTo(node) },
  verse: {
    filter: (node) => node.nodeName === 'PRE' && node.firstChild?.nodeName !== 'CODE',
    replacement: (_, { textContent }) => `\n\n${textContent?.trimEnd().replace(/^/gm, '    ')}\n\n`,
  },
  cell: { filter: ['th', 'td'], replacement: cellOf },
  row: { filter: 'tr', replacement: (content) => `\n|${content.replaceAll('\n', '')}\n` },
  table: { filter: 'table', replacement: tableOf },
};

const PLAIN: Rules = {
  any: { filter: () => true, replacement: (content, node) => (Object(node).isBlock ? `\n\n${content}\n\n` : content) },
  item: { filter: ['li', 'tr'], replacement: (content) => `\n${content.trim()}\n` },
  cell: { filter: ['th', 'td'], replacement: (content) => `${content.trim()} ` },
  lineBreak: { filter: 'br', replacement: () => '\n' },
  unseen: UNSEEN,
};

/** It is made on first use, since a server that imports nothing need not load a DOM. */
function converter(
  rules: Rules,
  escapeWith: (usual: string, text: string) => string,
): (html: string) => string | Error {
  let service: Turndown | undefined;
  function create(): Turndown {
    const Service: typeof Turndown = createRequire(import.meta.url)('turndown');
    const made = new Service({
      headingStyle: 'atx',
      codeBlockStyle: 'fenced',
      bulletListMarker: '-',
      emDelimiter: '*',
      hr: '---',
    });
    for (const [name, rule] of Object.entries(rules)) made.addRule(name, rule);
    made.escape = (text) => escapeWith(Service.prototype.escape(text), text);
    return made;
  }
  return (html) => {
    service ??= create();
    try {
      return service.turndown(html);
    } catch (error) {
      if (error instanceof RangeError) return new Error('is HTML that is nested too deeply');
      throw error;
    }
  };
}

export const markdownOf = converter(MARKDOWN, (usual) => usual.replace(/&(?=#?\w+;)|<(?=\S)|~(?=~)/g, '\\$&'));

const withoutMarkup = converter(PLAIN, (_, text) => text);

/** What a browser would show. */
export const plainTextOf = (html: string): string | Error => (/[<&]/.test(html) ? withoutMarkup(html) : html.trim());

/** For a title or a name, where HTML that cannot be read may stay. */
export function plainName(html: string): string {
  const text = plainTextOf(html);
  return text instanceof Error ? html : text;
}
