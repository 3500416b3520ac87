/**
 * Every writer, on every instance, locks this one row first. Writes are therefore serial, as on SQLite:
 * a check made in a transaction still holds at its commit, and change-log ids commit in order.
 */
export const TAKE_WRITE_LOCK = `UPDATE "Counter" SET "value" = "value" + 1 WHERE "name" = 'revision'`;
