import { plainText, route } from './route.js';

const BOOK_METHODS = /** @type {const} */ (['GET', 'POST', 'PUT', 'DELETE']);

export const greetings = [
  route('/pong', () => ({ message: 'pong' })),
  route('/bye', () => plainText('Goodbye, World!')),
  route('/index2', () => ({ message: 'ok' })),
  route('/hello', ({ query }) => ({ message: `Hello, ${query.name || 'World!'}` })),
  route('/v1/hello', () => ({ message: 'hello' })),
  route('/v2/hello', () => ({ message: 'hello v2' })),
  ...BOOK_METHODS.map((method) => route('/book', () => ({ message: method }), { method })),
  route('/public', () => ({ message: 'This is a public endpoint' })),
  route('/private', () => ({ message: 'This is a private endpoint' }), { access: 'MEMBER' }),
];
