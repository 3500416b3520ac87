import { hash } from 'node:crypto';
import type { ClientError } from '../../graphql/errors.ts';
import type { Selected } from '../../graphql/typed.ts';
import type { HtmlPage } from '../../rest/route.ts';
import { Html, html } from './html.ts';
import { STYLE } from './style.ts';

export const POST = 'title permalink byline introduction createdAt categories { name }';
export type Post = Selected<'Article', typeof POST>;

const POLICY = [
  "default-src 'none'",
  `style-src 'sha256-${hash('sha256', STYLE, 'base64')}'`,
  "img-src 'self' https: data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** Where the pages are shown. */
interface Site {
  prefix: string;
  timeZone: string;
}

function page(title: string, prefix: string, main: Html): HtmlPage {
  const { markup } = html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="${prefix}/favicon.ico">
<style>${new Html(STYLE)}</style>
</head>
<body>
<header><a href="${prefix}/">Gimlet</a> <a href="${prefix}/graphql">GraphiQL</a> <a href="${prefix}/swagger/index.html">REST reference</a></header>
<main>${main}</main>
</body>
</html>
`;
  return { html: markup, policy: POLICY };
}

function details({ byline, createdAt, categories }: Post, timeZone: string): Html {
  const day = new Date(createdAt).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone });
  const tags = categories.map(({ name }) => html` <span dir="auto">${name}</span>`);
  return html`<p class="details"><time datetime="${createdAt}">${day}</time>${byline && html` · <bdi>${byline}</bdi>`}${tags}</p>`;
}

function entry(post: Post, { prefix, timeZone }: Site): Html {
  return html`
<article class="entry">
<h2 dir="auto"><a href="${prefix}/blog/content/${encodeURIComponent(post.permalink)}">${post.title}</a></h2>
${details(post, timeZone)}
${post.introduction && html`<p dir="auto">${post.introduction}</p>`}
</article>`;
}

export function homePage(posts: Post[], number: number, hasOlder: boolean, site: Site): HtmlPage {
  const { prefix } = site;
  const newer = number > 1 && html`<a rel="prev" href="${prefix}/blog?page=${number - 1}">← Newer</a>`;
  const older = hasOlder && html`<a rel="next" href="${prefix}/blog?page=${number + 1}">Older →</a>`;
  return page(
    'Home Page',
    prefix,
    html`
<h1>From the shop</h1>
<p class="lead">The latest articles. Developers can explore them, with the albums and the flash sales,
in <a href="${prefix}/graphql">GraphiQL</a> or the <a href="${prefix}/swagger/index.html">REST reference</a>.</p>
${posts.length > 0 ? posts.map((post) => entry(post, site)) : html`<p class="entry">There are no articles here yet.</p>`}
${(newer || older) && html`<nav class="pages">${newer}${older}</nav>`}`,
  );
}

export function articlePage(post: Post & { contentHtml: string }, { prefix, timeZone }: Site): HtmlPage {
  return page(
    post.title,
    prefix,
    html`
<article>
<h1 dir="auto">${post.title}</h1>
${post.introduction && html`<p class="lead" dir="auto">${post.introduction}</p>`}
${details(post, timeZone)}
<div class="content" dir="auto">${new Html(post.contentHtml)}</div>
</article>
<p><a href="${prefix}/blog">← All articles</a></p>`,
  );
}

export function errorPage({ kind, message }: ClientError, prefix: string): HtmlPage {
  const [title, cause] =
    kind === 'NOT_FOUND' ? ['Not found', 'There is no such article.'] : ['That did not work', message];
  return page(
    title,
    prefix,
    html`<h1>${title}</h1><p class="lead">${cause}</p><p><a href="${prefix}/blog">← All articles</a></p>`,
  );
}
