// Rows of one subject, or lanes of one library, are more alike than replicates are. A comparison
// between subjects that takes them for replicates has far too small p-values.
import { invalidOption } from '../errors.js';
import { QrDecomposition } from '../math/qr.js';
import { groupByName } from '../matrix/name-lists.js';
import { quoteShellWords } from '../shell-words.js';
import { counted, quoted } from '../wording.js';
import { looksMissing } from './column-checks.js';
import type { Design, Factor, SampleTable, Subjects } from './design.js';
import { namesSubjects } from './headings.js';
import { variablesIn } from './level-means.js';
import { backticked } from './r-names.js';

/** As sequencers name the lanes of one library: `ctl1_S1_L001`. */
const LANE = /[_.-](L00\d|lane[_-]?\d)(?![a-z\d])/i;
/** Up to this, the true variance of an estimate is near enough to the one that the test assumes. */
const HARMLESS_INFLATION = 1.1;

export function betweenSubjectsRemedy(column: string): string {
  const word = quoteShellWords([column]);
  return (
    `To compare subjects, make them blocks with --block ${word}, which voom fits. If a subject's rows ` +
    `are only lanes or aliquots, add them up with --collapse-by ${word}.`
  );
}

/** The columns that name subjects and repeat, unless they are `accountedFor` or are the block again. */
export function findSubjects(
  { samples }: SampleTable,
  accountedFor: ReadonlySet<string>,
  block: Factor | undefined,
): Subjects[] {
  return Object.entries(samples).flatMap(([column, cells]) => {
    if (accountedFor.has(column) || !namesSubjects(column)) return [];
    const labels = Array.from(cells, (cell, row) => {
      const label = String(cell ?? '').trim();
      // A row whose subject is not known is a subject of its own.
      return label === '' || looksMissing(label) ? `\0${row}` : label.replace(LANE, '');
    });
    const { names, groupOf } = groupByName(labels);
    const ofSample = Array.from(groupOf);
    const isBlock = block?.levelOfSample.every(
      (level, row, levels) => levels.indexOf(level) === ofSample.indexOf(ofSample[row]),
    );
    return names.length < labels.length && !isBlock ? { column, names, ofSample } : [];
  });
}

/** Whether no subject's rows differ in any variable that the contrast is about. */
function isNested(design: Design, { ofSample }: Subjects, weights: readonly number[]): boolean {
  const variables = variablesIn(design, weights);
  const isOneEach = (values: readonly number[]): boolean =>
    values.every((value, row) => value === values[ofSample.indexOf(ofSample[row])]);
  return (
    variables.length > 0 &&
    variables.every((each) => isOneEach(each.kind === 'factor' ? each.levelOfSample : each.values))
  );
}

/**
 * If each subject had an effect of its own, by what factor would the test underrate the variance of
 * the contrast? It is 0 for a comparison within subjects, and 3 for one between subjects of three rows.
 */
function inflation(
  design: Design,
  { names, ofSample }: Subjects,
  weights: readonly number[],
): number {
  const { rows, columns } = design.modelMatrix;
  const qr = new QrDecomposition(design.modelMatrix);
  const estimateFrom = (response: ArrayLike<number>): number =>
    qr.solve(response).reduce((sum, coefficient, at) => sum + coefficient * weights[at], 0);
  let [ofRows, ofSubjects, inResiduals] = [0, 0, 0];
  for (const row of ofSample.keys()) {
    ofRows += estimateFrom(new Float64Array(rows).fill(1, row, row + 1)) ** 2;
  }
  for (const subject of names.keys()) {
    const effect = ofSample.map((own) => Number(own === subject));
    ofSubjects += estimateFrom(effect) ** 2;
    inResiduals += qr.residuals(effect).reduce((sum, residual) => sum + residual ** 2, 0);
  }
  // The small term keeps 0 / 0 at 0, where the design fits the subjects under another name.
  return ofSubjects / ofRows / (inResiduals / Math.max(1, rows - columns) + 1e-9);
}

/** Refuses a contrast that would take the rows of one subject for replicates. */
export function checkIndependent(design: Design, weights: readonly number[]): void {
  const subjects = design.unusedSubjects?.find(
    (each) =>
      isNested(design, each, weights) || inflation(design, each, weights) > HARMLESS_INFLATION,
  );
  if (!subjects) return;
  const { column, names, ofSample } = subjects;
  const repeated = ofSample.find((subject, row) => ofSample.indexOf(subject) < row) ?? 0;
  const rows = design.sampleNames.filter((_, row) => ofSample[row] === repeated);
  throw invalidOption(
    `The ${ofSample.length} samples are not independent: the column '${column}' has only ` +
      `${counted(names.length, 'subject')}, and '${names[repeated]}' is that of ${quoted(rows, 3)}. ` +
      `The design '${design.formula}' would take such rows for replicates, and call genes that do not change. ` +
      `${betweenSubjectsRemedy(column)} To test what varies within a subject, put ${backticked(column)} in the design. ` +
      `If the rows are independent after all, give --independent ${quoteShellWords([column])} (independent).`,
  );
}
