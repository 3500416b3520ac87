import { type Html, html } from '../../http/html.ts';
import type { Site } from '../../http/site.ts';

export const postPath = (permalink: string): string => `/blog/content/${encodeURIComponent(permalink)}`;

/** A cover's path may be relative to the site. */
export const absolute = (url: string, siteUrl: string): string =>
  URL.canParse(url, siteUrl) ? new URL(url, `${siteUrl}/`).href : url;

/** Where the pages are shown. */
export interface Blog extends Site {
  timeZone: string;
  siteUrl(): string;
}

/** What a search engine or a social network shows of a page. */
interface Card {
  type: 'website' | 'article';
  title: string;
  path: string;
  description: string;
  image?: string | null;
  publishedAt?: string | null;
}

export function cardTags({ type, title, path, description, image, publishedAt }: Card, site: Blog): Html {
  const url = site.siteUrl() + path;
  const property = (name: string, content?: string | null): Html | false =>
    !!content && html`\n<meta property="${name}" content="${content}">`;
  return html`<link rel="canonical" href="${url}">
${description && html`<meta name="description" content="${description}">`}
<meta name="twitter:card" content="${image ? 'summary_large_image' : 'summary'}">${[
    property('og:type', type),
    property('og:site_name', site.name),
    property('og:title', title),
    property('og:url', url),
    property('og:description', description),
    property('og:image', image && absolute(image, site.siteUrl())),
    property('article:published_time', publishedAt),
  ]}`;
}
