import { hash } from 'node:crypto';
import type { ClientError } from '../../graphql/errors.ts';
import type { Selected } from '../../graphql/typed.ts';
import { Html, html } from '../../http/html.ts';
import type { Site } from '../../http/site.ts';
import type { HtmlPage } from '../../rest/route.ts';
import { type Blog, cardTags, postPath } from './site.ts';
import { STYLE } from './style.ts';

export const POST = 'title permalink byline introduction publishedAt categories { name } thumbnail: cover(width: 320)';
export type Post = Selected<'Article', typeof POST>;

export const WHOLE_POST = `${POST} contentHtml cover(width: 1280)` as const;
export type WholePost = Selected<'Article', typeof WHOLE_POST>;

const POLICY = [
  "default-src 'none'",
  `style-src 'sha256-${hash('sha256', STYLE, 'base64')}'`,
  "img-src 'self' https: data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

function page(title: string, site: Site, main: Html, card: Html | false = false): HtmlPage {
  const { name, prefix, isSecured, storefront } = site;
  const shop = !!storefront && html` <a href="${prefix}${storefront}">Shop</a>`;
  const tools =
    !isSecured &&
    html` <a href="${prefix}/graphql">GraphiQL</a> <a href="${prefix}/swagger/index.html">REST reference</a>`;
  const { markup } = html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="${prefix}/favicon.ico">
<link rel="alternate" type="application/atom+xml" title="${name}" href="${prefix}/feed.xml">
${card}
<style>${new Html(STYLE)}</style>
</head>
<body>
<header><a href="${prefix}/" dir="auto">${name}</a>${shop}${tools}</header>
<main>${main}</main>
</body>
</html>
`;
  return { html: markup, policy: POLICY };
}

function details({ byline, publishedAt, categories }: Post, timeZone: string): Html {
  const day = new Date(String(publishedAt)).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone });
  const tags = categories.map(({ name }) => html` <span dir="auto">${name}</span>`);
  return html`<p class="details"><time datetime="${String(publishedAt)}">${day}</time>${byline && html` · <bdi>${byline}</bdi>`}${tags}</p>`;
}

function entry(post: Post, { prefix, timeZone }: Blog): Html {
  return html`
<article class="entry">
${!!post.thumbnail && html`<img class="thumbnail" src="${post.thumbnail}" alt="" loading="lazy">`}
<h2 dir="auto"><a href="${prefix}${postPath(post.permalink)}">${post.title}</a></h2>
${details(post, timeZone)}
${post.introduction && html`<p dir="auto">${post.introduction}</p>`}
</article>`;
}

export function homePage(posts: Post[], number: number, hasOlder: boolean, site: Blog): HtmlPage {
  const { prefix } = site;
  const newer = number > 1 && html`<a rel="prev" href="${prefix}/blog?page=${number - 1}">← Newer</a>`;
  const older = hasOlder && html`<a rel="next" href="${prefix}/blog?page=${number + 1}">Older →</a>`;
  const browse = !!site.storefront && html` The records are in <a href="${prefix}${site.storefront}">the shop</a>.`;
  const manage =
    !site.isSecured && !!site.admin && html` The owner has <a href="${prefix}${site.admin}">pages of their own</a>.`;
  const explore =
    !site.isSecured &&
    html` Developers can explore the articles, with the albums and the flash sales,
in <a href="${prefix}/graphql">GraphiQL</a> or the <a href="${prefix}/swagger/index.html">REST reference</a>.`;
  return page(
    'Home Page',
    site,
    html`
<h1>From the shop</h1>
<p class="lead">The latest articles, also as a <a href="${prefix}/feed.xml">feed</a>.${browse}${manage}${explore}</p>
${posts.length > 0 ? posts.map((post) => entry(post, site)) : html`<p class="entry">There are no articles here yet.</p>`}
${(newer || older) && html`<nav class="pages">${newer}${older}</nav>`}`,
    cardTags(
      {
        type: 'website',
        title: 'From the shop',
        path: number > 1 ? `/blog?page=${number}` : '/blog',
        description: 'The latest articles.',
      },
      site,
    ),
  );
}

export function articlePage(post: WholePost, site: Blog): HtmlPage {
  const { prefix, timeZone } = site;
  const { title, permalink, introduction: description, cover: image, publishedAt } = post;
  return page(
    post.title,
    site,
    html`
<article>
<h1 dir="auto">${post.title}</h1>
${post.introduction && html`<p class="lead" dir="auto">${post.introduction}</p>`}
${details(post, timeZone)}
${!!image && html`<img class="cover" src="${image}" alt="">`}
<div class="content" dir="auto">${new Html(post.contentHtml)}</div>
</article>
<p><a href="${prefix}/blog">← All articles</a></p>`,
    cardTags({ type: 'article', title, path: postPath(permalink), description, image, publishedAt }, site),
  );
}

export function errorPage({ kind, message }: ClientError, site: Site): HtmlPage {
  const { prefix } = site;
  const [title, cause] =
    kind === 'NOT_FOUND' ? ['Not found', 'There is no such article.'] : ['That did not work', message];
  return page(
    title,
    site,
    html`<h1>${title}</h1><p class="lead">${cause}</p><p><a href="${prefix}/blog">← All articles</a></p>`,
  );
}
