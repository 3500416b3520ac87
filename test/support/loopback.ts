import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/** An HTTP server on this machine, until the test ends. */
export async function openLoopback(handle) {
  const server = createServer(handle);
  const close = () => server.close().closeAllConnections();
  onTestFinished(close);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}/`, close };
}
