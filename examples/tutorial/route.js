/** @import { Route } from 'gimlet-api' */

/**
 * A GET that anyone may call, unless `options` says otherwise.
 * @param {string} path @param {Route['handle']} handle @param {Partial<Route>} [options] @returns {Route}
 */
export const route = (path, handle, options) => ({ method: 'GET', path, access: 'VISITOR', handle, ...options });

/** @param {string} text @returns {Response} */
export const plainText = (text) => new Response(text, { headers: { 'content-type': 'text/plain; charset=utf-8' } });
