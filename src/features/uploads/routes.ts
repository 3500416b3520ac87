import { encodeId } from '../../graphql/ids.ts';
import { numberedPage, PAGE_ARGUMENTS, PAGE_QUERY, PAGE_VARIABLES } from '../../rest/paging.ts';
import { errorRecord, family, messageRecord, route, USER_ERRORS } from '../../rest/route.ts';
import { integer, list, record, text } from '../../rest/shape.ts';
import { fileTag } from './tag.ts';

const file = record('File', { name: text, url: text, size: integer, type: text });

const FILE = 'name url size type';

export const uploadRoutes = family({
  name: 'Files',
  errorShape: errorRecord,
  errorBody: ({ kind, message }) => ({ error: kind === 'NOT_FOUND' ? 'File not found' : message }),
  routes: [
    route({
      method: 'POST',
      path: '/upload',
      aliases: ['/api/upload', '/user/upload'],
      summary: 'Upload one file or several',
      files: ['file', 'f1'],
      operation: `mutation ($files: [Upload!]!) { result: fileUpload(files: $files) { files { ${FILE} } ${USER_ERRORS} } }`,
      variables: ({ files }) => ({ files }),
      gives: record('NewFiles', { message: text, files: list(file) }),
      body: ({ files }) => ({ message: 'File uploaded successfully', files }),
    }),
    route({
      method: 'GET',
      path: '/files',
      summary: 'List a page of files',
      query: PAGE_QUERY,
      operation: `query (${PAGE_VARIABLES}) { result: files(${PAGE_ARGUMENTS}) { totalCount nodes { ${FILE} } } }`,
      variables: numberedPage,
      totalCount: ({ totalCount }) => totalCount,
      gives: record('FileList', { files: list(file) }),
      body: ({ nodes }) => ({ files: nodes }),
    }),
    route({
      method: 'DELETE',
      path: '/static/:name',
      summary: 'Delete a file',
      fixedTag: fileTag,
      errors: ['IN_USE'],
      operation: `mutation ($id: ID!) { result: fileDelete(id: $id) { ${USER_ERRORS} } }`,
      variables: ({ id }) => ({ id: encodeId('File', id) }),
      gives: messageRecord,
      body: () => ({ message: 'File deleted' }),
    }),
  ],
});
