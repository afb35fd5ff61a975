import { invalidOption } from '../errors.js';
import { AtomicOutputs } from '../io/atomic-outputs.js';
import type { FolderFile } from '../io/output-folder.js';
import { checkOutputs } from '../io/paths.js';
import { writeTable } from '../io/table/write-table.js';
import { FORMAT_OPTION } from '../matrix/export/write-matrix.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { inGroup, onOff, type OptionsOf, SIGNAL_OPTION, text } from '../option-kinds.js';
import { resultColumns } from './result-rows.js';
import type { DeResult } from './result.js';

export const SORT_OPTION = inGroup('Output', {
  sort: {
    flag: '--sort',
    kind: onOff,
    help: 'Put the smallest p-values first. Default: the order of the counts.',
  },
});

const WRITE_OPTIONS = { ...FORMAT_OPTION, ...SORT_OPTION, ...SIGNAL_OPTION };
export type WriteResultsOptions = OptionsOf<typeof WRITE_OPTIONS>;

export function draftResult(
  outputs: AtomicOutputs,
  result: DeResult,
  path: string,
  { format, sort }: WriteResultsOptions = {},
): Promise<void> {
  return writeTable(outputs, path, resultColumns(result, sort), { format, sheet: result.name });
}

/** As in the folder of a run. */
export function resultFiles(results: readonly DeResult[]): FolderFile[] {
  return results.map((result) => ({
    names: [`results/${result.name}.tsv`],
    draft: (outputs, path) => draftResult(outputs, result, path),
  }));
}

/** Writes one of an analysis' results as TSV, CSV, JSON or xlsx, as `tallyseq de` does. */
export async function writeResults(
  result: DeResult,
  path: string,
  options: WriteResultsOptions = {},
): Promise<void> {
  options = checkDeclaredOptions(options, WRITE_OPTIONS);
  if (!(result as Partial<DeResult> | undefined)?.otherFoldChanges || !text.accepts(path)) {
    throw invalidOption("writeResults takes one of an analysis' results, and then a path.");
  }
  checkOutputs([path], []);
  await AtomicOutputs.run(options, (outputs) => draftResult(outputs, result, path, options));
}
