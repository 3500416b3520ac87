import cluster from 'node:cluster';
import { type Command, InvalidArgumentError } from 'commander';
import type { RunningServer } from '../server/server.ts';
import { doubtsAbout } from '../server/settings.ts';
import { command, extendOption, type Flags, settingsFrom } from './command.ts';
import { shareFigures } from './worker-figures.ts';
import { superviseWorkers, workerSlot } from './workers.ts';

interface ServeFlags extends Flags {
  port?: number;
  host?: string;
  extend?: string[];
  public?: string;
  storefront?: boolean;
  sample?: boolean;
  workers?: number;
}

const LAST_LINES_MS = 2000;

function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

function announce({ url, storefront, admin, access, data, log }: RunningServer): void {
  const lines = [
    ...(storefront ? [`Shop:     ${storefront}`] : []),
    ...(admin ? [`Admin:    ${admin}`] : []),
    `GraphiQL: ${url}/graphql`,
    `REST:     ${url}/swagger/index.html`,
    `Try:      curl ${url}/albums`,
    `Data:     ${data}`,
    `Access:   ${access}`,
  ];
  if (process.stdout.isTTY) console.log(`\nGimlet is running at ${url}\n\n  ${lines.join('\n  ')}\n`);
  // Shown at any log level but silent, since it says who may write.
  else if (log.level !== 'silent')
    log.child({}, { level: 'info' }).info({ url }, `Gimlet is running. ${lines.join(' | ').replace(/ +/g, ' ')}`);
}

/** A terminal and npm each pass on Ctrl+C, so a repeated signal must not cut the shutdown short. */
function stopSignal(): Promise<unknown> {
  return new Promise((stop) => process.on('SIGTERM', stop).on('SIGINT', stop));
}

/** An error that nobody catches still ends the process, but only once it is reported and the writes are answered. */
async function crashOf({ log }: RunningServer): Promise<void> {
  const error = await new Promise((crash) => process.once('uncaughtException', crash));
  process.exitCode = 1;
  console.error(error);
  log.error({ err: error }, 'An error was not caught, so the server stops');
}

async function run({ sample, workers = 1, public: publicDir, ...flags }: ServeFlags): Promise<void> {
  const settings = settingsFrom({ ...flags, publicDir });
  if (!workerSlot) for (const doubt of doubtsAbout(settings, process.env)) console.error(`Warning: ${doubt}`);
  // Node blocks on a terminal, so Ctrl+S would stop the server with its log.
  if (process.stdout.isTTY) Reflect.get(process.stdout, '_handle')?.setBlocking?.(false);
  const stopped = stopSignal();
  if (workers > 1 && !workerSlot) return superviseWorkers(workers, stopped);
  try {
    const { serve } = await import('../server/server.ts');
    const server = await serve(settings, {
      sample,
      worker: workerSlot ? { slot: workerSlot, share: shareFigures } : undefined,
    });
    if (!workerSlot || workerSlot === workers) announce(server);
    cluster.worker?.send('listening');
    await Promise.race([stopped, crashOf(server)]);
    await server.close();
  } finally {
    cluster.worker?.disconnect();
    // Log lines that nobody reads would keep the process alive.
    setTimeout(() => process.exit(), LAST_LINES_MS).unref();
  }
}

export function addServe(program: Command): void {
  command(program, 'serve', 'migrate the database, then serve GraphQL and REST')
    .option('--port <number>', 'the port (default: 8080)', wholeNumber(0, 65_535))
    .option('--host <address>', 'the address to listen on (default: loopback)')
    .option('--sample', 'fill a database that this start creates with sample data')
    .addOption(extendOption())
    .option('--public <folder>', "serve the shop's own pages and assets from this folder")
    .option('--storefront', 'serve the example shop at /shop/')
    .option('--workers <number>', 'how many processes share the port (default: 1)', wholeNumber(1, 256))
    .action(run);
}
