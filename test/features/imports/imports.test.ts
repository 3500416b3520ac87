import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openSecuredShop } from '../../support/accounts.ts';
import { multipart, times } from '../../support/client.ts';
import { watchChanges } from '../../support/live.ts';
import { gimlet, spawnShop } from '../../support/program.ts';
import { auditStock, buy } from '../../support/sale.ts';
import { openShop } from '../../support/shop.ts';
import { fixture } from '../../support/transfer.ts';
import { odsOf, odsRow, xlsxOf } from '../../support/workbook.ts';

const IMPORT = `mutation ($kind: String = "albums", $file: Upload!, $options: ImportOptions, $dryRun: Boolean, $inSteps: Boolean) {
  fileImport(kind: $kind, file: $file, options: $options, dryRun: $dryRun, inSteps: $inSteps) {
    report {
      format recognised columns { name fields } sample { line outcome record } created updated unchanged saved
      skipped { what count } notes mistakeCount mistakes { line column message }
    }
    userErrors { code field message }
  }
}`;

async function upload(client, content, variables) {
  const { data, errors } = await client.graphqlWithFile(IMPORT, [content, 'upload'], variables);
  expect(errors).toBeUndefined();
  return data.fileImport;
}

const post = async (client, path, content, fields = []) =>
  client.http('POST', path, ...(await multipart([['file', [content, 'upload']], ...fields])));

const albumCount = async (shop) => (await shop.ask('{ albums { totalCount } }')).totalCount;
const manyAlbums = (count) => `id,title,price,stock\n${times(count, (n) => `a${n},Album ${n},5,1`).join('\n')}`;

/** The built server, since one that runs from the source compiles the import anew for each file. */
const spawnQuiet = (env, options) => spawnShop({ ...options, env: { GIMLET_LOG_LEVEL: 'warn', ...env } });

test('an owner sees what a file would do, mends its mapping, and commits', async () => {
  const shop = await spawnQuiet();
  const feed = await watchChanges('sse', shop);
  const file = 'Record;Band;Cost\nNight Ferry;Otto Brandt;9,50\nHarbour Lights;Mara Quill;soon';

  const unmapped = await upload(shop, file, { dryRun: true });
  expect(unmapped).toMatchObject({
    userErrors: [],
    report: {
      columns: ['Record', 'Band', 'Cost'].map((name) => ({ name, fields: [] })),
      mistakes: [{ line: null, message: expect.stringContaining('with `map` "Record name=title"') }],
    },
  });

  const options = { map: ['Record=title', 'Band=artist', 'Cost=price'], default: ['genres=Jazz, Folk'] };
  const mistake = {
    line: 3,
    column: 'Cost',
    message: expect.stringMatching(/^Line 3, column "Cost": must be a number/),
  };
  expect(await upload(shop, file, { options })).toMatchObject({
    userErrors: [{ code: 'INVALID', field: ['file'], message: mistake.message }],
    report: { created: 1, saved: 0, mistakeCount: 1, mistakes: [mistake] },
  });

  const mended = file.replace('soon', '12');
  const { report } = await upload(shop, mended, { options, dryRun: true });
  expect(report).toMatchObject({ format: 'CSV', recognised: null, created: 2, saved: 0, mistakes: [] });
  expect(report.columns[2]).toEqual({ name: 'Cost', fields: ['price'] });
  expect(report.sample[0]).toMatchObject({
    line: 2,
    outcome: 'CREATED',
    record: { id: null, title: 'Night Ferry', price: '9.50', genres: ['Jazz', 'Folk'], metadata: {} },
  });
  expect(await albumCount(shop)).toBe(0);

  expect(await upload(shop, mended, { options })).toMatchObject({ userErrors: [], report: { created: 2, saved: 2 } });
  expect(await albumCount(shop)).toBe(2);
  await expect.poll(() => feed.values().length).toBe(2);
  await expect.poll(() => readdirSync(join(shop.place.settings.dataDir, 'uploads'))).toEqual([]);
});

