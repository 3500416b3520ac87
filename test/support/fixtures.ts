/**
 * Each feature's `fixtures.ts`, for the tests that cut across features. It may export:
 *
 * required   By type, the input that `client.create` sends unless told otherwise.
 * access     What each role gets of each root field and route. Every one needs a row.
 *   query, mutation, subscription   By field: a row of `rows.ts`, and the arguments.
 *   routes   By route: a row of `rows.ts`, and the path's parameter or a query string.
 *   body     Gives the body and the headers of a write that its routes accept.
 *   makers   `$name` in a row is what `makers.name` returns, anew for each role.
 * fill       Gives a store a row in each of the feature's tables, for backups and fuzzing.
 * fillLast   The same, for rows that need another feature's.
 * furnish    Adds to the sample data what the scenarios need. What it returns is given to their functions.
 * scenarios  By route as OpenAPI names it, rows that run in order: the status; the path's parameter or a query
 *            string; the body; and a part of the answer. Each status of the route's own needs one.
 */
export const fixtures = Object.values(import.meta.glob('../features/*/fixtures.ts', { eager: true }));

/** One part of every feature's fixtures, as one object. */
export const gathered = (partOf) => Object.assign({}, ...fixtures.map(partOf));
