import { invalidOption, type Warning } from '../../errors.js';
import { ENCODING_OPTION } from '../../io/text-encoding.js';
import { CountMatrix } from '../../matrix/count-matrix.js';
import { GeneMatrix, labelsOf } from '../../matrix/gene-matrix.js';
import { selectGenes } from '../../matrix/select.js';
import { storedValues } from '../../matrix/storage.js';
import { findControlGenes } from '../../normalize/control-genes.js';
import { checkFilters, GENE_FILTERS, passFilters } from '../../normalize/gene-filters.js';
import { countsOf, librarySizes } from '../../normalize/library-sizes.js';
import { refuseIdle } from '../../option-checks.js';
import { type OptionsOf, without } from '../../option-kinds.js';
import { COMPUTE_OPTIONS } from '../../parallel/run-kernel.js';
import { checkCommandOptions, type FlagNames } from '../flag-names.js';
import { designOf, FORMULA_OPTIONS } from '../inputs/samples.js';
import { METHODS } from './methods.js';
import { METHOD_OPTIONS, type NormalizeMethod } from './options.js';

export const NORMALIZE_OPTIONS = {
  ...METHOD_OPTIONS,
  ...GENE_FILTERS,
  ...without(FORMULA_OPTIONS, ['block']),
  ...ENCODING_OPTION,
};
const OPTIONS = { ...NORMALIZE_OPTIONS, ...COMPUTE_OPTIONS };

export interface NormalizeOptions extends OptionsOf<typeof OPTIONS>, Pick<FlagNames, 'reference'> {
  readonly method: NormalizeMethod;
}

export interface NormalizeResult {
  /** Of the genes that passed the filters. After `combat-seq` it is a CountMatrix. */
  readonly matrix: GeneMatrix;
  /** The columns of `--write-factors`, each with a value for every sample. */
  readonly factors: Readonly<Record<string, Float64Array>>;
  readonly warnings: readonly Warning[];
}

/** Refuses options that do not go together, and gives the method. It needs no counts. */
export function chooseMethod(options: OptionsOf<typeof NORMALIZE_OPTIONS>): NormalizeMethod {
  const { method } = options;
  if (!method) throw invalidOption(`Give --method: ${METHOD_OPTIONS.method.kind.expected}.`);
  refuseIdle(options, METHOD_OPTIONS, method);
  if (options.priorCount !== undefined && !options.log && method !== 'logcpm') {
    throw invalidOption('--prior-count needs --log or --method logcpm.');
  }
  checkFilters(options);
  return method;
}

/** Without a design, filterByExpr drops the genes that only one of several groups expresses. */
const FILTER_WITHOUT_GROUPS: Warning = {
  code: 'FILTER_WITHOUT_GROUPS',
  level: 'warning',
  message:
    '--filter-by-expression took all samples as one group, and so drops genes that only some ' +
    'groups express. Give --samples and --design to keep them.',
};

function withoutAverageLengths(matrix: CountMatrix): CountMatrix {
  const { doubt } = matrix;
  return new CountMatrix({ ...labelsOf(matrix), counts: storedValues(matrix), doubt });
}

/** Unless the values are still counts, lengths have done their work, and a column of them would be mistaken for a sample. */
function withoutLengths(matrix: GeneMatrix): GeneMatrix {
  if (matrix instanceof CountMatrix) return matrix;
  return new GeneMatrix({ ...labelsOf(matrix), lengths: undefined, values: storedValues(matrix) });
}

/** Filters and normalizes counts by any method of `tallyseq normalize`, with its flags as options. */
export async function normalize(
  counts: CountMatrix,
  options: NormalizeOptions,
): Promise<NormalizeResult> {
  options = checkCommandOptions(options, OPTIONS);
  const method = METHODS[chooseMethod(options)];
  countsOf(counts);
  const design = designOf(counts, options);
  const kept = passFilters(counts, options, design);
  const filtered = kept ? selectGenes(counts, kept) : counts;
  const matrix = options.ignoreAverageLengths ? withoutAverageLengths(filtered) : filtered;
  const controls = options.controlGenes
    ? await findControlGenes(matrix, options.controlGenes, options)
    : undefined;
  const result = await method.run({ ...options, matrix, design, controlGenes: controls?.rows });
  return {
    matrix: withoutLengths(result.values),
    factors: {
      library_size: result.factors?.library_size ?? librarySizes(matrix),
      ...result.factors,
    },
    warnings: [
      ...(options.filterByExpression && !design ? [FILTER_WITHOUT_GROUPS] : []),
      ...[design, controls, result].flatMap((source) => source?.warnings ?? []),
    ],
  };
}
