import type { ResultOf } from 'gql.tada';
import { graphql } from '../../api/graphql.ts';

export const IMPORT =
  graphql(`mutation Import($kind: String!, $file: Upload!, $options: ImportOptions, $dryRun: Boolean, $inSteps: Boolean) {
  fileImport(kind: $kind, file: $file, options: $options, dryRun: $dryRun, inSteps: $inSteps) {
    report {
      format recognised created updated unchanged saved notes mistakeCount
      columns { name fields }
      fields { name required }
      sample { line outcome record }
      skipped { what count }
      mistakes { message }
    }
    userErrors { code field message }
  }
}`);

export const PROGRESS = graphql('query ImportProgress { importProgress { stage rows total } }');

export type Report = NonNullable<ResultOf<typeof IMPORT>['fileImport']['report']>;
export type ImportOptions = ReturnType<typeof graphql.scalar<'ImportOptions'>>;

export const KINDS = {
  albums: {
    label: 'Albums',
    noun: 'album',
    path: '/albums',
    from: 'A spreadsheet, or an export from Shopify, WooCommerce or Discogs',
  },
  articles: {
    label: 'Articles',
    noun: 'article',
    path: '/articles',
    from: 'A spreadsheet, a Markdown file, or an export from WordPress or Ghost',
  },
  skus: {
    label: 'Sales',
    noun: 'sale',
    path: '/sales',
    from: 'A spreadsheet, or an export from Shopify or WooCommerce',
  },
  todos: { label: 'Todos', noun: 'todo', path: '/todos', from: 'A spreadsheet' },
};

export type Kind = keyof typeof KINDS;
