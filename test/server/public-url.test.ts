import { once } from 'node:events';
import { expect, test } from 'vitest';
import WebSocket from 'ws';
import { clientOf, multipart } from '../support/client.ts';
import { spawnShop } from '../support/program.ts';
import { openProxy } from '../support/proxy.ts';
import { openShop } from '../support/shop.ts';

test.for([true, false])(
  'behind a proxy at /shop/ (strips: %s), every link and redirect leads somewhere',
  async (strips) => {
    const proxy = await openProxy({ strips });
    const shop = await openShop({ publicUrl: proxy.url, corsOrigins: 'https://other.example' });
    proxy.target = shop.url;
    const outside = clientOf(proxy.origin);

    const upload = await multipart([['file', ['Notes', 'notes.txt']]]);
    const [{ url }] = (await outside.http('POST', '/shop/upload', ...upload)).json.files;
    await shop.create('Article', { title: 'One', content: `[new](${url}) ![old](${url.slice('/shop'.length)})` });
    await shop.create('Article', { title: 'Two', content: '[one](/blog/content/one)' });

    const paths = new Set(['/shop/', '/shop/?page_size=1', '/shop/blog/', '/shop/index.html', '/shop/swagger']);
    for (const path of paths) {
      const { status, headers, text } = await outside.get(path, { accept: 'text/html' });
      expect([200, 301, 302], path).toContain(status);
      const links = path.endsWith('/graphql')
        ? []
        : [...text.matchAll(/ (?:href|src)="(\/[^"]*)"/g)].map(([, link]) => link);
      for (const link of headers.location ? [headers.location] : links) paths.add(link);
    }
    expect([...paths]).toEqual(
      expect.arrayContaining([url, '/shop/blog?page=2', '/shop/blog/content/one', '/shop/swagger/index.html']),
    );
    expect((await outside.get('/shop/blog/content/none')).text).toContain('href="/shop/blog"');
    expect((await outside.get('/shop/swagger/doc.json')).json.servers).toEqual([{ url: `${proxy.origin}/shop` }]);

    const socket = new WebSocket(`${proxy.url.replace('http', 'ws')}graphql`, 'graphql-transport-ws', {
      origin: proxy.origin,
    });
    await once(socket, 'open');
    socket.close();
  },
);

test('a prefix that is also the start of a route leaves that route alone', async () => {
  const shop = await openShop({ publicUrl: 'https://example.com/api' });
  expect([(await shop.get('/api/todos')).json, (await shop.get('/todos')).json]).toEqual([{ count: 0, data: [] }, []]);
  expect((await shop.get('/api/todos/')).headers.location).toBe('/api/api/todos');
});

test.for([
  '/shop/',
  'example.com',
  'ftp://example.com',
  'https://a:b@example.com',
  'https://example.com/?a',
  'https://example.com//a',
])('%s is no public URL', (publicUrl) =>
  expect(openShop({ publicUrl })).rejects.toThrow('GIMLET_PUBLIC_URL must be a URL such as'),
);

test('an open server with a public address warns of it', async () => {
  const shop = await spawnShop({ env: { GIMLET_PUBLIC_URL: 'https://example.com' } });
  expect(shop.output.stdout).toContain('GIMLET_PUBLIC_URL is set, but the server is open');
});
