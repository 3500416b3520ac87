import { ENDPOINT, renewSession, session } from './api.js';

const RETRY_MS = 2000;

/**
 * Follows a subscription until the signal ends it, and comes back after any break. It speaks graphql-ws, because a
 * browser allows only six event streams to one server over all of its tabs.
 * @param {string} query
 * @param {object} variables
 * @param {AbortSignal} signal
 * @param {(data: import('./api.js').Data) => void} onData
 */
export function follow(query, variables, signal, onData) {
  if (signal.aborted) return;
  const socket = new WebSocket(ENDPOINT.href.replace(/^http/, 'ws'), 'graphql-transport-ws');
  /** @param {object} message */
  const send = (message) => socket.send(JSON.stringify(message));
  const leave = () => socket.readyState === WebSocket.OPEN && socket.close();
  signal.addEventListener('abort', leave, { once: true });

  socket.onopen = () => {
    const token = session.get()?.accessToken;
    if (signal.aborted) leave();
    else send({ type: 'connection_init', payload: token ? { authorization: `Bearer ${token}` } : {} });
  };
  socket.onmessage = (event) => {
    const { type, payload } = JSON.parse(event.data);
    if (type === 'connection_ack') send({ id: '1', type: 'subscribe', payload: { query, variables } });
    else if (type === 'ping') send({ type: 'pong' });
    else if (type === 'next' && payload.data) onData(payload.data);
    else leave();
  };
  socket.onclose = () => {
    signal.removeEventListener('abort', leave);
    setTimeout(async () => {
      if (!signal.aborted && Date.parse(session.get()?.expiresAt ?? '') < Date.now()) await renewSession();
      follow(query, variables, signal, onData);
    }, RETRY_MS);
  };
}
