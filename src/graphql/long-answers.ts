import { randomUUID } from 'node:crypto';
import { afterOthers } from '../db/merger.ts';

/** In characters. So much JSON takes a few milliseconds to write. */
export const TEXT_A_TURN = 500_000;

const LONG_TEXT = 500;

/** The bytes of `JSON.stringify`. Other requests are served between its long texts. */
export async function jsonInTurns(value: unknown): Promise<Buffer> {
  const [gap, texts, pieces] = [randomUUID(), [] as string[], [] as Buffer[]];
  function withoutLongText(_: string, member: unknown): unknown {
    if (typeof member !== 'string' || member.length <= LONG_TEXT) return member;
    texts.push(member);
    return gap;
  }
  let piece = '';
  await afterOthers();
  for (const [index, frame] of JSON.stringify(value, withoutLongText).split(`"${gap}"`).entries()) {
    piece += frame + (JSON.stringify(texts[index]) ?? '');
    if (piece.length < TEXT_A_TURN) continue;
    pieces.push(Buffer.from(piece));
    piece = '';
    await afterOthers();
  }
  return Buffer.concat([...pieces, Buffer.from(piece)]);
}
