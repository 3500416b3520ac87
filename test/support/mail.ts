import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';
import { expect, onTestFinished } from 'vitest';

const [USER, PASSWORD] = ['shop@example.com', 'p@ss/word'];

const asError = (responseCode) => responseCode && Object.assign(new Error('Not now'), { responseCode });

/** A real SMTP server on loopback. `refuse` is asked about each recipient, and may give a status. */
export async function openMailbox() {
  const mailbox = { letters: [], tries: 0, refuse() {} };
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 1,
    onAuth: ({ username, password }, _, done) =>
      username === USER && password === PASSWORD ? done(null, { user: USER }) : done(asError(535)),
    async onRcptTo({ address }, _, done) {
      mailbox.tries++;
      done(asError(await mailbox.refuse(address)));
    },
    async onData(stream, { envelope }, done) {
      const recipients = envelope.rcptTo.map(({ address }) => address);
      mailbox.letters.push({ ...(await PostalMime.parse(await buffer(stream))), recipients });
      done();
    },
  });
  // A client that is killed resets its connection.
  server.on('error', () => {});
  onTestFinished(() => new Promise((closed) => server.close(closed)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const login = [USER, PASSWORD].map(encodeURIComponent).join(':');
  const [smtpUrl, mailFrom] = [`smtp://${login}@127.0.0.1:${server.server.address().port}`, USER];
  const taken = new Set();
  return Object.assign(mailbox, {
    settings: { smtpUrl, mailFrom, timerPoll: 0.01 },
    env: { GIMLET_SMTP_URL: smtpUrl, GIMLET_MAIL_FROM: mailFrom, GIMLET_TIMER_POLL: '0.02' },
    /** The next letter whose subject has these words. */
    async take(words) {
      const find = () => mailbox.letters.find((letter) => !taken.has(letter) && letter.subject.includes(words));
      await expect.poll(find, { message: words }).toBeDefined();
      const letter = find();
      taken.add(letter);
      return letter;
    },
  });
}

export const linkIn = ({ text }) => new URL(/^http\S+token=\S+/m.exec(text)[0]);

export const tokenIn = (letter) => linkIn(letter).searchParams.get('token');
