import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readSettings } from '../../src/server/settings.ts';
import { openStore } from '../../src/server/store.ts';
import { albumsOr, fillCatalogue } from '../catalogue.ts';
import { addAdmin, phrases, randomInts, times } from '../data.ts';
import { type Env, GIMLET, run, SCRATCH } from '../servers.ts';
import { copyOf } from '../stores.ts';

export const SIZE = albumsOr(300_000);
export const LIMITS = readSettings({});

/** Every title ends in it, so that a search for its parts can rule out no album early. */
export const EDITION = 'Remastered Deluxe Edition';

/** Together they just fit in one answer. */
export const LONG_ARTICLES = Math.floor(LIMITS.maxAnswer / LIMITS.maxContent) - 1;
export const longId = (index: number): string => String(100_000 + index);
/** Each ends in these, so that a search for them reads all of it for each word. */
export const LAST_WORDS = times(LIMITS.maxSearchWords, (index) => `${'qxyz'[index % 4]}${Math.floor(index / 4)}`).join(
  ' ',
);

export const YEARS = { from: '2023-01-01', to: '2025-12-31' };
const BATCH = 500;

/** As long as an article may be, and dense with marks. */
function longMarkdown(seed: number): string {
  const phrase = phrases(randomInts(seed));
  const section = (): string =>
    `## ${phrase(2)}\n\n*${phrase(1)}* **${phrase(1)}** [${phrase(1)}](/blog) \`${phrase(1)}\`\n\n> - ${phrase(1)}\n\n|a|b|\n|-|-|\n|1|2|\n\n`;
  let text = '';
  while (text.length < LIMITS.maxContent) text += section();
  return `${text.slice(0, LIMITS.maxContent - LAST_WORDS.length - 1)} ${LAST_WORDS}`;
}

async function addLongArticles(env: Env): Promise<void> {
  const file = join(SCRATCH, 'long-articles.csv');
  const rows = times(LONG_ARTICLES, (index) => `${longId(index)},Long ${index},"${longMarkdown(index + 1)}"\n`);
  writeFileSync(file, `id,title,content\n${rows.join('')}`);
  await run([process.execPath, GIMLET, 'import', 'articles', file], env);
}

/** Each album has sold one unit, in paid checkouts of two lines that are spread over the years. */
async function addCheckouts(env: Env): Promise<void> {
  const { db } = await openStore(readSettings({}, env));
  const [start, span, count] = [Date.parse(YEARS.from), Date.parse(YEARS.to) - Date.parse(YEARS.from), SIZE / 2];
  const paid = { state: 'PAID', method: 'MANUAL', currency: 'USD', shipping: 0, total: 2000 };
  const line = { quantity: 1, unitPrice: 1000, status: 'PLACED' };
  await db.write(async (tx) => {
    const bulk = db.bulk(tx);
    for (let done = 0; done < count; done += BATCH) {
      const checkouts = times(BATCH, (index) => {
        const time = new Date(start + (span * (done + index)) / count);
        return { ...paid, id: done + index + 1, createdAt: time, expiresAt: time, paidAt: time };
      });
      await bulk.insert('Checkout', checkouts);
      await bulk.insert(
        'Order',
        checkouts.flatMap(({ id, createdAt }) =>
          [2 * id - 1, 2 * id].map((skuId) => ({ ...line, skuId, checkoutId: id, createdAt })),
        ),
      );
    }
  });
  await db.close();
}

async function fill(env: Env): Promise<void> {
  await fillCatalogue(SIZE, env, ` (${EDITION})`);
  await addLongArticles(env);
  await addCheckouts(env);
  await addAdmin(env);
}

export const largeShop = (): Promise<Env> => copyOf(`large-shop-${SIZE}`, fill, 'Gimlet');
