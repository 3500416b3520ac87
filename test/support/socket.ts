import { once } from 'node:events';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';

/** A bare connection, for clients that no HTTP library would be. `closed` gives all that the server sent. */
export async function openSocket({ url }, opening) {
  const socket = connect(new URL(url).port, '127.0.0.1');
  onTestFinished(() => socket.destroy());
  await once(socket, 'connect');
  let received = '';
  socket.on('error', () => {});
  socket.setEncoding('utf8').on('data', (text) => {
    received += text;
  });
  socket.write(opening);
  return {
    socket,
    received: () => received,
    closed: new Promise((resolve) => socket.on('close', () => resolve(received))),
  };
}
