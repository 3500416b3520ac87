import type { ResultOf } from 'gql.tada';
import { graphql, REFUSAL } from './graphql.ts';
import { write } from './requests.ts';

const UPLOAD = graphql(
  'mutation Upload($files: [Upload!]!) { result: fileUpload(files: $files) { files { id restId name type url } userErrors { ...Refusal } } }',
  [REFUSAL],
);
export const DELETE_FILE = graphql(
  'mutation DeleteFile($id: ID!) { result: fileDelete(id: $id) { userErrors { ...Refusal } } }',
  [REFUSAL],
);
const LINK = graphql(
  'mutation Link($kind: String!) { result: downloadLinkCreate(kind: $kind) { url userErrors { ...Refusal } } }',
  [REFUSAL],
);

type Uploaded = ResultOf<typeof UPLOAD>['result']['files'][number];

/** An upload may take any time. */
export async function upload(file: File): Promise<Uploaded> {
  const [uploaded] = (await write(UPLOAD, { files: [file] }, {})).files;
  if (!uploaded) throw new Error('The file was not stored.');
  return uploaded;
}

/** Only the server can tell a picture, by its content. */
export async function uploadPicture(file: File): Promise<Uploaded> {
  const uploaded = await upload(file);
  if (uploaded.type.startsWith('image/')) return uploaded;
  await write(DELETE_FILE, { id: uploaded.id });
  throw new Error(`“${file.name}” is not a picture. Choose a JPEG, PNG or WebP file.`);
}

/** The browser saves it as it comes, so its size does not matter. */
export async function download(kind: 'albums' | 'articles' | 'skus' | 'todos' | 'orders' | 'backup'): Promise<void> {
  const { url } = await write(LINK, { kind });
  Object.assign(document.createElement('a'), { href: url, download: '' }).click();
}
