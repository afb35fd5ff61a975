// Turns a fit, contrasts and options into a kernel with its input, or refuses the combination.
import type { Contrast } from '../../design/design.js';
import { invalidOption } from '../../errors.js';
import { conditionUnlessModerate } from '../../math/conditioning.js';
import { denseMatrix } from '../../math/dense-matrix.js';
import { contrastOfCells } from '../../model/contrasts.js';
import { withSamples } from '../../model/gene-reader.js';
import { nullModelMatrix, unitShift } from '../../model/hypothesis.js';
import { createLayout, samplesOfCell } from '../../model/layout.js';
import { runKernel } from '../../parallel/run-kernel.js';
import { devianceTestKernel } from './deviance-test.js';
import { dispersionsOf, sourceOf } from './dispersions.js';
import { exactTestKernel } from './exact-test.js';
import type { EdgerTestOptions } from './options.js';
import type { QuasiScale, TestInput, TestKernel, TestOutput } from './test-kernel.js';
import { thresholdTestKernel } from './threshold-test.js';
import type { EdgerCounts, EdgerQuasiFit, EdgerVariances } from './types.js';

const PRIOR_COUNT = 0.125;
/** A threshold that moves a log mean by more than this is far beyond any count. */
const LONGEST_SHIFT = 50;

export type TestPlan = (output: TestOutput) => Promise<TestOutput>;

function planOf<Input>(
  kernel: TestKernel<Input>,
  input: TestInput & Input,
  options: EdgerTestOptions,
): TestPlan {
  const items = input.source.rows.length;
  return (output) => runKernel(kernel, { stage: 'Tests', items, input, output }, options);
}

function variancesOf(fit: EdgerCounts): EdgerVariances {
  const { variances } = fit as Partial<EdgerQuasiFit>;
  if (variances?.posterior.length === fit.keptGenes.length) return variances;
  throw invalidOption('The F-test needs the result of fitEdger or fitEdgerQuasiLikelihood.');
}

function dispersionsFor(fit: EdgerCounts, test: EdgerTestOptions['test']): Float64Array {
  if (test !== 'ql') return dispersionsOf(fit, 'tagwise');
  const { dispersion } = variancesOf(fit);
  if (dispersion === undefined) return dispersionsOf(fit, 'trended');
  return new Float64Array(fit.keptGenes.length).fill(dispersion);
}

function quasiScaleOf(fit: EdgerCounts): QuasiScale {
  const variances = variancesOf(fit);
  // As observed in edgeR, the prior cannot hold more degrees of freedom than all genes together.
  const { rows, columns } = fit.design.modelMatrix;
  const most = fit.keptGenes.length * (rows - columns);
  const df = variances.priorDf.map((prior, gene) =>
    Math.min(most, prior + variances.residualDf[gene]),
  );
  return {
    variances: variances.posterior,
    df,
    hasPoissonBound: variances.dispersion === undefined,
  };
}

/** The samples of the two groups that the contrast compares: first those that it counts as up. */
function comparedGroups({ design }: EdgerCounts, input: TestInput): Int32Array[] {
  if (design.variables.length !== 1 || design.variables[0].kind !== 'factor') {
    throw invalidOption(
      `The exact test needs a design of one factor, not '${design.formula}'. ` +
        'Use the quasi-likelihood or the likelihood-ratio test.',
    );
  }
  const weights = input.contrasts[0];
  const cells = [1, -1].map((sign) => weights.findIndex((each) => Math.abs(each - sign) < 1e-9));
  const involved = weights.filter((weight) => Math.abs(weight) > 1e-9).length;
  if (input.contrasts.length > 1 || involved !== 2 || cells.includes(-1)) {
    throw invalidOption(
      `The exact test compares one level of '${design.variables[0].name}' with one other. ` +
        'For any other contrast, use the quasi-likelihood or the likelihood-ratio test.',
    );
  }
  return cells.map((cell) => samplesOfCell(input.layout, cell));
}

function exactInput(fit: EdgerCounts, input: TestInput): TestInput {
  if (fit.weights) {
    throw invalidOption(
      'The exact test has no use for weights. Use the quasi-likelihood or the likelihood-ratio test.',
    );
  }
  const [up, down] = comparedGroups(fit, input);
  const source = withSamples(input.source, Int32Array.from([...up, ...down]));
  const layout = createLayout(
    denseMatrix(source.columns.length, 2, (row, group) => Number(group === +(row >= up.length))),
  );
  const contrasts = [Float64Array.of(1, -1)];
  return { ...input, source, layout, foldChangeLayout: layout, contrasts };
}

function thresholdFactors(
  { design }: EdgerCounts,
  contrasts: readonly Contrast[],
  threshold: number,
): Float64Array {
  if (contrasts.length > 1) {
    throw invalidOption('A fold-change threshold applies to one contrast. Test them one by one.');
  }
  const shifts = unitShift(design.modelMatrix, contrasts[0].weights).map((x) => x * threshold);
  if (shifts.every((shift) => Math.abs(shift) < LONGEST_SHIFT)) return shifts.map(Math.exp);
  throw invalidOption(
    'The fold-change threshold is per unit of the contrast, and over these samples it adds up to ' +
      'an impossible change. Lower it, or give the covariate in larger units.',
  );
}

export function planTest(
  fit: EdgerCounts,
  contrasts: readonly Contrast[],
  options: EdgerTestOptions,
): TestPlan {
  const { test = 'ql', lfcThreshold = 0, priorCount = PRIOR_COUNT } = options;
  const { modelMatrix } = fit.design;
  const weights = contrasts.map((contrast) => contrast.weights);
  const layout = createLayout(modelMatrix);
  const input: TestInput = {
    source: sourceOf(fit),
    layout,
    foldChangeLayout: createLayout(modelMatrix, conditionUnlessModerate(modelMatrix)),
    dispersions: dispersionsFor(fit, test),
    contrasts: weights.map((each) => contrastOfCells(layout, each)),
    priorCount,
  };
  if (test === 'exact') {
    if (lfcThreshold === 0) return planOf(exactTestKernel, exactInput(fit, input), options);
    throw invalidOption(
      'The exact test has no fold-change threshold. ' +
        'Use the quasi-likelihood or the likelihood-ratio test.',
    );
  }
  const nested = {
    ...input,
    nullLayout: createLayout(nullModelMatrix(modelMatrix, weights)),
    quasi: test === 'ql' ? quasiScaleOf(fit) : undefined,
  };
  if (lfcThreshold === 0) return planOf(devianceTestKernel, nested, options);
  const threshold = lfcThreshold * Math.LN2;
  const factors = thresholdFactors(fit, contrasts, threshold);
  const isWorstCase = options.thresholdNull === 'worst-case';
  return planOf(thresholdTestKernel, { ...nested, threshold, factors, isWorstCase }, options);
}
