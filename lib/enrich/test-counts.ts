import type { ExpressionSource } from '../de/limma/expression-reader.js';
import { prepareVoom } from '../de/limma/fit-voom.js';
import { weighCounts } from '../de/limma/voom-transform.js';
import { checkContrast } from '../design/checks.js';
import type { Contrast, Design } from '../design/design.js';
import type { Warning } from '../errors.js';
import { conditionUnlessModerate, conditionWeights } from '../math/conditioning.js';
import type { DenseMatrix } from '../math/dense-matrix.js';
import { QrDecomposition } from '../math/qr.js';
import { placeAt } from '../math/subsets.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import { geneLengths } from '../matrix/gene-lengths.js';
import { baseMeans, GeneReader, geneSource } from '../model/gene-reader.js';
import { keptSource } from '../model/prepare-counts.js';
import { refuseCopies } from '../normalize/copied-samples.js';
import { librarySizes, withUnitProduct } from '../normalize/library-sizes.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { grouped } from '../wording.js';
import type { GeneSet, GeneSetCollection } from './gene-sets.js';
import { asCollection, matchSets } from './match-sets.js';
import { camera, estimatedInflation, presetInflation } from './methods/camera.js';
import { computeEffects, withContrastLast } from './methods/effects.js';
import { fry } from './methods/fry.js';
import { moderate, zScores } from './methods/moderated.js';
import { shrinkageFactors } from './methods/romer-shrinkage.js';
import { testByRotation } from './methods/rotations.js';
import {
  checkMethodOptions,
  COUNTS_OPTIONS,
  type GeneSetCountsOptions,
  type GeneSetMethod,
} from './options.js';
import {
  assembleTests,
  explainByStatistics,
  type GeneSetTests,
  type Verdict,
} from './set-tests.js';
import { standardizeWithin, type Strata, stratify } from './strata.js';
import { checkSizeLimits, restrictSets } from './universe.js';

const DEFAULT_ROTATIONS = 9999;

/** Of the last coefficient, as a multiple of the residual variance. */
function unscaledVariance(model: DenseMatrix): number {
  const { data } = new QrDecomposition(model).upperTriangle();
  return 1 / data[data.length - 1] ** 2;
}

async function runMethod(
  source: ExpressionSource,
  model: DenseMatrix,
  sets: readonly Int32Array[],
  strata: Strata | undefined,
  options: GeneSetCountsOptions,
): Promise<{ z: Float64Array; verdicts: Verdict[] }> {
  const { method = 'camera', correlation, rotations = DEFAULT_ROTATIONS, seed = 1 } = options;
  // limma's romer is observed to ignore voom's weights, though not the samples'.
  const input = { source: method === 'romer' ? { ...source, trend: undefined } : source, model };
  const needsResiduals = method !== 'camera' || correlation === 'estimate';
  const effects = moderate(await computeEffects(input, needsResiduals, options));
  const z = zScores(effects);
  if (method === 'fry') return { z, verdicts: await fry(effects, sets, options.signal) };
  if (method === 'camera' && strata) {
    const inflation =
      correlation === 'estimate' ? estimatedInflation(effects) : presetInflation(correlation);
    const compared = standardizeWithin(strata, z);
    return { z, verdicts: await camera(compared, sets, inflation, options.signal) };
  }
  const shrinkage =
    method === 'romer' && options.shrunk
      ? await shrinkageFactors(effects, unscaledVariance(model), options.signal)
      : undefined;
  const test = { effects, strata: strata?.members, shrinkage, rotations, seed };
  return { z, verdicts: await testByRotation(test, sets, options) };
}

async function strataOf(
  matrix: CountMatrix,
  rows: Int32Array,
  { bias, signal }: GeneSetCountsOptions,
): Promise<Strata> {
  const sizes = withUnitProduct(librarySizes(matrix));
  const expression = await baseMeans(new GeneReader(geneSource(matrix, { sizes })), signal);
  return stratify(rows, { expression, length: geneLengths(matrix) }, bias);
}

/** Most users of gene sets expect a comparison with other genes, which fry and roast do not make. */
function questionNotice(method: GeneSetMethod): Warning {
  const message =
    `${method} asks whether a set changes at all, not whether it changes more than other genes. ` +
    'Where many genes change, so do most sets. camera and romer compare a set with other genes.';
  return { code: 'SETS_TESTED_ALONE', level: 'notice', message };
}

/** With many sets, the least possible p-value may be unable to survive adjustment. */
function resolutionWarnings(
  verdicts: readonly Verdict[],
  { method, rotations = DEFAULT_ROTATIONS }: GeneSetCountsOptions,
): Warning[] {
  if (method !== 'roast' && method !== 'romer') return [];
  const least = 1 / (rotations + 1);
  const atLeast = verdicts.filter(({ pvalue }) => pvalue === least).length;
  if (atLeast === 0 || (least * verdicts.length) / atLeast < 0.05) return [];
  const message =
    `${grouped(atLeast)} of ${grouped(verdicts.length)} sets have the least p-value that ` +
    `${grouped(rotations)} rotations allow, which limits their padj. Raise --rotations.`;
  return [{ code: 'TOO_FEW_ROTATIONS', level: 'warning', message }];
}

/**
 * Tests gene sets for a contrast, as limma's camera, fry, mroast or romer after filterByExpr, TMM
 * and voom. camera and romer ask whether a set changes more than other genes, and fry and roast
 * whether it changes at all.
 */
export async function testGeneSetsOnCounts(
  matrix: CountMatrix,
  design: Design,
  contrast: Contrast,
  sets: GeneSetCollection | readonly GeneSet[],
  options: GeneSetCountsOptions = {},
): Promise<GeneSetTests> {
  options = checkDeclaredOptions(options, COUNTS_OPTIONS);
  const { method = 'camera' } = options;
  checkMethodOptions(method, options);
  checkSizeLimits(options);
  checkContrast(design, contrast);
  const collection = asCollection(sets);
  const prepared = await prepareVoom(matrix, design, options);
  refuseCopies(matrix);
  const { geneIds, genes } = matrix;
  const names = { geneIds, symbols: 'gene_name' in genes ? genes.gene_name : undefined };
  const rows = prepared.keptGenes;
  const matched = await matchSets(collection, names, options);
  const universe = restrictSets(matched, { rows, genes: geneIds.length, method }, options);

  const weighed = await weighCounts(keptSource(prepared), design, options);
  const basis = conditionUnlessModerate(design.modelMatrix);
  const model = withContrastLast(basis.matrix, [...conditionWeights(basis, contrast.weights)]);
  const isCompetitive = method === 'camera' || method === 'romer';
  const strata = isCompetitive ? await strataOf(matrix, rows, options) : undefined;
  const { z, verdicts } = await runMethod(
    weighed.source,
    model,
    universe.positions,
    strata,
    options,
  );
  const statistics = placeAt(z, rows, new Float64Array(geneIds.length).fill(NaN));
  const warnings = [
    ...prepared.warnings,
    ...weighed.warnings,
    ...(isCompetitive ? [] : [questionNotice(method)]),
    ...resolutionWarnings(verdicts, options),
  ];
  const explain = explainByStatistics(z, rows);
  const bias = strata?.bias;
  return assembleTests(
    universe,
    { method, comparison: contrast.name, ...names, statistics, bias, verdicts, explain, warnings },
    options.signal,
  );
}
