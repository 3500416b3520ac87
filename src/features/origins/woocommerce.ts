import { MAX_INT } from '../../db/models.ts';
import { type Feed, from, type Origin, type OriginRow } from '../../records/origin.ts';
import { plainName, plainTextOf } from './html.ts';
import { metadataOf } from './metadata.ts';
import { withParagraphs } from './paragraphs.ts';
import { ALBUM_STARTS, genresOf, notBelowZero, SKU_STARTS } from './products.ts';

const NO_RECORDS: Record<string, string> = {
  variable: 'parents of variations',
  grouped: 'groups of products',
  external: 'external products',
};

const ATTRIBUTES = Array.from({ length: 12 }, (_, index) => index + 1);

const typeOf = (row: OriginRow): string => row.text('Type').replace(/,.*/s, '').toLowerCase();

function parentOf(row: OriginRow): OriginRow | undefined {
  const [parent] = row.related('parents', row.text('Parent'));
  return parent;
}

const inherited = (row: OriginRow, column: string): string => row.text(column) || (parentOf(row)?.text(column) ?? '');

/** A comma within an item has a backslash before it. */
const itemsIn = (text: string): string[] =>
  text.split(/(?<!\\),/).flatMap((item) => item.trim().replaceAll('\\,', ',') || []);

const attributesOf = (row: OriginRow): [name: string, values: string][] =>
  ATTRIBUTES.map((n) => [row.text(`Attribute ${n} name`), itemsIn(row.text(`Attribute ${n} value(s)`)).join(', ')]);

/** With three attributes or more, a variation has just its parent's name. */
const title = from('Name', (row) => {
  const [name, parentName] = [row.text('Name'), parentOf(row)?.text('Name')];
  const values =
    parentName && (!name || name === parentName) ? attributesOf(row).flatMap(([, value]) => value || []) : [];
  return plainName(values.length > 0 ? `${parentName} - ${values.join(', ')}` : name || (parentName ?? ''));
});

const picture = from('Images', (row) => inherited(row, 'Images').split(/,\s+|,(?=http)/)[0]);

/** Variations that share their parent's stock would each sell all of it, so theirs counts as unknown. */
const stock = from(['Stock', 'In stock?'], (row) => {
  const count = row.text('Stock').replace('parent', '');
  if (row.text('Stock') === 'parent')
    row.note("Some variations share their parent's stock. Here each has its own, so count them one by one.");
  return notBelowZero(count || (row.text('In stock?') === '0' ? '0' : ''));
});

const metadata = (row: OriginRow): string | undefined => metadataOf({ sku: row.text('SKU') });

const whileOnSale = (column: string): Feed =>
  from(column, (row) => {
    const date = row.text('Sale price') && row.text(column);
    if (date) row.note('A product whose sale price has dates is on sale only between them.');
    return date;
  });

function descriptionOf(row: OriginRow): string | Error {
  const own = inherited(row, 'Description') || inherited(row, 'Short description');
  // A line break is written as \n, and a text's own \n as \\n.
  const text = own.replace(/\r?(\\?)\\n/g, (_, escaped) => (escaped ? '\\n' : '\n'));
  return plainTextOf(/[<&]/.test(text) ? withParagraphs(text) : text);
}

function artistOf(row: OriginRow): string {
  const attributes = [row, parentOf(row) ?? row].flatMap(attributesOf);
  return plainName(
    attributes.find(([name, value]) => /^(artists?|künstler)$/i.test(name) && value)?.[1] ?? inherited(row, 'Brands'),
  );
}

export const wooCommerce: Origin = {
  name: 'a WooCommerce product export',
  prefix: 'woocommerce',
  signs: [
    ['Name', 'Regular price', 'Sale price', 'ID'],
    ['Name', 'Regular price', 'Type'],
    ['Name', 'Regular price', 'Published'],
    ['Name', 'Regular price', 'In stock?'],
    ['Name', 'Typ', 'Regulärer Preis'],
  ],
  synonyms: {
    Type: ['Typ'],
    SKU: ['Artikelnummer'],
    Published: ['Veröffentlicht'],
    'Short description': ['Kurzbeschreibung'],
    Description: ['Beschreibung'],
    'Date sale price starts': ['Datum, an dem Angebotspreis beginnt'],
    'Date sale price ends': ['Datum, an dem Angebotspreis endet'],
    'In stock?': ['Vorrätig?'],
    Stock: ['Lager', 'Bestand'],
    'Sold individually?': ['Nur einzeln verkaufen?'],
    'Sale price': ['Angebotspreis'],
    'Regular price': ['Regulärer Preis'],
    Categories: ['Kategorien'],
    Images: ['Bilder'],
    Parent: ['Übergeordnetes Produkt'],
    Brands: ['Marken'],
  },
  indexes: {
    parents: { keys: (row) => (typeOf(row) === 'variable' ? [row.text('SKU'), `id:${row.text('ID')}`] : []) },
  },
  parent: parentOf,
  key: (row) => row.text('ID') || row.text('SKU') || row.text('Name'),
  skipped: (row) => (Object.hasOwn(NO_RECORDS, typeOf(row)) ? NO_RECORDS[typeOf(row)] : undefined),
  withdrawn: (row) =>
    [row, parentOf(row)].some((each) => !/^(1(\.0)?|true|)$/i.test(each?.text('Published') ?? ''))
      ? 'unpublished products'
      : undefined,
  into: {
    skus: {
      fields: {
        title,
        image: picture,
        listPrice: 'Regular price',
        salePrice: from(['Sale price', 'Regular price'], (row) => row.text('Sale price') || row.text('Regular price')),
        remainingStock: stock,
        startsAt: whileOnSale('Date sale price starts'),
        endsAt: whileOnSale('Date sale price ends'),
      },
      starts: {
        ...SKU_STARTS,
        perBuyerLimit: (row) => String(inherited(row, 'Sold individually?') === '1' ? 1 : MAX_INT),
        metadata,
      },
    },
    albums: {
      fields: {
        title,
        price: from('Regular price', (row) => {
          if (row.text('Sale price'))
            row.note('An album takes the regular price. To keep the sale prices, import the file as skus instead.');
          return row.text('Regular price') || row.text('Sale price');
        }),
        genres: from('Categories', (row) => {
          const leaves = itemsIn(inherited(row, 'Categories')).map((path) => plainName(path.replace(/.* > /s, '')));
          return genresOf(
            row,
            leaves.filter((name) => !/^(Uncategori[sz]ed|Unkategorisiert)$/.test(name)),
          );
        }),
        description: from(['Description', 'Short description'], descriptionOf),
        cover: picture,
        stock,
      },
      starts: { ...ALBUM_STARTS, artist: artistOf, metadata },
    },
  },
};
