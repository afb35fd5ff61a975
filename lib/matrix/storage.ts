// A typed array cannot be frozen, so a matrix stays immutable by never showing its own to users.
// Code inside the package reaches it here, without a copy, and must not write to it.
import { invalidOption } from '../errors.js';
import { sharedFloats } from '../parallel/shared-arrays.js';

const handedOver = new WeakSet<object>();
const stored = new WeakMap<object, Float64Array>();
const lengthsOfMatrices = new WeakMap<object, Float64Array>();

/** Promises that nothing will change `values` once a matrix has it, so that it is not copied. */
export function handOver(values: Float64Array): Float64Array {
  handedOver.add(values);
  return values;
}

/** Zeros to fill and then give to a matrix, which keeps them without a copy. */
export function allocateValues(length: number): Float64Array {
  return handOver(sharedFloats(length));
}

export function store(matrix: object, values: ArrayLike<number>): Float64Array {
  let own = values as Float64Array;
  if (!handedOver.has(values)) {
    const odd = Array.isArray(values) ? values.findIndex((value) => typeof value !== 'number') : -1;
    if (odd >= 0) {
      const shown = JSON.stringify(values[odd]);
      throw invalidOption(`A matrix holds numbers, but the value at index ${odd} is ${shown}.`);
    }
    own = allocateValues(values.length);
    own.set(values);
  }
  stored.set(matrix, own);
  return own;
}

/** A matrix's values, one sample after another. They are usually in shared memory. */
export function storedValues(matrix: { readonly geneIds: readonly string[] }): Float64Array {
  const values = stored.get(matrix);
  if (values) return values;
  throw invalidOption('Expected a CountMatrix or a GeneMatrix. Make one with its constructor.');
}

/** A view of one sample's values. */
export function sampleView(values: Float64Array, genes: number, sample: number): Float64Array {
  return values.subarray(sample * genes, (sample + 1) * genes);
}

export function storeLengths(matrix: object, lengths: ArrayLike<number>): void {
  lengthsOfMatrices.set(
    matrix,
    handedOver.has(lengths) ? (lengths as Float64Array) : new Float64Array(lengths),
  );
}

export function storedLengths(matrix: object): Float64Array | undefined {
  return lengthsOfMatrices.get(matrix);
}
