import { from, type Origin, type OriginRow } from '../../records/origin.ts';
import { plainTextOf } from './html.ts';
import { metadataOf } from './metadata.ts';
import { ALBUM_STARTS, genresOf, notBelowZero, SKU_STARTS } from './products.ts';

const OPTIONS = ['Option1 Value', 'Option2 Value', 'Option3 Value'];

const handleOf = (row: OriginRow): string => row.text('Handle') || row.text('Title');

const isVariant = (row: OriginRow): boolean =>
  ['Title', 'Variant Price', 'Variant SKU', 'Variant Inventory Qty', ...OPTIONS].some((column) => row.text(column));

/** Only a product's first row describes it. */
function productOf(row: OriginRow): OriginRow {
  const [first = row] = row.related('products', handleOf(row));
  return first;
}

const optionsOf = (row: OriginRow): string[] =>
  OPTIONS.map((column) => row.text(column)).filter((value) => value && value !== 'Default Title');

const title = from('Title', (row) => {
  const name = productOf(row).text('Title') || row.text('Title');
  return name && [name, optionsOf(row).join(' / ')].filter(Boolean).join(' - ');
});

const picture = from(['Image Src', 'Variant Image'], (row) => {
  const [first] = row.related('pictures', handleOf(row));
  return row.text('Variant Image') || first?.text('Image Src');
});

/** Without a tracker, a count of 0 means nothing. */
const stock = from('Variant Inventory Qty', (row) => {
  const count = notBelowZero(row.text('Variant Inventory Qty'));
  return count === '0' && row.has('Variant Inventory Tracker') && !row.text('Variant Inventory Tracker') ? '' : count;
});

/** An apostrophe keeps a spreadsheet from taking a code for a number. */
const metadata = (row: OriginRow): string | undefined =>
  metadataOf({
    sku: row.text('Variant SKU').replace(/^'/, ''),
    barcode: row.text('Variant Barcode').replace(/^'/, ''),
  });

export const shopify: Origin = {
  name: 'a Shopify product export',
  prefix: 'shopify',
  signs: [
    ['Handle', 'Title', 'Variant Price'],
    ['URL handle', 'Title', 'Price'],
  ],
  synonyms: {
    Handle: ['URL handle'],
    'Body (HTML)': ['Description'],
    Published: ['Published on online store'],
    'Variant SKU': ['SKU'],
    'Variant Barcode': ['Barcode', 'Barcodes', 'Variant Barcodes'],
    'Variant Price': ['Price'],
    'Variant Compare At Price': ['Compare-at price'],
    'Variant Inventory Tracker': ['Inventory tracker'],
    'Variant Inventory Qty': ['Inventory quantity'],
    'Image Src': ['Product image URL'],
    'Variant Image': ['Variant image URL'],
  },
  indexes: {
    products: { keys: (row) => (isVariant(row) ? [handleOf(row)] : []) },
    pictures: { keys: (row) => (row.text('Image Src') ? [handleOf(row)] : []) },
  },
  parent: productOf,
  key(row) {
    const place = row.earlier('products', handleOf(row));
    return [handleOf(row), ...(optionsOf(row).length > 0 || place === 0 ? optionsOf(row) : [place + 1])].join('--');
  },
  skipped(row) {
    if (!isVariant(row)) return 'picture rows';
    return /^true$/i.test(productOf(row).text('Gift Card')) ? 'gift cards' : undefined;
  },
  withdrawn(row) {
    const product = productOf(row);
    const isHidden = /^(draft|archived)$/i.test(product.text('Status')) || /^false$/i.test(product.text('Published'));
    return isHidden ? 'unpublished products' : undefined;
  },
  into: {
    skus: {
      fields: {
        title,
        image: picture,
        // Shopify writes 0.00 for no earlier price, too.
        listPrice: from(['Variant Compare At Price', 'Variant Price'], (row) =>
          row.text('Variant Price') && /[1-9]/.test(row.text('Variant Compare At Price'))
            ? row.text('Variant Compare At Price')
            : row.text('Variant Price'),
        ),
        salePrice: 'Variant Price',
        remainingStock: stock,
      },
      starts: { ...SKU_STARTS, metadata },
    },
    albums: {
      fields: {
        title,
        artist: from('Vendor', (row) => productOf(row).text('Vendor')),
        price: 'Variant Price',
        genres: from(['Tags', 'Type'], (row) =>
          genresOf(row, productOf(row).list(productOf(row).text('Tags') ? 'Tags' : 'Type')),
        ),
        description: from('Body (HTML)', (row) => plainTextOf(productOf(row).text('Body (HTML)'))),
        cover: picture,
        stock,
      },
      starts: { ...ALBUM_STARTS, metadata },
    },
  },
};
