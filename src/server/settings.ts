import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { IANAZone } from 'luxon';
import { z } from 'zod';
import { OperatorError } from '../db/faults.ts';
import { bucketAt } from '../db/storage/bucket-url.ts';
import { senderIn } from '../features/mail/mailer.ts';
import { LIMIT_SETTINGS } from './limit-settings.ts';
import {
  choice,
  commaList,
  isAddressList,
  isDatabaseUrl,
  isOrigin,
  isPublicUrl,
  isSmtpUrl,
  KIB,
  MIB,
  seconds,
  toggle,
  whole,
} from './setting-values.ts';

const DAY = 24 * 60 * 60;
const MIN_SECRET = 32;

/** Every setting. Its name in the environment is `GIMLET_` and its key in capitals, except for AWS's and those below. */
const SETTINGS = z.object({
  port: whole(0, 65_535).default(8080),
  host: z.string().default('localhost'),
  dataDir: z.string().default('data'),
  databaseUrl: z
    .string()
    .refine(
      isDatabaseUrl,
      'must be file:PATH, a postgresql:// URL for the public schema, or mysql://USER:PASSWORD@HOST:PORT/DATABASE',
    )
    .optional(),
  extend: commaList.default([]),
  publicDir: z
    .string()
    .min(1, 'must name a folder')
    .transform((path) => resolve(path))
    .optional(),
  storefront: toggle.default(false),
  admin: toggle.default(true),
  publicUrl: z
    .string()
    .refine(isPublicUrl, { error: 'must be a URL such as https://example.com/shop/, without a query', abort: true })
    .transform((url) => new URL(url).href.replace(/\/$/, ''))
    .optional(),
  environment: z.string().optional(),
  access: choice('auto', 'open', 'secured').default('auto'),
  secret: z.string().optional(),
  trustedDocuments: z.string().optional(),
  signUp: toggle.default(true),
  rateLimit: whole(0).optional(),
  smsWebhookUrl: z
    .string()
    .regex(/^https?:\/\/[^/@]+(\/|$)/, 'must be an http or https URL without a user name')
    .optional(),
  smsTimeout: seconds(0.01).default(5),

  holdTime: seconds(1, 365 * DAY).optional(),
  stripeKey: z
    .string()
    .regex(/^[sr]k_\w+$/, 'must be a secret key, which starts with sk_ or rk_')
    .optional(),
  stripeWebhookSecret: z
    .string()
    .regex(/^whsec_\S+$/, 'must be a signing secret, which starts with whsec_')
    .optional(),
  stripeUrl: z
    .string()
    .regex(/^https?:\/\/[\w.-]+(:\d+)?\/?$/, 'must be an origin such as http://localhost:12111')
    .optional(),
  smtpUrl: z
    .string()
    .refine(
      isSmtpUrl,
      'must be a URL such as smtps://USER:PASSWORD@mail.example, with any odd character percent-encoded',
    )
    .optional(),
  mailFrom: z.string().refine(senderIn, 'must be one address, such as orders@shop.example').optional(),
  webhooksPrivate: toggle.default(false),
  // A task must end within its lease.
  callTimeout: seconds(0.01, 25).default(15),

  s3Url: z
    .string()
    .refine(bucketAt, 'must be a URL such as https://s3.eu-west-1.amazonaws.com/BUCKET, with no user or query')
    .optional(),
  awsAccessKeyId: z.string().optional(),
  awsSecretAccessKey: z.string().optional(),
  awsSessionToken: z.string().optional(),
  awsRegion: z.string().optional(),
  awsDefaultRegion: z.string().optional(),
  backupTo: z
    .string()
    .regex(/^(?!\w\w+:\/\/)./, 'must be a folder, or the word bucket')
    .optional(),
  backupEvery: whole(1, 365 * DAY).default(DAY),
  backupKeep: whole(1, 10_000).default(7),

  corsOrigins: commaList
    .transform((origins) => origins.map((origin) => origin.toLowerCase().replace(/\/$/, '')))
    .refine((origins) => origins.every(isOrigin), 'must list origins such as https://shop.example, or *')
    .optional(),
  trustProxy: z
    .union(
      [whole(0, 10), toggle.transform(Number), commaList.refine(isAddressList, { abort: true })],
      'must be off, on, a number of proxies, or their addresses',
    )
    .default(0),
  // Longer than the usual load balancer's, so that the server is never the first to close.
  keepAlive: seconds(1).default(65),
  cache: toggle.default(true),
  logLevel: choice('trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent').default('info'),
  logFile: z.string().optional(),
  logFileSize: whole(KIB).default(10 * MIB),
  otlpEndpoint: z.url('must be a URL').optional(),
  otlpTracesEndpoint: z.url('must be a URL').optional(),
  otelDisabled: z.string().optional(),
  otelExporter: z.string().optional(),
  sentryDsn: z
    .string()
    .regex(
      /^https?:\/\/\w+(:\w*)?@([\w.-]+|\[[\da-f:]+\])(:\d+)?\/(.+\/)?\d+$/i,
      'must be a DSN such as https://KEY@sentry.example/1',
    )
    .optional(),
  timeZone: z.string().refine(IANAZone.isValidZone, 'must be a time zone such as Asia/Shanghai').default('UTC'),

  dbPoolSize: whole(1, 1000).default(10),
  dbConnectionLifetime: seconds(0).default(1800),
  dbStatementTimeout: seconds(0).default(10),
  dbStallTimeout: seconds(0.1).default(4),
  writeQueue: whole(1).default(10_000),
  writeWait: seconds(0.01).default(5),
  timerPoll: seconds(0.01).default(1),

  ...LIMIT_SETTINGS,
});

