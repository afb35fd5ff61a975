// Plain text shows that it was cut short only by the lack of a line break at its end. But editors
// and spreadsheets save whole files that way too, so a reader refuses the file only if its last
// row is incomplete, and otherwise warns.
import { TallyseqError, type Warning } from '../errors.js';

/** `lack` says what is wrong with the last row, as in "after 2 of 5 cells". */
export function cutShort(place: string, lack: string): TallyseqError {
  return new TallyseqError(
    'INPUT_DAMAGED',
    `${place}: the file ends in the middle of a row, ${lack}, so it was cut short. ` +
      'Copy or make it again. If the row is meant to be so, add a line break after it.',
  );
}

export function noFinalLineBreak(file: string, line: number): Warning {
  const message = `${file}, line ${line}: the file ends without a line break. Check that it was not cut short.`;
  return { code: 'NO_FINAL_LINE_BREAK', level: 'warning', message, file };
}
