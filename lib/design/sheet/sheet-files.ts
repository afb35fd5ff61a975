import { dirname, isAbsolute, join } from 'node:path';

import { invalidInput } from '../../errors.js';
import { isStream } from '../../io/paths.js';
import { quoted } from '../../wording.js';
import type { SampleSheet } from './sample-sheet.js';

type Cells = Omit<SampleSheet, 'files'>;

function filesOf({ file, text, places }: Cells, folder: string): string[] {
  const columns = Object.keys(text);
  const column = columns.includes('file') ? 'file' : columns.find((name) => /^files?$/i.test(name));
  if (column === undefined) {
    throw invalidInput(
      `${file} has no column 'file', but only ${quoted(columns)}. Add one with the path of ` +
        "each sample's BAM file, or give counts with --counts.",
    );
  }
  return text[column].map((cell, row) => {
    // A file named - is not standard input.
    if (cell !== '') return isAbsolute(cell) ? cell : join(folder, cell).replace(/^-$/, './-');
    throw invalidInput(
      `${places[row]}: the column 'file' is empty. Give the path of the BAM file.`,
    );
  });
}

/** A sheet need not have files, so they are looked for only when they are asked for. */
export function withFiles(sheet: Cells, path: string): SampleSheet {
  const folder = isStream(path) ? '.' : dirname(path);
  return Object.defineProperty(sheet, 'files', {
    get: () => filesOf(sheet, folder),
  }) as SampleSheet;
}
