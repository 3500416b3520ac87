import { open } from 'node:fs/promises';

/** The first bytes of a file, to judge its format by. */
export async function startOf(path: string, bytes: number): Promise<Buffer> {
  const file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(bytes)).finally(() => file.close());
  return buffer.subarray(0, bytesRead);
}
