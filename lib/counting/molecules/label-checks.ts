// Whether the reads have barcodes and UMIs where the options say.
import { invalidInput, type Warning } from '../../errors.js';
import { nameOfFile } from '../../io/paths.js';
import { sum } from '../../math/moments.js';
import type { SparseCounts } from '../../matrix/sparse/sparse-counts.js';
import { excerpt, listed, percent, someNames } from '../../wording.js';
import type { CountingSetup } from '../consumer.js';
import type { Finding } from '../file-facts.js';
import { FEWEST_TO_JUDGE } from '../low-assignment.js';
import type { Reference } from '../references.js';
import { LABEL_STATUSES, type LabelStatus, type SampleSummary } from '../result.js';
import type { LabelSurvey, NativeMolecules } from './native.js';

const MOST_TAGS_SHOWN = 40;

function describeLack(
  label: 'UMI' | 'barcode',
  tag: string | undefined,
  separator: string | undefined,
  { tags, firstName }: LabelSurvey,
): string {
  const flag = label === 'UMI' ? '--umi' : '--cell';
  const lack =
    tag === undefined
      ? `no read has a ${label} in its name, after ${excerpt(separator ?? '')}`
      : tags.includes(tag)
        ? `the tag ${tag} holds only placeholders or numbers, and no ${label}`
        : `no read has the tag ${tag}`;
  const names = tags.map((name) => excerpt(name).slice(1, -1)).sort();
  const found = names.length > 0 ? `the tags ${listed(names, MOST_TAGS_SHOWN)}` : 'no tags';
  return (
    `${lack}. The reads have ${found}, and names like ${excerpt(firstName)}. ` +
    `Give ${flag}-tag the tag of the ${label}, or ${flag}-from-name the sign before it in the name.`
  );
}

/** Refuses a file in which nothing could be counted for lack of labels. */
export function checkLabels(
  { run, options, reference: { barcodes } }: CountingSetup,
  file: number,
  { survey, unlistedBarcode }: NativeMolecules,
  countedReads: number,
): void {
  const refuse = (problem: string): never => {
    throw invalidInput(`${nameOfFile(run.files[file])}: ${problem}`);
  };
  if (survey.lacksUmi) refuse(describeLack('UMI', options.umiTag, options.umiFromName, survey));
  if (survey.lacksBarcode)
    refuse(describeLack('barcode', options.cellTag, options.cellFromName, survey));
  if (!barcodes || countedReads > 0 || !unlistedBarcode) return;
  refuse(
    `none of its barcodes, such as ${excerpt(unlistedBarcode)}, is in ${barcodes.file}, which starts with ${excerpt(barcodes.lines.toString('utf8', 0, barcodes.lines.indexOf('\n')))}. ` +
      'Check that the list is of this library, and not reverse-complemented.',
  );
}

/** On a plate, a sample without counts may have a mistyped barcode. */
export function emptySamples({ barcodes }: Reference, cells: SparseCounts): Warning[] {
  if (!barcodes?.hasNames) return [];
  const { file } = barcodes;
  const empty = cells.barcodes.filter(
    (_, at) => cells.columnStarts[at] === cells.columnStarts[at + 1],
  );
  const message = `Nothing was counted for ${someNames(empty)}. Unless the wells are empty, check their barcodes in ${file}.`;
  return empty.length > 0
    ? [{ code: 'SAMPLES_WITHOUT_READS', level: 'warning', message, file }]
    : [];
}

export function labelWarnings(
  summaries: readonly SampleSummary[],
  { reference }: CountingSetup,
): Finding[] {
  const causes: Record<LabelStatus, string> = {
    Unassigned_NoBarcode: 'have no barcode. Check the step that added the barcodes',
    Unassigned_NoUMI: 'have no UMI. Check the step that added the UMIs',
    Unassigned_UnlistedBarcode: `have a barcode that ${reference.barcodes?.file ?? ''} lacks. Check that the list is whole, and of this library`,
  };
  const lost = LABEL_STATUSES.map((status) =>
    sum(summaries.map(({ statuses }) => statuses[status] ?? 0)),
  );
  const onGenes = sum(lost) + sum(summaries.map(({ assigned }) => assigned));
  if (onGenes < FEWEST_TO_JUDGE || sum(lost) <= onGenes / 2) return [];
  const most = Math.max(...lost);
  const message = `of its ${summaries[0].unit} on genes, ${percent(sum(lost) / onGenes)} were left out. ${percent(most / onGenes)} ${causes[LABEL_STATUSES[lost.indexOf(most)]]}.`;
  return [['warning', 'LABELS_MISSING', message]];
}
