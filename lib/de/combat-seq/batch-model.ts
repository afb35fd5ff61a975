// The batches, and the variables whose effects are to be kept.
import { checkDesignFits } from '../../design/checks.js';
import type { Design } from '../../design/design.js';
import { type FactorContext, labelsAsLevels } from '../../design/factors.js';
import { invalidOption } from '../../errors.js';
import { positionsByKey } from '../../lists-by-key.js';
import { conditionColumns } from '../../math/conditioning.js';
import { type DenseMatrix, denseMatrix, selectColumns } from '../../math/dense-matrix.js';
import { QrDecomposition } from '../../math/qr.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import type { GroupLabels } from '../../normalize/groups.js';
import { named } from '../../wording.js';

/** The name of a column of the matrix's `samples`, or a label for each sample. */
export type SampleLabels = string | GroupLabels;

export interface Batch {
  readonly name: string;
  readonly samples: Int32Array;
}

export interface BatchModel {
  readonly batches: readonly Batch[];
  /** An intercept, then the variables to keep. */
  readonly kept: DenseMatrix;
  /** An indicator of each batch, then the variables to keep. */
  readonly whole: DenseMatrix;
}

function labelsOf(
  { samples, sampleNames }: CountMatrix,
  option: string,
  given: SampleLabels,
): GroupLabels {
  if (typeof given === 'string' && !Object.hasOwn(samples, given)) {
    const columns = Object.keys(samples);
    throw invalidOption(
      `${option} names the column '${given}', but the samples have ` +
        `${columns.length > 0 ? `only these: ${columns.join(', ')}` : 'no columns'}.`,
    );
  }
  const labels = typeof given === 'string' ? samples[given] : given;
  if (!Array.isArray(labels) || labels.length !== sampleNames.length) {
    throw invalidOption(
      `${option} must name a column of the samples, or list a label for each of the ` +
        `${sampleNames.length} samples.`,
    );
  }
  return labels as GroupLabels;
}

function partition(
  matrix: CountMatrix,
  option: string,
  given: SampleLabels,
  context: FactorContext,
): Batch[] {
  const cells = labelsOf(matrix, option, given).map((label, sample) => {
    if (label !== null && (typeof label === 'string' ? label !== '' : Number.isFinite(label)))
      return label;
    throw invalidOption(`Sample '${matrix.sampleNames[sample]}' has no ${option}. Give it one.`);
  });
  const name = typeof given === 'string' ? given : option;
  const members = positionsByKey(labelsAsLevels(name, cells, context).labels);
  return Array.from(members, ([name, samples]) => ({ name, samples: Int32Array.from(samples) }));
}

function indicators(parts: readonly Batch[], samples: number): DenseMatrix {
  return denseMatrix(samples, parts.length, (row, at) => Number(parts[at].samples.includes(row)));
}

/** The columns of both, less those that depend on earlier ones. */
function joinColumns(left: DenseMatrix, right: DenseMatrix): DenseMatrix {
  const joined = denseMatrix(left.rows, left.columns + right.columns);
  joined.data.set(left.data);
  joined.data.set(right.data, left.data.length);
  return selectColumns(joined, new QrDecomposition(conditionColumns(joined).matrix).independent);
}

function checkBatches({ sampleNames }: CountMatrix, batches: readonly Batch[]): void {
  if (batches.length === 1) {
    throw invalidOption(
      `Every sample is in batch '${batches[0].name}', so there is no batch effect to remove.`,
    );
  }
  const single = batches.find(({ samples }) => samples.length === 1);
  if (!single) return;
  const sample = named('sample', [sampleNames[single.samples[0]]]);
  throw invalidOption(
    `Batch '${single.name}' has only ${sample}, and ComBat-seq needs two to estimate a batch's ` +
      'dispersion. Leave the sample out, or merge the batch with a similar one.',
  );
}

export function createBatchModel(
  matrix: CountMatrix,
  { batch, groups: group, design }: { batch: SampleLabels; groups?: SampleLabels; design?: Design },
  context: FactorContext,
): BatchModel {
  if (group !== undefined && design) throw invalidOption('Give a design or groups, not both.');
  if (design !== undefined) checkDesignFits(design, matrix);
  const samples = matrix.sampleNames.length;
  const batches = partition(matrix, 'batch', batch, context);
  checkBatches(matrix, batches);
  const groups = group === undefined ? [] : partition(matrix, 'group', group, context);
  const intercept = denseMatrix(samples, 1, () => 1);
  const kept = joinColumns(intercept, design?.modelMatrix ?? indicators(groups, samples));
  const whole = joinColumns(indicators(batches, samples), kept);
  if (whole.columns === batches.length + kept.columns - 1) return { batches, kept, whole };
  throw invalidOption(
    `The batches are confounded with ${design ? `the design '${design.formula}'` : 'the groups'}: ` +
      'some difference between batches is also a difference to be kept, so it cannot be removed. ' +
      (design ? 'Leave the batch, and any variable that follows it, out of the design. ' : '') +
      'If each condition was processed in batches of its own, no adjustment can separate the two.',
  );
}
