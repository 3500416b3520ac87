import { GraphQLError } from 'gimlet-api';
import { plainText, route } from './route.js';

/** @param {string | undefined} text @returns {number} */
function numberIn(text = '') {
  if (/^[+-]?\d{1,15}(\.\d{1,15})?$/.test(text)) return Number(text);
  throw new GraphQLError('Invalid number');
}

export const echoes = [
  // Two tutorials have this path, with different parameters.
  route('/search', ({ query: { q = '', keyword, page } }) =>
    keyword === undefined && page === undefined ? { query: q } : { keyword: keyword ?? '', page: page || '1' },
  ),
  route('/submit', async ({ fields }) => ({ submitted_name: (await fields()).name ?? '' }), { method: 'POST' }),
  route('/json', ({ fields }) => fields(), { method: 'POST' }),
  route('/form', ({ fields }) => fields(), { method: 'POST' }),
  route('/querystring', ({ query }) => query),
  route('/user/:id/:name', ({ params }) => ({ data: params.id, name: params.name })),
  route('/animal/:name/*', ({ params }) =>
    plainText(`name is ${params.name}, action is ${params['*']?.split('/').at(-1)}`),
  ),
  route('/animal/login', ({ query: { name = '', password = '' } }) =>
    plainText(`name is ${name}, password is ${password}。`),
  ),
  route('/divide/:a/:b', ({ params }) => {
    const [a, b] = [numberIn(params.a), numberIn(params.b)];
    if (b === 0) throw new GraphQLError('Division by zero');
    return { result: a / b };
  }),
];
