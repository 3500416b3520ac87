import { hash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { Threads } from '../../db/threads.ts';
import { render } from './markdown-parser.ts';

/** Some hundreds of long articles. */
const KEPT_CHARACTERS = 4_000_000;
/** A longer text would hold up other requests, so a thread renders it. */
const SHORT = 10_000;

const rendered = new LRUCache<string, string>({
  maxSize: KEPT_CHARACTERS,
  sizeCalculation: (html) => html.length + 200,
});

const thread = new Threads<string, string>('features/articles/markdown-thread.js', 1);
/** Short texts do not wait behind long ones. */
const lastRendering: Record<'short' | 'long', Promise<unknown>> = { short: Promise.resolve(), long: Promise.resolve() };

/** Texts are rendered one at a time, and other requests are served in between. */
export async function renderMarkdown(markdown: string, { keep = true } = {}): Promise<string> {
  const key = hash('sha256', markdown, 'base64url');
  const kept = rendered.get(key);
  if (kept !== undefined) return kept;
  const size = markdown.length > SHORT ? 'long' : 'short';
  const rendering = lastRendering[size].then(async () => {
    await nextTurn();
    const html = rendered.get(key) ?? (await (size === 'long' ? thread.run(markdown) : render(markdown)));
    if (keep) rendered.set(key, html);
    return html;
  });
  lastRendering[size] = rendering.catch(() => {});
  return rendering;
}

/** Links to uploads and to other articles keep working when the server moves under a prefix. */
export function withPrefix(html: string, prefix: string): string {
  return prefix ? html.replace(/ (?:href|src)="(?=\/(?:static|blog\/content)\/)/g, `$&${prefix}`) : html;
}
