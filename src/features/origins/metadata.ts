/** The details that are not empty, as JSON; nothing if there are none. */
export function metadataOf(details: Record<string, string | string[]>): string | undefined {
  const filled = Object.entries(details).filter(([, value]) => value.length > 0);
  return filled.length > 0 ? JSON.stringify(Object.fromEntries(filled)) : undefined;
}
