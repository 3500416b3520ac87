import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';

/** A reverse proxy at `/shop/`, which changes the Host header as nginx does. Set `target` once the server runs. */
export async function openProxy({ strips }) {
  const proxy = {};
  const forwarded = ({ url, method, headers }) => {
    const { host, port } = new URL(proxy.target);
    return { port, method, path: strips ? url.slice('/shop'.length) : url, headers: { ...headers, host } };
  };
  const server = createServer((incoming, response) => {
    if (!incoming.url.startsWith('/shop/')) return response.writeHead(502).end();
    const outgoing = request({ host: '127.0.0.1', ...forwarded(incoming) }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(outgoing.on('error', () => response.destroy()));
  });
  server.on('upgrade', (incoming, socket) => {
    const { port, path, headers } = forwarded(incoming);
    const upstream = connect(port, '127.0.0.1');
    const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
    upstream.write(`GET ${path} HTTP/1.1\r\n${lines.join('')}\r\n`);
    for (const end of [socket, upstream]) end.on('error', () => {});
    socket.pipe(upstream).pipe(socket);
  });
  onTestFinished(() => server.close().closeAllConnections());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  return Object.assign(proxy, { origin, url: `${origin}/shop/` });
}
