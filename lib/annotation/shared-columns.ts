import { annotationCalls } from './native.js';

export type Column = Uint8Array | Uint16Array | Uint32Array | Float64Array;
export interface ColumnType {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: SharedArrayBuffer, byteOffset: number, length: number): Column;
}

/**
 * Columns of these types and lengths in shared memory. Touching fresh memory takes longer than
 * filling it, so they are cut from one piece, which can have huge pages.
 */
export function sharedColumns(shapes: readonly (readonly [ColumnType, number])[]): Column[] {
  const offsets = [0];
  for (const [at, [{ BYTES_PER_ELEMENT }, length]] of shapes.entries()) {
    offsets.push(offsets[at] + Math.ceil((length * BYTES_PER_ELEMENT) / 8) * 8);
  }
  const buffer = new SharedArrayBuffer(offsets[shapes.length]);
  annotationCalls()?.preferHugePages(new Float64Array(buffer));
  return shapes.map(([Type, length], at) => new Type(buffer, offsets[at], length));
}
