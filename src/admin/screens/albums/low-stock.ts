/** An album with this many copies, or fewer, is running low. */
export const LOW_STOCK = 2;
