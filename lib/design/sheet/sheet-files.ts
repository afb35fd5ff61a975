import { dirname, isAbsolute, join } from 'node:path';

import { invalidInput } from '../../errors.js';
import { isStream } from '../../io/paths.js';
import type { Role } from '../../tables/choose-columns.js';
import type { Column } from '../../tables/columns.js';
import { headed, mostly } from '../../tables/evidence.js';
import { quoted } from '../../wording.js';
import { chooseInSheet, type SampleSheet } from './sample-sheet.js';

type Cells = Omit<SampleSheet, 'files' | 'fileColumn'>;

const holdsAlignments = ({ top }: Column): boolean => mostly(top, /\.(bam|sam|cram)$/i);

const FILE_ROLE: Role = {
  name: 'file',
  label: 'the paths of the BAM files',
  flag: '--file-column ',
  evidence: [({ heading }) => heading === 'file', holdsAlignments, headed('file')],
};

function filesOf({ text, places }: Cells, column: string, folder: string): string[] {
  return text[column].map((cell, row) => {
    // A file named - is not standard input.
    if (cell !== '') return isAbsolute(cell) ? cell : join(folder, cell).replace(/^-$/, './-');
    throw invalidInput(
      `${places[row]}: the column '${column}' is empty. Give the path of the BAM file.`,
    );
  });
}

/** A sheet need not have files, so they are looked for only when they are asked for. */
export function withFiles(sheet: Cells, path: string, given: string | undefined): SampleSheet {
  const folder = isStream(path) ? '.' : dirname(path);
  const column = (): string => {
    const found = chooseInSheet(sheet, FILE_ROLE, given);
    if (found !== undefined) return found;
    throw invalidInput(
      `${sheet.file} has no column 'file', but only ${quoted(Object.keys(sheet.text))}. Add one with the path of ` +
        "each sample's BAM file, name it with --file-column, or give counts with --counts.",
    );
  };
  return Object.defineProperties(sheet, {
    fileColumn: { get: column },
    files: { get: () => filesOf(sheet, column(), folder) },
  }) as SampleSheet;
}
