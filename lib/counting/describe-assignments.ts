import { alignedTable, grouped, percent } from '../wording.js';
import type { SampleSummary, Status } from './result.js';
import { STRAND_NAMES } from './strandedness.js';

const HEADING = ['Sample', 'Counted', 'Strand', 'Total', 'Assigned', 'Share'];
const OF_MOLECULES = ['Molecules', 'Reads per molecule'];
const RIGHT_ALIGNED = ['Total', 'Assigned', 'Share', ...OF_MOLECULES];

function mainLoss({ statuses, total }: SampleSummary): string {
  const [status, count] = (Object.entries(statuses) as [Status, number][])
    .filter(([name]) => name !== 'Assigned')
    .reduce((largest, entry) => (entry[1] > largest[1] ? entry : largest));
  return count === 0 ? '' : `${status.replace('Unassigned_', '')} ${percent(count / total)}`;
}

function moleculeCells({ molecules = 0, readsPerMolecule = NaN }: SampleSummary): string[] {
  return [grouped(molecules), molecules > 0 ? readsPerMolecule.toFixed(2) : 'n/a'];
}

/** The lines of a table for people, with a row for each sample. */
export function describeAssignments(summary: readonly SampleSummary[]): string[] {
  const hasMolecules = summary.some(({ molecules }) => molecules !== undefined);
  const rows = summary.map((sample) => [
    sample.sample,
    sample.unit,
    STRAND_NAMES[sample.strand],
    grouped(sample.total),
    grouped(sample.assigned),
    percent(sample.assigned / sample.total),
    ...(hasMolecules ? moleculeCells(sample) : []),
    mainLoss(sample),
  ]);
  return alignedTable(
    [...HEADING, ...(hasMolecules ? OF_MOLECULES : []), 'Largest loss'],
    rows,
    RIGHT_ALIGNED,
  );
}
