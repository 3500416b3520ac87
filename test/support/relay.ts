import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** The statement in what a client sends to PostgreSQL: a simple query, or the Parse message of a prepared one. */
function postgresStatementIn(chunk) {
  const start = { Q: 5, P: 6 }[String.fromCharCode(chunk[0])];
  return start && chunk.toString('utf8', start, chunk.indexOf(0, start));
}

/** A COM_QUERY is the first packet of its exchange. */
const mariaDbStatementIn = (chunk) =>
  chunk[3] === 0 && chunk[4] === 3 && chunk.toString('utf8', 5, 4 + chunk.readUIntLE(0, 3));

/**
 * A TCP relay on loopback, in front of a real database. `onStatement(text, link)` hears of each statement before it
 * is passed on, and may `hold()`, `holdAnswers()`, `drop()` or `dropAnswer()` that link. What is held, hang-ups
 * included, arrives in order at `resume()`, or the client's next piece of it at `trickle()`.
 */
export async function openRelay(url) {
  const links = new Set();
  const statementIn = url.startsWith('postgres') ? postgresStatementIn : mariaDbStatementIn;
  let isHolding = false;

  function link(client) {
    const database = connect(new URL(relay.target).port, '127.0.0.1');
    const held = new Map(isHolding ? [client, database].map((socket) => [socket, []]) : []);
    const when = (from, pass) => (held.has(from) ? held.get(from).push(pass) : pass());
    const own = {
      hold: () => [client, database].map((socket) => held.has(socket) || held.set(socket, [])),
      holdAnswers: () => held.set(database, []),
      drop: () => [client, database].map((socket) => socket.destroy()),
      dropAnswer: () => database.removeAllListeners('data').on('data', own.drop),
      trickle: () => held.get(client)?.shift()?.(),
      resume() {
        const passes = [...held.values()].flat();
        held.clear();
        for (const pass of passes) pass();
      },
    };
    links.add(own);
    client.on('data', (chunk) => statementIn(chunk) && relay.onStatement?.(statementIn(chunk), own));
    for (const [from, to] of [
      [client, database],
      [database, client],
    ]) {
      from.setNoDelay().on('error', () => {});
      from.on('data', (chunk) => when(from, () => to.write(rewritten(chunk, from === client))));
      from.on('close', () => when(from, () => to.end()));
    }
  }

  const rewritten = (chunk, isRequest) => (isRequest && relay.rewrite ? relay.rewrite(chunk) : chunk);
  const server = createServer(link);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const relay = {
    url: Object.assign(new URL(url), { port: server.address().port }).href,
    /** Where new connections go. */
    target: url,
    /** Holds all traffic, of new connections too. */
    hold() {
      isHolding = true;
      for (const each of links) each.hold();
    },
    resume() {
      isHolding = false;
      for (const each of links) each.resume();
    },
    drop() {
      for (const each of links) each.drop();
      links.clear();
    },
  };
  onTestFinished(() => {
    relay.drop();
    server.close();
  });
  return relay;
}

/** The same place, reached by another URL. */
export const through = (place, databaseUrl) => ({
  ...place,
  settings: { ...place.settings, databaseUrl },
  env: { ...place.env, DATABASE_URL: databaseUrl },
});