const STANDARD_NAMES: Record<string, string> = {
  port: 'PORT',
  host: 'HOST',
  databaseUrl: 'DATABASE_URL',
  environment: 'NODE_ENV',
  otlpEndpoint: 'OTEL_EXPORTER_OTLP_ENDPOINT',
  otlpTracesEndpoint: 'OTEL_EXPORTER_OTLP_TRACES_ENDPOINT',
  otelDisabled: 'OTEL_SDK_DISABLED',
  otelExporter: 'OTEL_TRACES_EXPORTER',
  sentryDsn: 'SENTRY_DSN',
};

export type SettingsInput = z.input<typeof SETTINGS>;
export type Settings = z.output<typeof SETTINGS> & {
  databaseUrl: string;
  holdTime: number;
  /** What the outside puts before every path: `/shop`, or nothing. */
  prefix: string;
};

function nameOf(key: string): string {
  return (
    STANDARD_NAMES[key] ?? `${key.startsWith('aws') ? '' : 'GIMLET_'}${key.replace(/[A-Z]/g, '_$&').toUpperCase()}`
  );
}

export const isSetting = (key: string): boolean => Object.hasOwn(SETTINGS.shape, key);

export const SETTING_NAMES = Object.keys(SETTINGS.shape).map(nameOf);

/** Settings that are right one by one, and wrong together. */
function clashesIn(settings: z.output<typeof SETTINGS>): string[] {
  const { stripeKey, stripeWebhookSecret, holdTime = 0, smtpUrl, mailFrom, s3Url, backupTo } = settings;
  return [
    !stripeKey !== !stripeWebhookSecret && 'Cards need both GIMLET_STRIPE_KEY and GIMLET_STRIPE_WEBHOOK_SECRET.',
    stripeKey &&
      holdTime > DAY &&
      `GIMLET_HOLD_TIME must be at most ${DAY} with cards, since Stripe's page lasts a day.`,
    smtpUrl && !mailFrom && 'GIMLET_SMTP_URL needs GIMLET_MAIL_FROM, the address that mail comes from.',
    s3Url &&
      !(settings.awsAccessKeyId && settings.awsSecretAccessKey) &&
      'GIMLET_S3_URL needs AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.',
    backupTo === 'bucket' && !s3Url && 'GIMLET_BACKUP_TO is bucket, so it needs GIMLET_S3_URL.',
  ].flatMap((clash) => clash || []);
}

/** Explicit values win over the environment, where an empty value counts as unset. */
export function readSettings(explicit: SettingsInput, environment: Record<string, string | undefined> = {}): Settings {
  const given = Object.keys(SETTINGS.shape).map((key) => [
    key,
    Reflect.get(explicit, key) ?? (environment[nameOf(key)]?.trim() || undefined),
  ]);
  const parsed = SETTINGS.safeParse(Object.fromEntries(given));
  if (!parsed.success) {
    // The value is left out, because it may hold a password.
    throw new OperatorError(
      parsed.error.issues.map(({ path, message }) => `${nameOf(String(path[0]))} ${message}.`).join('\n'),
    );
  }
  const { data } = parsed;
  const clashes = clashesIn(data);
  if (clashes.length > 0) throw new OperatorError(clashes.join('\n'));
  const holdTime = data.holdTime ?? (data.stripeKey ? 900 : 3 * DAY);
  const dataDir = resolve(data.dataDir);
  const databaseUrl = data.databaseUrl ?? pathToFileURL(join(dataDir, 'gimlet.db')).href;
  const prefix = data.publicUrl?.slice(new URL(data.publicUrl).origin.length) ?? '';
  return { ...data, dataDir, databaseUrl, prefix, holdTime, pageSize: Math.min(data.pageSize, data.maxPageSize) };
}

/** What is probably a mistake, but no reason to refuse the start. */
export function doubtsAbout(settings: Settings, environment: Record<string, string | undefined>): string[] {
  const { secret, extend, publicUrl, smtpUrl, stripeKey } = settings;
  const unknown = Object.keys(environment).filter((name) => /^GIMLET[_-]/i.test(name) && !SETTING_NAMES.includes(name));
  const doubts = unknown.map((name) => `${name} is not a setting, so it is ignored.`);
  const passedOver = commaList.parse(environment.GIMLET_EXTEND ?? '').filter((file) => !extend.includes(file));
  if (passedOver.length > 0)
    doubts.push(`--extend wins over GIMLET_EXTEND, so this is not loaded: ${passedOver.join(', ')}`);
  if (secret && secret.length < MIN_SECRET)
    doubts.push(
      `GIMLET_SECRET has under ${MIN_SECRET} characters, so it may be guessed. Make one with: openssl rand -hex 32`,
    );
  if (!settings.backupTo && (environment.GIMLET_BACKUP_EVERY || environment.GIMLET_BACKUP_KEEP))
    doubts.push('GIMLET_BACKUP_TO is not set, so no backup is scheduled.');
  if ((smtpUrl || stripeKey) && !publicUrl)
    doubts.push('GIMLET_PUBLIC_URL is not set, so links in mail and from Stripe work only on this machine.');
  return doubts;
}
