// Warns when much of what the design leaves unexplained lies along one direction among the samples.
import { withBlocksFixed } from '../../design/blocks.js';
import type { Design, SampleTable } from '../../design/design.js';
import { factorsIn } from '../../design/level-means.js';
import type { Warning } from '../../errors.js';
import { positionsByKey } from '../../lists-by-key.js';
import { independentColumns } from '../../math/conditioning.js';
import {
  addMultiple,
  columnsOf,
  type DenseMatrix,
  matrixOfColumns,
} from '../../math/dense-matrix.js';
import { leadingEigen, timesGram } from '../../math/leading-eigen.js';
import { ascendingOrder } from '../../math/order-statistics.js';
import { lengthFrom } from '../../math/qr.js';
import { rowsWhere } from '../../math/subsets.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import { geneSource } from '../../model/gene-reader.js';
import { percent, quoted } from '../../wording.js';
import type { Plan } from '../plan.js';
import { logRows, mapRows, residualizer } from './log-rows.js';

/** Genes with this mean count vary by more than counting noise. */
const LEAST_MEAN = 20;
const FEWEST_GENES = 200;
const MOST_GENES = 1000;
const FEWEST_DF = 3;
/** The direction must have this share of the variance beyond what chance gives to the strongest. */
const STRONG = 0.1;
/** A sample or a column of the sheet is named if it accounts for this share of the direction. */
const ACCOUNTS_FOR = 0.8;

type Model = Pick<Plan, 'design' | 'settings'>;

interface Direction {
  /** Of unit length, with a value for each sample. */
  readonly scores: Float64Array;
  readonly share: number;
}

/** Every gene has the same say, and the samples' depths have none. */
async function strongestDirection(
  matrix: CountMatrix,
  genes: Int32Array,
  model: DenseMatrix,
  signal: AbortSignal | undefined,
): Promise<Direction> {
  const rows = await logRows(geneSource(matrix, { rows: genes }), signal);
  const { values, samples: size } = rows;
  const depths = new Float64Array(size);
  await mapRows(rows, (row) => {
    addMultiple(depths, row, 1 / genes.length);
    return 0;
  });
  const residualize = residualizer(model);
  const scales = await mapRows(rows, (row) => {
    addMultiple(row, depths, -1);
    return 1 / Math.sqrt(residualize(row) + 1e-12);
  });
  const options = { size, count: 1, tolerance: 1e-4, signal };
  const leading = await leadingEigen(timesGram(values, size, scales), options);
  return { scores: leading.vectors[0], share: leading.values[0] / genes.length };
}

/** The share of the direction that these columns would explain, beyond what so many do by chance. */
function shareExplained(
  { scores }: Direction,
  model: DenseMatrix,
  columns: readonly ArrayLike<number>[],
): number {
  const { rows } = model;
  const wider = independentColumns(matrixOfColumns(rows, [...columnsOf(model), ...columns]));
  const left = residualizer(wider)(scores.slice()) / lengthFrom(scores) ** 2;
  return rows - wider.columns < 2
    ? 0
    : 1 - (left * (rows - model.columns)) / (rows - wider.columns);
}

/** The columns that a column of the sheet would add to the design: a slope, or a few groups. */
function effectOf(cells: SampleTable['samples'][string]): number[][] {
  const groups = [...positionsByKey(cells).keys()];
  if (groups.length <= Math.min(12, cells.length / 2)) {
    return groups.map((group) => cells.map((cell) => Number(cell === group)));
  }
  return cells.every((cell) => typeof cell === 'number') ? [[...cells]] : [];
}

function interactionsOf(design: Design): { name: string; cells: string[] }[] {
  return factorsIn(design).flatMap((one, at, factors) =>
    factors.slice(at + 1).map((other) => ({
      name: `the interaction ${one.name}:${other.name}`,
      cells: one.levelOfSample.map((level, sample) => `${level} ${other.levelOfSample[sample]}`),
    })),
  );
}

function adviceFor(
  { samples, sampleNames }: SampleTable,
  direction: Direction,
  model: DenseMatrix,
  { design, settings }: Model,
): string | undefined {
  const explains = (columns: readonly ArrayLike<number>[]): number =>
    shareExplained(direction, model, columns);
  const order = Array.from(ascendingOrder(direction.scores), (at) => sampleNames[at]);
  const furthest = order[order.length - 1];
  if (explains([sampleNames.map((name) => Number(name === furthest))]) > ACCOUNTS_FOR) {
    return settings.sampleWeights
      ? undefined
      : `It sets '${furthest}' apart from its replicates. Check that sample, or let it count for less with --sample-weights.`;
  }
  const best = [
    ...Object.entries(samples).map(([name, cells]) => ({ name: `the column '${name}'`, cells })),
    ...interactionsOf(design),
  ]
    .map(({ name, cells }) => ({ name, share: explains(effectOf(cells)) }))
    .sort((a, b) => b.share - a.share)
    .at(0);
  if (best && best.share > ACCOUNTS_FOR) return `It follows ${best.name}. Add that to the design.`;
  const shown = Math.min(3, Math.floor(order.length / 3));
  return (
    `It sets ${quoted(order.slice(0, shown))} against ${quoted(order.slice(-shown))}, as a batch ` +
    'would. Add its cause to the design if you know it, or give --surrogates auto.'
  );
}

export async function hiddenStructureWarnings(
  matrix: CountMatrix,
  plan: Model,
  baseMean: Float64Array,
  signal: AbortSignal | undefined,
): Promise<Warning[]> {
  const { design, settings } = plan;
  if (settings.surrogates !== undefined) return [];
  const model = withBlocksFixed(design.modelMatrix, design.block);
  const df = model.rows - model.columns;
  const expressed = rowsWhere(baseMean.length, (gene) => baseMean[gene] >= LEAST_MEAN);
  if (df < FEWEST_DF || expressed.length < FEWEST_GENES) return [];
  const stride = Math.ceil(expressed.length / MOST_GENES);
  const genes = expressed.filter((_, at) => at % stride === 0);
  const direction = await strongestDirection(matrix, genes, model, signal);
  // The edge of the Marchenko-Pastur law.
  const byChance = (df ** -0.5 + genes.length ** -0.5) ** 2;
  const advice = direction.share > byChance + STRONG && adviceFor(matrix, direction, model, plan);
  if (!advice) return [];
  const message =
    `One pattern among the samples makes up ${percent(direction.share)} of the variation that the ` +
    `design leaves unexplained, where chance would give ${percent(byChance)}. ${advice}`;
  return [{ code: 'HIDDEN_STRUCTURE', level: 'warning', message }];
}
