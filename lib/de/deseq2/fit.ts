import { invalidOption } from '../../errors.js';
import { conditionColumns } from '../../math/conditioning.js';
import { type DenseMatrix, multiply, transpose } from '../../math/dense-matrix.js';
import { rowsWhere } from '../../math/subsets.js';
import { GeneMatrix } from '../../matrix/gene-matrix.js';
import { handOver, storedValues } from '../../matrix/storage.js';
import { checkConvergence } from '../convergence.js';
import { GeneFlag } from '../gene-tests.js';
import { type Deseq2Data, problemOf, tableOf } from './data.js';
import type { Deseq2Dispersions } from './dispersion/shrink.js';
import { fitGlms } from './glm-kernel.js';
import type { GeneTable } from './model/gene.js';
import type { Deseq2GlmOptions } from './options.js';
import { defaultCooksCutoff } from './outliers/cooks.js';
import { type Refit, refitWithoutOutliers } from './outliers/replacement.js';

/** For genes with a replaced count, all but `counts` and the distances are of the second fit. */
export interface Deseq2Fit extends Deseq2Data {
  readonly dispersions: Deseq2Dispersions;
  /** A row for each gene and a column for each of the design's, on the log2 scale. */
  readonly coefficients: DenseMatrix;
  /** @internal The same for the conditioned columns, with which the genes were fitted. */
  readonly conditionedCoefficients: Float64Array;
  readonly logLikelihood: Float64Array;
  /** The largest Cook's distance among the samples that can make the gene an outlier, or NaN. */
  readonly maxCooks: Float64Array;
  /** @internal 1 where the most distant count is too low to make an outlier. Only for two groups. */
  readonly isCooksExempt: Uint8Array;
  /** Of the genes with the flag Replaced, in order. */
  readonly replacedCounts?: GeneMatrix;
  /** Bits of {@link GeneFlag}. */
  readonly flags: Uint8Array;
}

/** DESeq2's NEWS, 1.21.9. */
const COUNTS_ABOVE_TO_EXEMPT = 3;

export function checkIsFit(fit: Deseq2Fit): void {
  if (!(fit as Partial<Deseq2Fit> | undefined)?.maxCooks) {
    throw invalidOption('The fit must come from fitDeseq2, awaited.');
  }
}

/** Whether a gene's only reads were outliers, and were replaced. Its fold change is 0. */
export function isEmptied(flags: number): boolean {
  return (flags & GeneFlag.AllZero) > 0 && (flags & GeneFlag.Replaced) > 0;
}

/** The counts that the coefficients were fitted to, in which outliers may have been replaced. */
export function fittedTable(fit: Deseq2Fit): GeneTable {
  if (!fit.replacedCounts) return tableOf(fit);
  let replaced = 0;
  const rowOfGene = Int32Array.from(fit.flags, (bits) =>
    bits & GeneFlag.Replaced ? replaced++ : -1,
  );
  return { ...tableOf(fit), replaced: { rowOfGene, counts: storedValues(fit.replacedCounts) } };
}

/** A copy of `whole`, which has one or more columns of `genes` values, with these rows changed. */
function withRows<Values extends Float64Array | Uint8Array>(
  whole: Values,
  rows: Int32Array,
  part: Values,
): Values {
  const merged = whole.slice() as Values;
  const columns = part.length / rows.length;
  const genes = whole.length / columns;
  for (let at = 0; at < part.length; at++) {
    merged[Math.floor(at / rows.length) * genes + rows[at % rows.length]] = part[at];
  }
  return merged;
}

type ConditionedFit = Omit<Deseq2Fit, 'coefficients'>;

function mergeRefit(fit: ConditionedFit, rows: Int32Array, refit: Refit): ConditionedFit {
  const { dispersions: first, design } = fit;
  const { dispersions: second, fits } = refit;
  const message = `Outlying counts were replaced by the trimmed mean in ${rows.length} of ${fit.geneIds.length} genes, which were fitted again.`;
  return {
    ...fit,
    baseMean: withRows(fit.baseMean, rows, refit.baseMean),
    dispersions: {
      ...first,
      geneWise: withRows(first.geneWise, rows, second.geneWise),
      trend: withRows(first.trend, rows, second.trend),
      final: withRows(first.final, rows, second.final),
      isOutlier: withRows(first.isOutlier, rows, second.isOutlier),
    },
    conditionedCoefficients: withRows(fit.conditionedCoefficients, rows, fits.coefficients),
    logLikelihood: withRows(fit.logLikelihood, rows, fits.logLikelihood),
    flags: withRows(
      fit.flags,
      rows,
      fits.flags.map((flags) => flags | GeneFlag.Replaced),
    ),
    replacedCounts: new GeneMatrix({
      geneIds: Array.from(rows, (gene) => fit.geneIds[gene]),
      sampleNames: design.sampleNames,
      values: handOver(refit.counts),
    }),
    warnings: [...fit.warnings, { code: 'OUTLIERS_REPLACED', level: 'notice', message }],
  };
}

export async function fitModels(
  data: Deseq2Data,
  dispersions: Deseq2Dispersions,
  options: Deseq2GlmOptions,
): Promise<Deseq2Fit> {
  const { table, layout } = problemOf(data);
  const { minReplicatesForReplace: replaceableFrom = 7 } = options;
  const cutoff = defaultCooksCutoff(data.design);
  const problem = { table, layout, dispersions: dispersions.final, replaceableFrom, cutoff };
  const fits = await fitGlms('Fitting genes', problem, options);
  const rows = rowsWhere(table.rows.length, (gene) => fits.cooksReplaceable[gene] > cutoff);
  const largest = fits.cooksKept.map((kept, gene) =>
    rows.length > 0 ? kept : Math.max(kept, fits.cooksReplaceable[gene]),
  );
  const { variables } = data.design;
  const isTwoGroups =
    variables.length === 1 && variables[0].kind === 'factor' && variables[0].levels.length === 2;
  const first: ConditionedFit = {
    ...data,
    dispersions,
    conditionedCoefficients: fits.coefficients,
    logLikelihood: fits.logLikelihood,
    maxCooks: largest.map((distance) => (distance < 0 ? NaN : distance)),
    isCooksExempt: fits.countsAboveWorst.map((above) =>
      Number(isTwoGroups && above >= COUNTS_ABOVE_TO_EXEMPT),
    ),
    flags: fits.flags,
    warnings: [...data.warnings, ...dispersions.warnings],
  };
  const fit =
    rows.length === 0
      ? first
      : mergeRefit(first, rows, await refitWithoutOutliers(problem, rows, dispersions, options));
  // Each test warns of the genes that failed, so only the refusal matters here.
  checkConvergence(fit.geneIds, fit.flags);
  const { transform } = conditionColumns(data.design.modelMatrix);
  const fitted = { rows: table.stride, columns: layout.columns, data: fit.conditionedCoefficients };
  return { ...fit, coefficients: multiply(fitted, transpose(transform)) };
}
