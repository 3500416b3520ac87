import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { OperatorError } from '../db/faults.ts';

async function prompt(): Promise<string> {
  const silence = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: silence, terminal: true });
  terminal.on('SIGINT', () => terminal.close());
  const lines = terminal[Symbol.asyncIterator]();
  async function ask(question: string): Promise<string> {
    process.stderr.write(question);
    const { done, value } = await lines.next();
    process.stderr.write('\n');
    if (done) throw new OperatorError('Cancelled. Nothing was changed.');
    return value;
  }
  try {
    const password = await ask('Password: ');
    if (password !== (await ask('The password again: ')))
      throw new OperatorError('The two passwords differ. Nothing was changed.');
    return password;
  } finally {
    terminal.close();
  }
}

/** From a prompt or standard input. A flag would show in the process list and the shell's history. */
export async function readPassword(): Promise<string> {
  if (process.stdin.isTTY) return prompt();
  const [password] = (await text(process.stdin)).split(/\r?\n/);
  if (!password) throw new OperatorError('No password was given. Run this in a terminal, or pipe the password in.');
  return password;
}
