export interface NodeId {
  type: string;
  restId: string;
}

/** Longer than any id or cursor. One variable may be used thousands of times, so a longer one is never decoded. */
export const MAX_ID_LENGTH = 4000;

export function encodeId(type: string, restId: string): string {
  return Buffer.from(`${type}:${restId}`).toString('base64url');
}

/** The parts of an id that `encodeId` made. */
export function decodeId(id: string): NodeId | undefined {
  if (id.length > MAX_ID_LENGTH) return undefined;
  const [, type, restId] = /^([A-Z][A-Za-z]+):(.*)$/s.exec(Buffer.from(id, 'base64url').toString()) ?? [];
  if (type === undefined || restId === undefined) return undefined;
  return encodeId(type, restId) === id ? { type, restId } : undefined;
}
