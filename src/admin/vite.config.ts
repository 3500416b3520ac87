import { formatDocument, stringifyDocument } from 'urql';
import { defineConfig, type Plugin } from 'vite';
import * as operations from './api/entry-operations.ts';

/** Each as it is written, and as urql's cache sends it, with `__typename`. */
function trustedDocuments(): Plugin {
  const texts = Object.entries(operations).flatMap(([name, document]) => [
    [`gimlet-admin-${name}`, stringifyDocument(document)],
    [`gimlet-admin-${name}-typed`, stringifyDocument(formatDocument(document))],
  ]);
  return {
    name: 'trusted-documents',
    generateBundle() {
      this.emitFile({ type: 'asset', fileName: 'documents.json', source: JSON.stringify(Object.fromEntries(texts)) });
    },
  };
}

export default defineConfig({
  // Relative, so that the pages work behind any path prefix.
  base: './',
  logLevel: 'error',
  plugins: [trustedDocuments()],
  build: {
    outDir: '../../dist/admin',
    emptyOutDir: true,
    // For older ones, `light-dark()` would be rewritten, and a packing slip could not be light on a dark page.
    target: ['chrome123', 'firefox124', 'safari17.5'],
    license: { fileName: 'licences.md' },
  },
});
