import { text } from 'node:stream/consumers';
import { openLoopback } from './loopback.ts';

/** A webhook's endpoint, on loopback. `answer` may give a status and headers, or a promise that never settles. */
export async function openReceiver() {
  const receiver = { tries: [], answer() {} };
  const { url } = await openLoopback(async (request, response) => {
    const body = await text(request).catch(() => 'null');
    const attempt = { body, headers: request.headers, id: request.headers['webhook-id'], ...JSON.parse(body) };
    receiver.tries.push(attempt);
    const [status = 204, headers] = [await receiver.answer(attempt)].flat();
    attempt.isTaken = status < 300;
    response.writeHead(status, headers).end();
  });
  const taken = () =>
    receiver.tries.filter(({ isTaken }) => isTaken).map(({ type, data }) => `${type} ${data.restId ?? ''}`.trim());
  return Object.assign(receiver, { url, taken });
}

export const addWebhook = (shop, { url }, subjects = 'ALBUM') =>
  shop.write(`webhookCreate(input: { url: "${url}", subjects: [${subjects}] })`, 'webhook { id } secret');
