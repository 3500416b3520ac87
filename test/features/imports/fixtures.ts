import { multipart } from '../../support/client.ts';
import { EDITORS, naming } from '../../support/rows.ts';

export const access = {
  query: { importProgress: ['401 403 403 absent absent'] },
  mutation: { fileImport: [EDITORS, 'kind: "todos", file: FILE, options: { timeZone: "nowhere" }'] },
  routes: { 'POST /import/:kind': [EDITORS, 'todos'] },
  body: () => multipart([['file', ['title\na', 'a.csv']]]),
};

export const scenarios = {
  'POST /import/{kind}': [
    [200, 'albums', 'title,price\nNew,5', { format: 'CSV', created: 1, saved: 1, mistakes: [] }],
    [404, 'records', 'title\na', { error: naming('albums, articles') }],
  ],
};
