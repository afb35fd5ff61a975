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

/** The sheet's files. Each is checked, and none read. */
export function checkAlignmentFiles(sheet: SampleSheet): string[] {
  const rowOfFile = new Map<string, number>();
  return sheet.files.map((path, row) => {
    const { identity } = checkAlignments(path, sheet.places[row]);
    const earlier = rowOfFile.get(identity);
    if (earlier !== undefined) {
      throw invalidInput(
        `${placeOfRows(sheet, [earlier, row])}: both samples have the file ${path}, and would pass ` +
          'for replicates. Give each its own.',
      );
    }
    rowOfFile.set(identity, row);
    return path;
  });
}
