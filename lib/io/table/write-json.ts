import type { TableCell, TableParts } from './columns.js';

const CHUNK_LENGTH = 1 << 18;

/** JSON has no infinities, so they are the strings that R writes. NaN is null. */
export function jsonCell(cell: TableCell): string {
  if (cell === Infinity) return '"Inf"';
  return cell === -Infinity ? '"-Inf"' : JSON.stringify(cell);
}

/** A list with an object for each row, one to a line. */
export function* jsonChunks(parts: TableParts): Generator<string, void> {
  let text = '[';
  let rows = 0;
  for (const columns of parts) {
    const keys = columns.map(({ name }) => `${JSON.stringify(name)}:`);
    for (let row = 0; row < columns[0].values.length; row++) {
      const members = columns.map(({ values }, at) => keys[at] + jsonCell(values[row]));
      text += `${rows++ === 0 ? '' : ','}\n{${members.join(',')}}`;
      if (text.length < CHUNK_LENGTH) continue;
      yield text;
      text = '';
    }
  }
  yield `${text}\n]\n`;
}
