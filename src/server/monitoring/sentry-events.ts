import { constants } from 'node:os';
import type { ErrorEvent, Exception, StackFrame } from '@sentry/node-core';

const MAX_CAUSES = 5;
const MAX_MESSAGE = 300;
/** A constructor's frame may stand above the line that holds the message. */
const QUOTING_FRAMES = 2;

/** What V8's own commonest messages are made of. */
const ENGINE_WORDS = 'Cannot read set properties of undefined null reading setting is not a function defined iterable';

/** Node's, SQLite's and Prisma's. */
const KNOWN_CODE = /^((ERR|SQLITE)_[A-Z_]+|P\d{4})$/;

/** The frames alone. A line of the message could pass for one. */
function framesText({ stack, message }: Error): string {
  const lines = String(stack).replace(String(message), '').split('\n');
  return ['', ...lines.filter((line) => /^ {4}at /.test(line))].join('\n');
}

/** An error and its causes, the first cause first. */
export function exceptionsOf(thrown: unknown, parse: (stack: string) => StackFrame[], depth = 0): Exception[] {
  if (!(thrown instanceof Error)) return [{ type: 'Error', value: '' }];
  // Code that copies an answer onto an error may have put anything in its name, its code and its message.
  const { name } = Object.getPrototypeOf(thrown).constructor;
  const code = String(Reflect.get(thrown, 'code'));
  const own = {
    type: KNOWN_CODE.test(code) || Object.hasOwn(constants.errno, code) ? `${name} ${code}` : name,
    value: String(thrown.message).slice(0, MAX_MESSAGE),
    stacktrace: { frames: parse(framesText(thrown)) },
  };
  const hasCause = thrown.cause instanceof Error && depth < MAX_CAUSES;
  return [...(hasCause ? exceptionsOf(thrown.cause, parse, depth + 1) : []), own];
}

/** A message may quote anything that a user sent or stored, so it keeps only the words of the code that threw it. */
function withoutValues(message: string, frames: StackFrame[]): string {
  const code = frames
    .slice(-QUOTING_FRAMES)
    .map((frame) => [frame.pre_context, frame.context_line, frame.post_context]);
  const known = new Set(`${ENGINE_WORDS} ${code}`.match(/[A-Za-z]+/g));
  return message
    .split(/\s+/)
    .map((word) => (known.has(/^['"(]*([A-Za-z]{1,24})['").,:;!?]*$/.exec(word)?.[1] ?? '') ? word : '…'))
    .join(' ')
    .replace(/…( …)+/g, '…');
}

/** Names what is sent, since the SDK adds whatever the program around Gimlet has told it. Source may hold a key. */
export function scrubbed(event: ErrorEvent): ErrorEvent {
  const { type, event_id, timestamp, level, platform, sdk, release, environment, server_name } = event;
  const values = event.exception?.values?.map(({ type, value = '', stacktrace: { frames = [] } = {} }) => ({
    type,
    value: withoutValues(value, frames),
    stacktrace: { frames: frames.map(({ pre_context, context_line, post_context, ...place }) => place) },
  }));
  const about = { type, event_id, timestamp, level, platform, sdk, release, environment, server_name };
  return { ...about, exception: { values }, tags: { request_id: event.tags?.request_id } };
}
