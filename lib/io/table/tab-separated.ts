import { takeTurns } from '../../take-turns.js';
import { encodeCell } from './cell-text.js';

const PIECE_LENGTH = 1 << 16;

/** Rows of cells as tab-separated lines. */
export async function tabSeparated(
  rows: Iterable<readonly (string | undefined)[]>,
  signal: AbortSignal | undefined,
): Promise<Buffer> {
  const pause = takeTurns(signal);
  const pieces: Buffer[] = [];
  let text = '';
  for (const cells of rows) {
    text += `${cells.map((cell) => encodeCell(cell ?? '', '\t')).join('\t')}\n`;
    if (text.length < PIECE_LENGTH) continue;
    pieces.push(Buffer.from(text));
    text = '';
    await pause();
  }
  return Buffer.concat([...pieces, Buffer.from(text)]);
}
