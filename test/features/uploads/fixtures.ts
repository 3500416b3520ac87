import { multipart } from '../../support/client.ts';
import { ALL, EDITORS, MEMBERS } from '../../support/rows.ts';

async function upload(client, content, name) {
  const { json } = await client.http('POST', '/upload', ...(await multipart([['file', [content, name]]])));
  return json.files[0].url.split('/').at(-1);
}

export const access = {
  query: {
    file: [ALL, 'id: "$file"'],
    files: [EDITORS],
  },
  mutation: {
    fileUpload: [EDITORS, 'files: []'],
    fileDelete: [EDITORS, 'id: "$file"'],
    profileUpdate: [MEMBERS, 'input: {}'],
  },
  routes: {
    'GET /profile': [MEMBERS],
    'POST /upload': [EDITORS],
    'GET /files': [EDITORS],
    'DELETE /static/:name': [EDITORS, '$file'],
  },
  body: () => multipart([['file', ['a', 'a']]]),
  makers: {
    file: ({ editor }) => upload(editor, 'a', 'a'),
  },
};

export async function fill({ shop }) {
  await upload(shop, 'Liner notes', 'notes.txt');
}

export async function furnish({ shop }) {
  return { file: await upload(shop, 'a file', 'a.txt'), cover: (await shop.ask('{ album(id: 1) { cover } }')).cover };
}

export const scenarios = {
  'GET /profile': [[200, '', undefined, { userID: 0, user: { name: 'Local owner' } }]],
  'POST /upload': [
    [
      200,
      '',
      'a file',
      { message: 'File uploaded successfully', files: [{ name: 'a.txt', size: 6, type: 'text/plain' }] },
    ],
  ],
  'GET /files': [[200, '?page=2&page_size=3', undefined, { files: [{ name: 'a.txt' }] }]],
  'DELETE /static/{name}': [
    [200, ({ file }) => file],
    [404, ({ file }) => file],
    [409, ({ cover }) => cover.split('/').at(-1), undefined, { error: 'This file is used by the album 1' }],
  ],
};
