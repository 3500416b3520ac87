import { appendFileSync, mkdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import pino, { type DestinationStream, type Logger } from 'pino';
import { messageOf, OperatorError } from '../db/faults.ts';
import type { Settings } from './settings.ts';

const KEPT_FILES = 5;
const MAX_UNWRITTEN = 4 * 1024 * 1024;

export interface Log {
  log: Logger;
  close(): Promise<void>;
}

async function standardOutput(): Promise<DestinationStream> {
  // A full disk or a closed pipe costs log lines, never the server.
  if (!process.stdout.isTTY) return pino.destination({ sync: true, maxLength: MAX_UNWRITTEN }).on('error', () => {});
  const { PinoPretty } = await import('pino-pretty');
  return PinoPretty({
    sync: true,
    singleLine: true,
    translateTime: 'SYS:HH:MM:ss',
    ignore: 'pid,hostname,method,path,status,ms',
  });
}

async function rotatedFile(file: string, size: number): Promise<DestinationStream & Pick<Log, 'close'>> {
  try {
    mkdirSync(dirname(file), { recursive: true });
    appendFileSync(file, '');
  } catch (error) {
    throw new OperatorError(`GIMLET_LOG_FILE cannot be written (${messageOf(error)}).`);
  }
  const { createStream } = await import('rotating-file-stream');
  const open = (): ReturnType<typeof createStream> =>
    createStream(basename(file), { path: dirname(file), size: `${size}B`, rotate: KEPT_FILES }).on('error', () => {});
  let stream = open();
  return {
    write(line) {
      // An error, such as a full disk, ends a stream for good.
      if (stream.destroyed) stream = open();
      if (stream.writableLength < MAX_UNWRITTEN) stream.write(line);
    },
    close: () => new Promise((closed) => stream.end(closed)),
  };
}

/** JSON lines on standard output, or readable ones if that is a terminal. `onError` hears of each logged error. */
export async function openLog(
  { logLevel, logFile, logFileSize }: Settings,
  onError?: (error: Error) => void,
): Promise<Log> {
  const file = logFile === undefined ? undefined : await rotatedFile(logFile, logFileSize);
  const streams = [await standardOutput(), ...(file ? [file] : [])];
  const options = {
    level: logLevel,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level: string) => ({ level }) },
    serializers: {
      err(error: Error) {
        onError?.(error);
        return pino.stdSerializers.err(error);
      },
    },
  };
  return {
    log: pino(options, pino.multistream(streams.map((stream) => ({ stream, level: 'trace' })))),
    close: async () => file?.close(),
  };
}
