import { placeOfRows, type SampleSheet } from '../../design/sheet/sample-sheet.js';
import { invalidInput, TallyseqError } from '../../errors.js';
import { type CheckedInput, checkInput } from '../../io/paths.js';

function checkAlignments(path: string, place: string): CheckedInput {
  let input: CheckedInput;
  try {
    input = checkInput(path);
  } catch (cause) {
    if (!(cause instanceof TallyseqError)) throw cause;
    const message = `${place}: ${cause.message} Paths are relative to the sheet's folder.`;
    throw new TallyseqError(cause.code, message, { cause });
  }
  if (input.size !== undefined) return input;
  throw invalidInput(
    `${place}: ${path} is a pipe or a device. Name a file, or use tallyseq count.`,
  );
}

/** The rows whose files are to be counted: a sample's file is counted once, however many rows name it. */
export function rowsToCount(sheet: SampleSheet, sampleOfRow: readonly string[]): number[] {
  const rowOfFile = new Map<string, number>();
  sheet.files.forEach((path, row) => {
    const { identity } = checkAlignments(path, sheet.places[row]);
    const earlier = rowOfFile.get(identity) ?? row;
    rowOfFile.set(identity, earlier);
    if (sampleOfRow[earlier] === sampleOfRow[row]) return;
    throw invalidInput(
      `${placeOfRows(sheet, [earlier, row])}: both samples have the file ${path}, and would pass ` +
        'for replicates. Give each its own.',
    );
  });
  return [...rowOfFile.values()];
}
