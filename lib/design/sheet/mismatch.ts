// Explains why no column of a sheet names the samples of a matrix.
import { invalidInput, type TallyseqError } from '../../errors.js';
import { closest } from '../../suggestions.js';
import { listed, named, quoted } from '../../wording.js';
import { stems } from './file-names.js';
import type { Link, Pairing } from './pair-names.js';
import { headedColumns, placeOfRows, rowNumberColumns, type SampleSheet } from './sample-sheet.js';

export interface Candidate extends Pairing {
  readonly column: string;
  /** For each row, all those of the same name. Only the first of them is paired. */
  readonly rowsOf: readonly (readonly number[])[];
}

const MOST_SUGGESTIONS = 24;
/** Of the unmatched names, this many decide which column was meant. */
const TRIAL_NAMES = 4;

export function unpaired<Name>(
  names: readonly Name[],
  pairs: readonly Link[],
  side: 'sample' | 'row',
): Name[] {
  const paired = new Set(pairs.map((pair) => pair[side]));
  return names.filter((_, at) => !paired.has(at));
}

export function unpairedRows({ rowsOf, pairs }: Candidate): number[] {
  return unpaired([...rowsOf.keys()], pairs, 'row').filter((row) => rowsOf[row][0] === row);
}

/** For each of the first `count` samples without a row, the unused name that is most like it. */
function suggestions(
  samples: readonly string[],
  rows: readonly string[],
  count: number,
): (string | undefined)[] {
  const bare = (name: string): string => stems(name).at(-1) ?? name;
  const bareRows = rows.map(bare);
  return samples.slice(0, count).map((sample) => {
    const likely = closest(bare(sample), bareRows);
    return likely === undefined ? undefined : rows[bareRows.indexOf(likely)];
  });
}

function likeliest(
  sheet: SampleSheet,
  sampleNames: readonly string[],
  candidates: readonly Candidate[],
): Candidate {
  const headed = headedColumns(sheet);
  const scores = candidates.map(({ column, pairs, contested }, rank) => {
    const names = sheet.text[column];
    const samples = unpaired(sampleNames, pairs, 'sample');
    const near = suggestions(samples, unpaired(names, pairs, 'row'), TRIAL_NAMES).filter(Boolean);
    // A column of groups may match every path's folder, and is still not the one that was meant.
    const variety = headed.includes(column) ? 1 : new Set(names).size / names.length;
    const disputed = Math.min(
      ...(['row', 'sample'] as const).map(
        (side) => new Set(contested.map((link) => link[side])).size,
      ),
    );
    const headStart = rank === 0 ? 0.25 : 0;
    return headStart + variety * (pairs.length + (disputed + near.length) / 2);
  });
  return candidates[scores.indexOf(Math.max(...scores))];
}

function ambiguity(
  sheet: SampleSheet,
  sampleNames: readonly string[],
  { column, contested }: Candidate,
): TallyseqError {
  const [{ sample, row }] = contested;
  const names = sheet.text[column];
  const rows = contested.filter((link) => link.sample === sample).map((link) => link.row);
  if (rows.length > 1) {
    return invalidInput(
      `${placeOfRows(sheet, rows)}: the counts' sample '${sampleNames[sample]}' matches each of ` +
        `${quoted(rows.map((other) => names[other]))}. Write the names in the sheet exactly as the counts have them.`,
    );
  }
  const samples = contested
    .filter((link) => link.row === row)
    .map((link) => sampleNames[link.sample]);
  return invalidInput(
    `${sheet.places[row]}: '${names[row]}' matches more than one sample of the counts: ${quoted(samples)}. ` +
      'Give each its own name and row or, if they are lanes, a row each that names it in another column, and give --collapse-by.',
  );
}

function layoutProblem(
  sheet: SampleSheet,
  samples: readonly string[],
  column: string,
): string | undefined {
  const inHeader = samples.filter((name) => name in sheet.text);
  if (inHeader.length < 2 && inHeader[0] !== column) return undefined;
  return inHeader.length > 1
    ? `Its header holds ${named('sample', inHeader)}. Transpose it, so that each sample has a row.`
    : `Its first row, of '${inHeader[0]}', was read as the header. Add a row that names the columns.`;
}

function rowNumberHint(sheet: SampleSheet, sampleNames: readonly string[]): string {
  const column = rowNumberColumns(sheet).find((each) =>
    sampleNames.every((name) => sheet.text[each].includes(name)),
  );
  return column === undefined
    ? ''
    : `\n'${column}' seems to hold row numbers. Only if they are the samples' names, give --sample-column '${column}'.`;
}

export function mismatch(
  sheet: SampleSheet,
  sampleNames: readonly string[],
  candidates: readonly Candidate[],
): TallyseqError {
  const start = `${sheet.file} does not match the samples of the counts.`;
  const best = likeliest(sheet, sampleNames, candidates);
  const samples = unpaired(sampleNames, best.pairs, 'sample');
  const layout = layoutProblem(sheet, samples, best.column);
  if (layout) return invalidInput(`${start} ${layout}`);
  if (best.contested.length > 0) return ambiguity(sheet, sampleNames, best);
  const rows = unpairedRows(best).map((row) => sheet.text[best.column][row]);
  const likely = suggestions(samples, rows, MOST_SUGGESTIONS + 1);
  const lacking = samples.map(
    (name, at) => `'${name}'${likely[at] ? ` (did you mean '${likely[at]}'?)` : ''}`,
  );
  const other =
    best.pairs.length === 0 ? ', or name the right column with --sample-column (sampleColumn)' : '';
  const remedy =
    rows.length === 0
      ? 'Add the rows, or give --only-listed (onlyListed) to leave those samples out.'
      : `In the sheet but not in the counts: ${quoted(rows, MOST_SUGGESTIONS)}.\n` +
        `Samples are joined by name, never by position. Make the names the same${other}.` +
        rowNumberHint(sheet, sampleNames);
  return invalidInput(
    `${start} Its column '${best.column}' matches ${best.pairs.length} of ${sampleNames.length}.\n` +
      `In the counts but not in the sheet: ${listed(lacking, MOST_SUGGESTIONS)}.\n${remedy}`,
  );
}
