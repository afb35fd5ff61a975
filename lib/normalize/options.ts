// What the options of several normalizations have in common.
import { invalidOption } from '../errors.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { checkedOnUse, kindOf, numberThat } from '../option-kinds.js';

export const trimShare = numberThat('a number from 0 to less than 0.5', (x) => x >= 0 && x < 0.5);

function isKey(value: unknown): boolean {
  return typeof value === 'string' || Number.isInteger(value);
}

export const nameOrIndex = kindOf<string | number>('a name or an index', isKey);

export const geneList = kindOf<readonly (string | number)[]>(
  'a list of one or more gene IDs or row indices',
  (value) => Array.isArray(value) && value.length > 0 && value.every(isKey),
);

export const SIZES_OPTION = {
  /** The default is each sample's total count. For TMM, give the `effectiveSizes` of libraryFactors. */
  librarySizes: checkedOnUse<ArrayLike<number>>(),
};

/** The distinct rows of these genes in the matrix's order, or all rows. */
export function rowsOf(matrix: GeneMatrix, genes?: readonly (string | number)[]): Int32Array {
  if (genes) return Int32Array.from(new Set(genes.map((gene) => matrix.geneIndex(gene)))).sort();
  const rows = new Int32Array(matrix.geneIds.length);
  for (let row = 0; row < rows.length; row++) rows[row] = row;
  return rows;
}

/** A copy of an option that has a positive number for each sample. */
export function positivePerSample(
  matrix: GeneMatrix,
  name: string,
  values: ArrayLike<number>,
): Float64Array {
  const { sampleNames } = matrix;
  if ((values as ArrayLike<number> | null)?.length !== sampleNames.length) {
    throw invalidOption(`${name} must have a number for each of ${sampleNames.length} samples.`);
  }
  return Float64Array.from(sampleNames, (sample, at) => {
    if (Number.isFinite(values[at]) && values[at] > 0) return values[at];
    throw invalidOption(`${name} must be positive, but is ${values[at]} for sample '${sample}'.`);
  });
}

export function checkSameNames(
  what: string,
  kind: 'gene' | 'sample',
  names: readonly string[],
  expected: readonly string[],
): void {
  const at = expected.findIndex((name, index) => name !== names[index]);
  if (at < 0 && names.length === expected.length) return;
  const difference =
    names.length === expected.length
      ? `${kind} ${at + 1} is '${names[at]}', not '${expected[at]}'`
      : `there are ${names.length}, not ${expected.length}`;
  throw invalidOption(
    `The ${kind}s of ${what} must be those of the matrix, in the same order, but ${difference}.`,
  );
}
