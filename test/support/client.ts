import { request } from 'node:http';
import { expect } from 'vitest';

/** `node:http` rather than fetch, which hides compression and will not send a Host or an Origin of our choice. */
function send(url, method, path, headers, body) {
  return new Promise((resolve, reject) => {
    const length =
      body === undefined || headers['transfer-encoding'] ? {} : { 'content-length': Buffer.byteLength(body) };
    const outgoing = request(
      url,
      { method, path: new URL(url).pathname.replace(/\/$/, '') + path, headers: { ...length, ...headers } },
      (response) => {
        const chunks = [];
        response.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
        response.on('end', () => {
          const bytes = Buffer.concat(chunks);
          const text = bytes.toString();
          resolve({
            status: response.statusCode,
            headers: response.headers,
            bytes,
            text,
            get json() {
              return JSON.parse(text);
            },
          });
        });
      },
    );
    outgoing.on('error', reject).end(body);
  });
}

const fieldOf = (type) => type.replace(/^./, (first) => first.toLowerCase());

export function clientOf(url, ownHeaders = {}) {
  const client = {
    url,
    headers: ownHeaders,
    with: (headers) => clientOf(url, { ...ownHeaders, ...headers }),

    /** An object goes as JSON, and text or bytes go as they are. */
    http(method, path, body, headers = {}) {
      const isRaw = body === undefined || typeof body === 'string' || body instanceof Uint8Array;
      const type = isRaw ? {} : { 'content-type': 'application/json' };
      return send(url, method, path, { ...type, ...ownHeaders, ...headers }, isRaw ? body : JSON.stringify(body));
    },

    get: (path, headers) => client.http('GET', path, undefined, headers),

    graphql: async (query, variables) => (await client.http('POST', '/graphql', { query, variables })).json,

    /** Its variable `$file` is an upload, given as `[content, name]`. */
    async graphqlWithFile(query, file, variables) {
      const operations = JSON.stringify({ query, variables: { ...variables, file: null } });
      const parts = { operations, map: '{"first": ["variables.file"]}', first: file };
      return (await client.http('POST', '/graphql', ...(await multipart(Object.entries(parts))))).json;
    },

    /** The value of an operation's first root field. It must not fail. */
    async ask(query, variables) {
      const { data, errors } = await client.graphql(query, variables);
      expect(errors).toBeUndefined();
      return Object.values(data)[0];
    },

    /** The code of an operation's first error. */
    codeOf: async (query, variables) => (await client.graphql(query, variables)).errors?.[0].extensions.code,

    /** Creates a record of a type such as `Album`. */
    async create(type, input, selection = 'id restId') {
      // Not at the top, because the fixtures import this file.
      const { gathered } = await import('./fixtures.ts');
      const name = fieldOf(type);
      const { record, userErrors } = await client.ask(
        `mutation ($input: ${type}CreateInput!) { ${name}Create(input: $input) { record: ${name} { ${selection} } userErrors { message } } }`,
        { input: { ...gathered(({ required }) => required)[type], ...input } },
      );
      expect(userErrors).toEqual([]);
      return record;
    },

    update(type, id, input, selection = 'id') {
      const name = fieldOf(type);
      return client.ask(
        `mutation ($id: ID!, $input: ${type}UpdateInput!) {
          ${name}Update(id: $id, input: $input) { ${name} { ${selection} } userErrors { code field message } }
        }`,
        { id, input },
      );
    },

    /** The payload of one mutation field, such as `categoryDelete(id: 1)`. */
    write: (field, selection = '') =>
      client.ask(`mutation { ${field} { ${selection} userErrors { code field message } } }`),

    remove: (type, id) =>
      client.ask(`mutation ($id: ID!) { ${fieldOf(type)}Delete(id: $id) { deletedId userErrors { code } } }`, {
        id,
      }),
  };
  return client;
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export const nodeId = (type, id) => Buffer.from(`${type}:${id}`).toString('base64url');

export const fieldsOf = ({ userErrors }) => userErrors.map(({ field }) => field.at(-1)).sort();

export const codesOf = ({ userErrors }) => userErrors.map(({ code }) => code);

/** A multipart body as a browser would write it: the last two arguments of `http`. A value may be `[content, name]`. */
export async function multipart(entries) {
  const form = new FormData();
  for (const [key, value] of entries) {
    if (Array.isArray(value)) form.append(key, new Blob([value[0]], { type: 'image/png' }), value[1]);
    else form.append(key, value);
  }
  const encoded = new Response(form);
  return [Buffer.from(await encoded.arrayBuffer()), { 'content-type': encoded.headers.get('content-type') }];
}
