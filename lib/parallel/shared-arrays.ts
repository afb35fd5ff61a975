// Arrays that worker threads read and write in place. They start as zeros.

export function sharedFloats(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(length * Float64Array.BYTES_PER_ELEMENT));
}

/** An output of a kernel, which stays NaN for the items that it passes over. */
export function missingValues(length: number): Float64Array {
  return sharedFloats(length).fill(NaN);
}

export function sharedBytes(length: number): Uint8Array {
  return new Uint8Array(new SharedArrayBuffer(length));
}

export function sharedIntegers(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(length * Int32Array.BYTES_PER_ELEMENT));
}
