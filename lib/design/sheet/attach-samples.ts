import { invalidInput, type Warning } from '../../errors.js';
import { positionsByKey } from '../../lists-by-key.js';
import { blockOf, type SameKind, toMatrixLike } from '../../matrix/block.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import type { GeneMatrix } from '../../matrix/gene-matrix.js';
import { asIfReadAlone } from '../../matrix/select.js';
import { collapseSamples } from '../../matrix/sum-groups.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import { listed, named, quoted } from '../../wording.js';
import { matchColumn } from './match-column.js';
import { type Candidate, unpaired, unpairedRows } from './mismatch.js';
import { ATTACH_OPTIONS, type AttachSamplesOptions } from './options.js';
import { describeSheet, metadataOf } from './sample-rows.js';
import {
  checkIsSheet,
  chooseInSheet,
  headedColumns,
  placeOfRows,
  type SampleSheet,
} from './sample-sheet.js';

export interface AttachedSamples<Matrix extends GeneMatrix = CountMatrix> {
  /** With the sheet's columns among its `samples`. The samples keep their order and, unless they are collapsed, their names. */
  readonly matrix: Matrix;
  /** The sheet's column that matched. */
  readonly sampleColumn: string;
  /** For each sample of `matrix`, its name in that column. */
  readonly sheetNames: readonly string[];
  /** @internal For each sample, the columns of counts that were added up to it. */
  readonly lanes: readonly (readonly string[])[];
  /** @internal A line that says which column was taken as what. */
  readonly columns: string;
  /** About the matching. Those about reading the sheet are the sheet's. */
  readonly warnings: readonly Warning[];
}

function describeMatching(
  sheet: SampleSheet,
  sampleNames: readonly string[],
  chosen: Candidate,
  wasNamed: boolean,
): Warning[] {
  const { file } = sheet;
  const { column, pairs } = chosen;
  const names = sheet.text[column];
  const inexact = pairs.filter(({ way }) => way !== 'exact');
  const [samples, rows] = [unpaired(sampleNames, pairs, 'sample'), unpairedRows(chosen)];
  const warnings: Warning[] = [];
  if (inexact.length > 0) {
    const how = inexact.every(({ way }) => way === 'mangled')
      ? "R's form of their names"
      : 'a part of their names';
    const matches = inexact.map(({ sample, row }) => `'${names[row]}' to '${sampleNames[sample]}'`);
    const message = `${file}: samples in the column '${column}' were matched by ${how}: ${listed(matches, 12)}.`;
    warnings.push({ code: 'SAMPLES_MATCHED', level: 'notice', message, file });
  }
  const headed = headedColumns(sheet);
  if (inexact.length === 0 && !wasNamed && headed.length > 0 && !headed.includes(column)) {
    const message = `${file}: samples were matched by the column '${column}', not by '${headed[0]}'.`;
    warnings.push({ code: 'SAMPLES_MATCHED', level: 'notice', message, file });
  }
  if (samples.length > 0) {
    const message = `Left out, as ${file} has no row for them: ${named('sample', samples)}.`;
    warnings.push({ code: 'SAMPLES_LEFT_OUT', level: 'notice', message, file });
  }
  if (rows.length > 0) {
    const shown = rows.map((row) =>
      names[row] ? `sample '${names[row]}'` : `the row without a name in ${sheet.places[row]}`,
    );
    const message = `Ignored in ${file}, for want of counts: ${listed(shown)}.`;
    warnings.push({ code: 'SAMPLES_WITHOUT_COUNTS', level: 'warning', message, file });
  }
  return warnings;
}

/** For each column of counts, which has these rows, the sample that it is a lane of. */
function collapsedNames(
  sheet: SampleSheet,
  column: string,
  rowsOfLanes: readonly (readonly number[])[],
): string[] {
  return rowsOfLanes.map((rows) => {
    const names = new Set(rows.map((row) => sheet.text[column][row]));
    if (names.size === 1 && !names.has('') && !names.has('NA')) return [...names][0];
    throw invalidInput(
      `${placeOfRows(sheet, rows)}: --collapse-by needs one name in the column '${column}' for each ` +
        `column of counts, and finds ${quoted([...names])}. Fill it in.`,
    );
  });
}

/**
 * Joins a sheet to a matrix by name, in any order and never by position. A name also matches a
 * path to its file, or R's mangled form of it, if that match is unique.
 */
export function attachSamples<Source extends GeneMatrix>(
  matrix: Source,
  sheet: SampleSheet,
  options: AttachSamplesOptions = {},
): AttachedSamples<SameKind<Source>> {
  const { sampleNames } = blockOf(matrix);
  checkIsSheet(sheet);
  checkDeclaredOptions(options, ATTACH_OPTIONS);
  const chosen = matchColumn(sheet, sampleNames, options);
  const { pairs, rowsOf } = chosen;
  const listed = asIfReadAlone(
    matrix,
    pairs.map(({ sample }) => sample),
  );
  const rowsOfLanes = pairs.map(({ row }) => rowsOf[row]);
  const collapsing = {
    name: 'by',
    label: 'the samples to add them up to',
    flag: '--collapse-by ',
    evidence: [],
  };
  const by = chooseInSheet(sheet, collapsing, options.collapseBy);
  const names = by === undefined ? undefined : collapsedNames(sheet, by, rowsOfLanes);
  const lanes = [...positionsByKey<unknown>(names ?? pairs).values()];
  const rows = lanes.map((own) => own.flatMap((lane) => rowsOfLanes[lane]));
  const kept = blockOf(names ? collapseSamples(listed as CountMatrix, names) : listed);
  const column = by ?? chosen.column;
  const samples = { ...kept.samples, ...metadataOf(sheet, rows, column) };
  const roles = [[chosen.column, by ? 'the columns of counts' : "the samples' names"] as const];
  return {
    matrix: toMatrixLike(matrix, { ...kept, samples }),
    sampleColumn: column,
    sheetNames: rows.map(([row]) => sheet.text[column][row]),
    lanes: lanes.map((own) => own.map((lane) => listed.sampleNames[lane])),
    columns: describeSheet(sheet, rows, by ? [...roles, [by, collapsing.label]] : roles),
    warnings: describeMatching(sheet, sampleNames, chosen, options.sampleColumn !== undefined),
  };
}
