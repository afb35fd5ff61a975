// Finds the column of a sheet that names the samples of a matrix.
import { invalidInput } from '../../errors.js';
import type { Evidence } from '../../tables/choose-columns.js';
import { plainHeading } from '../../tables/headings.js';
import { stems } from './file-names.js';
import { type Candidate, mismatch } from './mismatch.js';
import type { AttachSamplesOptions } from './options.js';
import { indexNames, type NameIndex, pairNames } from './pair-names.js';
import { rowsOfSameName } from './sample-rows.js';
import {
  chooseInSheet,
  headedColumns,
  nameOf,
  namesRole,
  rowNumberColumns,
  type SampleSheet,
} from './sample-sheet.js';

function candidateOf(column: string, names: readonly string[], samples: NameIndex): Candidate {
  const rowsOf = rowsOfSameName(names);
  // The first row of each name stands for them all.
  const once = names.map((name, row) => (rowsOf[row][0] === row ? name : ''));
  return { column, rowsOf, ...pairNames(samples, indexNames(once)) };
}

/** What people take for one name: `t_01` and `T1`. */
function loosely(name: string): string {
  return plainHeading(name.replace(/(?<!\d)0+(?=\d)/g, ''));
}

function isSure({ pairs }: Candidate): boolean {
  return pairs.every(({ way }) => way !== 'fragment' && way !== 'ending');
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
  const samples = indexNames(sampleNames.map((name) => loosely(stems(name).at(-1) ?? name)));
  const withSpellingForgiven = [...passedOver, ...numbered].map((column) =>
    candidateOf(column, sheet.text[column].map(loosely), samples),
  );
  return [...candidates.filter(isCredible), ...withSpellingForgiven].filter(
    (other) => other.pairs.length > chosen.pairs.length / 2,
  );
}

function refuseDisagreement(
  sheet: SampleSheet,
  sampleNames: readonly string[],
  chosen: Candidate,
  rivals: readonly Candidate[],
): void {
  const rows = new Map(chosen.pairs.map(({ sample, row }) => [sample, chosen.rowsOf[row]]));
  for (const other of rivals) {
    const disputed = other.pairs.find(
      ({ sample, row }) => !other.rowsOf[row].some((each) => rows.get(sample)?.includes(each)),
    );
    if (!disputed) continue;
    throw invalidInput(
      `${sheet.file}: the columns '${chosen.column}' and '${other.column}' both match samples of ` +
        `the counts, but disagree on the row of '${sampleNames[disputed.sample]}'. Correct the sheet, or choose one with ` +
        '--sample-column (sampleColumn).',
    );
  }
}

export function matchColumn(
  sheet: SampleSheet,
  sampleNames: readonly string[],
  { sampleColumn: given, onlyListed }: AttachSamplesOptions,
): Candidate {
  const samples = indexNames(sampleNames);
  const [headed, numbered] = [headedColumns(sheet), rowNumberColumns(sheet)];
  const others = sheet.columns.map(({ name }) => name).filter((name) => !numbered.includes(name));
  const told = chooseInSheet(sheet, namesRole(sheet, []), given);
  const columns = told === undefined ? [...new Set([...headed, ...others])] : [told];
  if (columns.length === 0) {
    throw invalidInput(`${sheet.file} holds only row numbers. Add a column of the samples' names.`);
  }
  const candidates = columns.map((column) => candidateOf(column, sheet.text[column], samples));
  // With names left over on both sides, a misspelt name would silently cost a sample.
  const isComplete = ({ column, pairs, rowsOf }: Candidate): boolean => {
    const listed =
      column === told || headed.includes(column) ? new Set(rowsOf).size : rowsOf.length;
    return pairs.length === sampleNames.length || (onlyListed === true && pairs.length === listed);
  };
  const isExact = ({ pairs }: Candidate): boolean => pairs.every(({ way }) => way === 'exact');
  const evidence = [isExact, isSure, isComplete].map((holds): Evidence => (column) => {
    const rank = columns.indexOf(nameOf(sheet, column));
    return (
      rank >= 0 && isComplete(candidates[rank]) && holds(candidates[rank]) && columns.length - rank
    );
  });
  // Columns that both match are compared below, with those that nearly do.
  const name = chooseInSheet(sheet, { ...namesRole(sheet, evidence), areAlike: () => true }, given);
  const chosen = candidates.find(({ column }) => column === name);
  if (!chosen || !isComplete(chosen)) throw mismatch(sheet, sampleNames, candidates);
  if (given === undefined) {
    refuseDisagreement(
      sheet,
      sampleNames,
      chosen,
      rivalsOf(sheet, sampleNames, chosen, candidates),
    );
  }
  return chosen;
}
