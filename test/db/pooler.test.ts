import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { gimlet } from '../support/program.ts';

/** Refuses a start-up parameter in PgBouncer's words, and hangs up on all else. */
function refuse(socket) {
  socket.once('data', (startUp) => {
    const fields = Buffer.from('SERROR\0C08P01\0Munsupported startup parameter: statement_timeout\0\0');
    const error = Buffer.concat([Buffer.from([0x45, 0, 0, 0, 4 + fields.length]), fields]);
    socket.end(startUp.includes('statement_timeout') ? error : '');
  });
}

test('a pooler that refuses the statement time-out stops the start, with the cure', async () => {
  const pooler = createServer(refuse);
  onTestFinished(() => pooler.close());
  await once(pooler.listen(0, '127.0.0.1'), 'listening');
  const env = { DATABASE_URL: `postgresql://gimlet@127.0.0.1:${pooler.address().port}/shop` };
  expect((await gimlet(['migrate'], { env })).stderr).toContain('set GIMLET_DB_STATEMENT_TIMEOUT=0');
  const cured = await gimlet(['migrate'], { env: { ...env, GIMLET_DB_STATEMENT_TIMEOUT: '0' } });
  expect(cured.stderr).toContain('Check DATABASE_URL');
});
