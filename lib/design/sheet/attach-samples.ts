import { invalidInput, type Warning } from '../../errors.js';
import { blockOf, type SameKind, toMatrixLike } from '../../matrix/block.js';
import { plainHeading } from '../../matrix/column-names.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import type { GeneMatrix } from '../../matrix/gene-matrix.js';
import { asIfReadAlone } from '../../matrix/select.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import { listed, named } from '../../wording.js';
import { stems } from './file-names.js';
import { type Candidate, mismatch, unpaired } from './mismatch.js';
import { ATTACH_OPTIONS, type AttachSamplesOptions } from './options.js';
import { indexNames, pairNames } from './pair-names.js';
import {
  checkIsSheet,
  headedColumns,
  metadataOf,
  nameColumns,
  rowNumberColumns,
  type SampleSheet,
} from './sample-sheet.js';

export interface AttachedSamples<Matrix extends GeneMatrix = CountMatrix> {
  /** With the sheet's columns among its `samples`. The samples keep their names and their order. */
  readonly matrix: Matrix;
  /** The sheet's column that matched. */
  readonly sampleColumn: string;
  /** For each sample of `matrix`, its name in that column. */
  readonly sheetNames: readonly string[];
  /** About the matching. Those about reading the sheet are the sheet's. */
  readonly warnings: readonly Warning[];
}

function refuseDisagreement(
  sheet: SampleSheet,
  sampleNames: readonly string[],
  chosen: Candidate,
  rivals: readonly Candidate[],
): void {
  const rows = new Map(chosen.pairs.map(({ sample, row }) => [sample, row]));
  for (const other of rivals) {
    const disputed = other.pairs.find(({ sample, row }) => rows.get(sample) !== row);
    if (!disputed) continue;
    throw invalidInput(
      `${sheet.file}: the columns '${chosen.column}' and '${other.column}' both match samples of ` +
        `the counts, but disagree on the row of '${sampleNames[disputed.sample]}'. Correct the sheet, or choose one with ` +
        '--sample-column (sampleColumn).',
    );
  }
}

/** What people take for one name: `t_01` and `T1`. */
function loosely(name: string): string {
  return plainHeading(name.replace(/(?<!\d)0+(?=\d)/g, ''));
}

/** How the columns that are headed as names would match, were their spelling forgiven. */
function nearMatches(
  sheet: SampleSheet,
  sampleNames: readonly string[],
  columns: readonly string[],
): Candidate[] {
  const samples = indexNames(sampleNames.map((name) => loosely(stems(name).at(-1) ?? name)));
  return columns.map((column) => ({
    column,
    ...pairNames(samples, indexNames(sheet.text[column].map(loosely))),
  }));
}

function isSure({ pairs }: Candidate): boolean {
  return pairs.every(({ way }) => way !== 'fragment');
}

/**
 * A column that matches most samples may be the true one with a typo, while the chosen one names
 * each sample's partner.
 */
function rivalsOf(
  sheet: SampleSheet,
  sampleNames: readonly string[],
  chosen: Candidate,
  candidates: readonly Candidate[],
): Candidate[] {
  const headed = headedColumns(sheet);
  const passedOver = headed.filter((column) => column !== chosen.column);
  // A running number begins many a file's name by chance.
  const isWorded = (column: string): boolean => sheet.text[column].some((name) => /\D/.test(name));
  const isCredible = (other: Candidate): boolean =>
    isSure(other) ||
    !isSure(chosen) ||
    (passedOver.includes(other.column) && isWorded(other.column));
  // They may be names after all, which matters if another column of numbers would take their place.
  const numbered =
    headed.includes(chosen.column) || isWorded(chosen.column) ? [] : rowNumberColumns(sheet);
  return [
    ...candidates.filter(isCredible),
    ...nearMatches(sheet, sampleNames, [...passedOver, ...numbered]),
  ].filter((other) => other.pairs.length > chosen.pairs.length / 2);
}

function chooseColumn(
  sheet: SampleSheet,
  sampleNames: readonly string[],
  options: AttachSamplesOptions,
): Candidate {
  const columns = nameColumns(sheet, options.sampleColumn);
  if (columns.length === 0) {
    throw invalidInput(`${sheet.file} holds only row numbers. Add a column of the samples' names.`);
  }
  const samples = indexNames(sampleNames);
  const candidates = columns.map((column) => ({
    column,
    ...pairNames(samples, indexNames(sheet.text[column])),
  }));
  // With names left over on both sides, a misspelt name would silently cost a sample.
  const complete = candidates.filter(
    ({ pairs }) =>
      pairs.length === sampleNames.length ||
      (options.onlyListed && pairs.length === sheet.places.length),
  );
  if (complete.length === 0) throw mismatch(sheet, sampleNames, candidates);
  const isExact = ({ pairs }: Candidate): boolean => pairs.every(({ way }) => way === 'exact');
  const chosen = complete.find(isExact) ?? complete.find(isSure) ?? complete[0];
  if (options.sampleColumn === undefined)
    refuseDisagreement(
      sheet,
      sampleNames,
      chosen,
      rivalsOf(sheet, sampleNames, chosen, candidates),
    );
  return chosen;
}

function describeMatching(
  sheet: SampleSheet,
  sampleNames: readonly string[],
  { column, pairs }: Candidate,
  wasNamed: boolean,
): Warning[] {
  const { file } = sheet;
  const names = sheet.text[column];
  const inexact = pairs.filter(({ way }) => way !== 'exact');
  const [samples, rows] = [
    unpaired(sampleNames, pairs, 'sample'),
    unpaired([...names.keys()], pairs, 'row'),
  ];
  const warnings: Warning[] = [];
  if (inexact.length > 0) {
    const how = inexact.every(({ way }) => way === 'mangled')
      ? "R's form of their names"
      : 'the names in their paths';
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
  const chosen = chooseColumn(sheet, sampleNames, options);
  const { column, pairs } = chosen;
  const rows = pairs.map(({ row }) => row);
  const kept = blockOf(
    asIfReadAlone(
      matrix,
      pairs.map(({ sample }) => sample),
    ),
  );
  const samples = { ...kept.samples, ...metadataOf(sheet, rows, column) };
  return {
    matrix: toMatrixLike(matrix, { ...kept, samples }),
    sampleColumn: column,
    sheetNames: rows.map((row) => sheet.text[column][row]),
    warnings: describeMatching(sheet, sampleNames, chosen, options.sampleColumn !== undefined),
  };
}