test('over REST the options are parts of the form or of the query, and a misspelt one is refused', async () => {
  const shop = await spawnQuiet();
  const file = fixture('origins/discogs-collection.csv');
  const fields = [
    ['default', 'price=9,50'],
    ['default', 'genres=Jazz, Folk'],
  ];
  for (const [query, more] of [
    ['?dryRun=true', []],
    ['', [['dry-run', 'true']]],
    ['?dry_run', []],
  ])
    expect((await post(shop, `/import/albums${query}`, file, [...fields, ...more])).status).toBe(400);
  expect((await post(shop, '/import/albums?dry_run=true', file, fields)).json).toMatchObject({
    recognised: 'a Discogs collection',
    created: 3,
    saved: 0,
    skipped: [{ what: 'further copies', count: 1 }],
    sample: [{ record: { price: '9.50', genres: ['Jazz', 'Folk'] } }, {}, {}],
  });
  expect(await post(shop, '/import/todos', 'title,created\na,03/04/2026')).toMatchObject({
    status: 400,
    json: { error: expect.stringContaining('`date_order` dmy or `date_order` mdy') },
  });
  expect((await post(shop, '/import/todos', 'title,created\na,03/04/2026', [['date_order', 'dmy']])).json.saved).toBe(
    1,
  );
  expect(await albumCount(shop)).toBe(0);
});

test("an editor's import is theirs: in the history, and among the todos", async () => {
  const shop = await openSecuredShop({ sample: true });
  await upload(shop.editor, 'id,price\n1,5');
  const { nodes } = await shop.admin.ask('{ revisions(first: 1) { nodes { by { restId } } } }');
  expect(nodes).toEqual([{ by: { restId: shop.editor.user.restId } }]);
  await upload(shop.editor, 'title\nMine', { kind: 'todos' });
  expect([
    (await shop.editor.get('/export/todos?format=json')).json,
    (await shop.admin.get('/export/todos?format=json')).json,
  ]).toMatchObject([[{ title: 'Mine' }], []]);
});

test("a download is the command's export, for editors, and the orders are for administrators", async () => {
  const shop = await openSecuredShop({ sample: true });
  for (const format of ['csv', 'jsonl']) {
    const { text, headers } = await shop.editor.get(`/export/albums?format=${format}`);
    expect(text).toBe((await gimlet(['export', 'albums', '--format', format], { place: shop.place })).stdout);
    expect(headers['content-disposition']).toBe(`attachment; filename="albums.${format}"`);
  }
  const statuses = (path) =>
    Promise.all([shop, shop.member, shop.editor, shop.admin].map(async (client) => (await client.get(path)).status));
  expect(await statuses('/export/articles')).toEqual([401, 403, 200, 200]);
  expect(await statuses('/export/orders')).toEqual([401, 403, 403, 200]);
  expect(await statuses('/export/users')).toEqual([401, 403, 404, 404]);
  expect(await statuses('/export/albums?format=xlsx')).toEqual([401, 403, 400, 400]);
});

test('a small file that unpacks to a large one is refused, however it does that', async () => {
  const shop = await spawnQuiet({ GIMLET_MAX_UNPACKED: '1000000', GIMLET_MAX_UPLOAD: '20000' });
  const header = ['title', 'description'];
  for (const bomb of [
    xlsxOf([header, ['a', ' '.repeat(1_000_000)]]),
    xlsxOf([header, ...times(200, () => ['a', '<c t="s"><v>0</v></c>'])], { texts: ['x'.repeat(9000)] }),
    odsOf(odsRow(header) + odsRow(['a'], 't:number-rows-repeated="2000000000"')),
  ])
    expect((await post(shop, '/import/todos', bomb)).json.error).toContain('GIMLET_MAX_UNPACKED');
  expect(await post(shop, '/import/todos', `title\n${'a\n'.repeat(10_000)}`)).toMatchObject({ status: 413 });
  expect((await shop.get('/todos')).json).toEqual([]);
});

