import { hash } from 'node:crypto';
import type { Exchange } from '../../http/exchange.ts';
import { Html, html } from '../../http/html.ts';
import type { Runner } from '../../http/runner.ts';

const STYLE = `
:root { color-scheme: light dark; font: 1.0625rem/1.55 system-ui, sans-serif; overflow-wrap: anywhere; }
body { max-width: 26rem; margin: 12vh auto; padding: 0 1.25rem; }
a { color: inherit; }
header a { font-weight: 700; text-decoration: none; }
h1 { margin: 1.5rem 0 0.75rem; font: 700 1.9rem/1.2 Charter, Georgia, serif; }
label, input { display: block; box-sizing: border-box; width: 100%; }
input, button { margin-top: 0.35rem; padding: 0.6rem 0.9rem; border: 1px solid GrayText; border-radius: 0.4rem; font: inherit; }
button { margin-top: 1rem; border: 0; background: #3c6b17; color: white; font-weight: 600; cursor: pointer; }
[role=alert] { padding-left: 0.75rem; border-left: 3px solid #c4452d; }
`;

const HEADERS = {
  'content-security-policy': `default-src 'none'; style-src 'sha256-${hash('sha256', STYLE, 'base64')}'; img-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'`,
  // The page's URL may hold a token, which no other site may hear of.
  'referrer-policy': 'strict-origin',
  'cache-control': 'no-store',
};

/** A page under the shop's name, for someone who comes from a mail or from Stripe. It needs no script. */
export async function sendSmallPage(
  exchange: Exchange,
  { site }: Runner,
  title: string,
  content: Html,
  status = 200,
): Promise<void> {
  const { name, prefix, storefront = '/' } = await site();
  const { markup } = html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>${title} · ${name}</title>
<link rel="icon" href="${prefix}/favicon.ico">
<style>${new Html(STYLE)}</style>
<header><a href="${prefix}${storefront}" dir="auto">${name}</a></header>
<main><h1>${title}</h1>
${content}
<p><a href="${prefix}${storefront}">Back to the shop</a></p></main>
</html>
`;
  Object.assign(exchange.headers, HEADERS);
  await exchange.send(status, 'text/html; charset=utf-8', markup);
}
