import { annotationCalls } from './native.js';

export interface ColumnType<Column> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: SharedArrayBuffer): Column;
}

export function sharedColumn<Column extends ArrayBufferView>(
  Type: ColumnType<Column>,
  length: number,
): Column {
  const buffer = new SharedArrayBuffer(length * Type.BYTES_PER_ELEMENT);
  // With ordinary pages, touching fresh memory takes longer than filling it.
  annotationCalls()?.preferHugePages(new Uint8Array(buffer));
  return new Type(buffer);
}