test('a file is read and checked without the write lock', async () => {
  const shop = await spawnQuiet();
  const unlock = await shop.place.lock();
  const { report } = await upload(shop, `${manyAlbums(1500)}\nb,Bad,-1,1`).finally(unlock);
  expect(report).toMatchObject({ created: 1500, saved: 0, mistakes: [{ line: 1502 }] });
});

/** Buys, one after another, until the work is done. Gives the work's result and each purchase's. */
async function buyingDuring(shop, work) {
  const [purchases, earlier] = [[], await auditStock(shop)];
  let isDone = false;
  const done = work.finally(() => {
    isDone = true;
  });
  while (!isDone) purchases.push({ ...(await buy(shop)), albums: await albumCount(shop) });
  expect(purchases.flatMap(({ userErrors }) => userErrors)).toEqual([]);
  expect(await auditStock(shop)).toHaveLength(earlier.length + purchases.length);
  return [await done, purchases];
}

test('an import that keeps buyers waiting is undone, and one in steps lets them in', { timeout: 180_000 }, async () => {
  const shop = await spawnQuiet();
  await shop.create('Sku', { initialStock: 1e9, perBuyerLimit: 1e9 });
  const [refusal] = await buyingDuring(shop, post(shop, '/import/albums', manyAlbums(80_000)));
  expect(refusal).toMatchObject({ status: 503, json: { error: expect.stringMatching(/undone.*with `in_steps`/) } });
  expect(await albumCount(shop)).toBe(0);

  const [{ report }, purchases] = await buyingDuring(shop, upload(shop, manyAlbums(4000), { inSteps: true }));
  expect(report).toMatchObject({ created: 4000, saved: 4000 });
  expect(purchases.some(({ albums }) => albums > 0 && albums < 4000)).toBe(true);
});

test('a server that is killed takes its import with it, and no part of that stays', async () => {
  const shop = await spawnQuiet({ GIMLET_WRITE_WAIT: '600' });
  const sending = post(shop, '/import/albums', manyAlbums(40_000)).catch(() => 'cut off');
  const probe = await openShop({ place: shop.place, writeWait: 0.3 });
  await expect
    .poll(async () => (await probe.http('POST', '/todos', { title: 'a' })).status, { timeout: 50_000 })
    .toBe(503);
  await shop.stop('SIGKILL');
  expect(await sending).toBe('cut off');
  await expect.poll(async () => (await probe.http('POST', '/todos', { title: 'a' })).status).toBe(200);
  expect(await albumCount(probe)).toBe(0);
});

test("an extension's rule can refuse imports", async () => {
  const shop = await openShop({ extend: { rules: { fileImport: ({ dryRun }) => !dryRun && 'Not during the sale' } } });
  expect(await upload(shop, 'title,price\na,1')).toEqual({
    report: null,
    userErrors: [{ code: 'REFUSED', field: null, message: 'Not during the sale' }],
  });
});

test('an import tells its own user how far it is, and nobody else', async () => {
  const { editor, admin, place } = await openSecuredShop({ writeWait: 50 });
  const progressFor = (client) => client.ask('{ importProgress { stage rows total } }');
  expect(await progressFor(editor)).toBeNull();

  const unlock = await place.lock();
  const running = editor.graphqlWithFile(
    'mutation ($file: Upload!) { fileImport(kind: "albums", file: $file) { report { saved fields { name required } } } }',
    ['title,price\na,1\nb,2', 'a.csv'],
  );
  await expect.poll(() => progressFor(editor)).toEqual({ stage: 'SAVING', rows: 0, total: 2 });
  expect(await progressFor(admin)).toBeNull();
  await unlock();

  const { saved, fields } = (await running).data.fileImport.report;
  expect([saved, await progressFor(editor)]).toEqual([2, null]);
  expect(fields.slice(0, 2)).toEqual([
    { name: 'id', required: false },
    { name: 'title', required: true },
  ]);
});
