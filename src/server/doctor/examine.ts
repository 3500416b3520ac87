import pino from 'pino';
import { asUnavailable, messageOf, OperatorError } from '../../db/faults.ts';
import { migrationNames } from '../../db/migrations.ts';
import { placeOf } from '../../db/url.ts';
import { Mailer } from '../../features/mail/mailer.ts';
import { requireSharedSecret } from '../secret.ts';
import { doubtsAbout, type Settings } from '../settings.ts';
import { openStore, requireTriggers } from '../store.ts';
import { checkAccess } from './access.ts';
import { checkBackups, checkStorage, checkUploads } from './files.ts';
import { type Check, type Finding, ok, problem, warning } from './finding.ts';
import { checkStock } from './stock.ts';

const checkDatabase: Check = async (store, { databaseUrl }) => {
  const { db } = store;
  requireTriggers(store);
  await db.checkReady();
  const { doubts = [] } = db.migration;
  return [ok(`${placeOf(databaseUrl)} has every migration, up to ${migrationNames().at(-1)}.`), ...doubts.map(warning)];
};

async function checkSettings(settings: Settings): Promise<Finding[]> {
  requireSharedSecret(settings);
  const doubts = doubtsAbout(settings, process.env);
  return doubts.length > 0 ? doubts.map(warning) : [ok('They are valid.')];
}

async function checkMail(settings: Settings): Promise<Finding[]> {
  if (!settings.smtpUrl)
    return [
      warning(
        'None is sent, so buyers get no receipt and cannot reset a password. Set GIMLET_SMTP_URL and GIMLET_MAIL_FROM.',
      ),
    ];
  return new Mailer(settings, pino({ enabled: false }), () => true).verify().then(
    () => [ok('The mail server answers, and takes the login.')],
    (error) => [problem(`The mail server cannot be used (${messageOf(error)}). Check GIMLET_SMTP_URL.`)],
  );
}

const OF_THE_STORE: Record<string, Check> = {
  Database: checkDatabase,
  Access: checkAccess,
  Stock: checkStock,
  Storage: checkStorage,
  Uploads: checkUploads,
  Backups: checkBackups,
};

function asProblem(error: unknown): Finding[] {
  const known = error instanceof OperatorError ? error : asUnavailable(error);
  return [problem(known?.message ?? `It could not be checked: ${messageOf(error).trim()}`)];
}

/** Checks a deployment, topic by topic. It creates no store and migrates none, and the server may be running. */
export async function* examine(settings: Settings): AsyncGenerator<[topic: string, findings: Finding[]]> {
  yield ['Settings', await checkSettings(settings).catch(asProblem)];
  // The audit of the stock reads every order.
  const store = await openStore({ ...settings, dbStatementTimeout: 0 }, { mustExist: true, mustBeCurrent: true }).catch(
    asProblem,
  );
  if (Array.isArray(store))
    yield ['Database', [...store, warning('The rest of the store is checked once that is mended.')]];
  else {
    try {
      for (const [topic, check] of Object.entries(OF_THE_STORE))
        yield [topic, await check(store, settings).catch(asProblem)];
    } finally {
      await store.db.close();
    }
  }
  yield ['Mail', await checkMail(settings)];
}
