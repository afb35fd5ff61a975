// Tables with numbers for each sample: a model matrix, and size factors. They are read as sample sheets are.
import { existsSync } from 'node:fs';

import type { DesignMatrix, SampleTable } from '../../design/design.js';
import { attachSamples } from '../../design/sheet/attach-samples.js';
import { readSampleSheet } from '../../design/sheet/read-sample-sheet.js';
import { rowNumberColumns } from '../../design/sheet/sample-sheet.js';
import { invalidInput, invalidOption, type Warning } from '../../errors.js';
import { looksNumeric } from '../../io/table/numbers.js';
import type { TextOptions } from '../../io/text-encoding.js';
import { GeneMatrix } from '../../matrix/gene-matrix.js';
import type { Cell } from '../../matrix/metadata.js';
import { choices } from '../../suggestions.js';
import { quoted } from '../../wording.js';

type ReadOptions = TextOptions & { readonly decimal?: 'point' | 'comma' };

export interface SampleNumbers<Values> {
  readonly values: Values;
  readonly warnings: readonly Warning[];
}

/** As `normalize --write-factors` and DESeq2 head them. */
const SIZE_FACTORS = /^(size.?factors?|effective.library.size)$/i;
/** edgeR's, which multiply the library sizes. */
const NORM_FACTORS = /^norm(ali[sz]ation)?.?factors?$/i;

/** The file's other columns than that of the names, with their rows in the order of these samples. */
async function readBySample(
  path: string,
  { sampleNames }: SampleTable,
  { encoding, decimal, signal }: ReadOptions,
): Promise<SampleNumbers<[string, readonly Cell[]][]>> {
  const sheet = await readSampleSheet(path, { encoding, decimal, signal });
  const numbered = rowNumberColumns(sheet);
  const hasOnlyNumbers = Object.values(sheet.cells).flat().every(Number.isFinite);
  if (hasOnlyNumbers && sampleNames.some((name) => Number.isNaN(Number(name)))) {
    throw invalidInput(
      `${sheet.file} has no column of the samples' names, and rows are never matched by position. ` +
        'Add one. In R, set the row names before write.csv.',
    );
  }
  const blank = new GeneMatrix({ geneIds: [], sampleNames, values: [] });
  const { matrix, sampleColumn, warnings } = attachSamples(blank, sheet);
  const values = sheet.columns
    .filter(({ name }) => name !== sampleColumn && !numbered.includes(name))
    .map(({ name }): [string, readonly Cell[]] => [name, matrix.samples[name]]);
  return { values, warnings: [...sheet.warnings, ...warnings] };
}

function numbersOf(
  cells: readonly Cell[],
  { sampleNames }: SampleTable,
  place: string,
  above = -Infinity,
): number[] {
  const isFit = (cell: Cell): boolean =>
    typeof cell === 'number' && cell > above && cell < Infinity;
  if (cells.every(isFit)) return cells as number[];
  // One word turns the whole column into text.
  const word = cells.findIndex((cell) => typeof cell === 'string' && !looksNumeric(cell));
  const sample = word < 0 ? cells.findIndex((cell) => !isFit(cell)) : word;
  const cell = cells[sample];
  const doubt =
    word < 0 && typeof cell === 'string' ? ', and say which mark is decimal with --decimal' : '';
  throw invalidInput(
    `${place} has ${cell === null ? 'no value' : `'${cell}'`} for sample '${sampleNames[sample]}'. ` +
      `Give every sample one number${above > -Infinity ? ` above ${above}` : ''}${doubt}.`,
  );
}

export async function readDesignMatrix(
  path: string,
  samples: SampleTable,
  options: ReadOptions,
): Promise<SampleNumbers<DesignMatrix>> {
  const { values, warnings } = await readBySample(path, samples, options);
  if (values.length === 0) {
    throw invalidInput(`${path} has only the samples' names. Add a column for each coefficient.`);
  }
  // A contrast could not name such a column, and an object would move it to the front.
  const [number] = values.find(([name]) => /^\d+$/.test(name)) ?? [];
  if (number) {
    throw invalidInput(
      `${path} has a column headed ${number}. Start each heading with a letter, as in time${number}.`,
    );
  }
  const columns = values.map(
    ([name, cells]) => [name, numbersOf(cells, samples, `${path}: the column '${name}'`)] as const,
  );
  return { values: Object.fromEntries(columns), warnings };
}

function asSizeFactors(
  name: string,
  cells: readonly Cell[],
  samples: SampleTable,
  file: string,
): number[] {
  if (!NORM_FACTORS.test(name))
    return numbersOf(cells, samples, `${file}: the column '${name}'`, 0);
  throw invalidInput(
    `${file}: '${name}' is edgeR's name for factors that leave out the depth of sequencing, which ` +
      'size factors include. Multiply them by the library sizes, in a column size_factor.',
  );
}

/** `given` names a column of the samples, or else a file. */
export async function readSizeFactors(
  given: string,
  samples: SampleTable,
  options: ReadOptions,
): Promise<SampleNumbers<number[]>> {
  if (Object.hasOwn(samples.samples, given)) {
    const values = asSizeFactors(given, samples.samples[given], samples, 'The sample sheet');
    return { values, warnings: [] };
  }
  if (!existsSync(given)) {
    throw invalidOption(
      `--size-factors ${given} is neither a file nor a column of the sample sheet. ` +
        choices(given, 'columns', Object.keys(samples.samples)),
    );
  }
  const { values: columns, warnings } = await readBySample(given, samples, options);
  const found = columns.length > 1 ? columns.filter(([name]) => SIZE_FACTORS.test(name)) : columns;
  if (found.length === 1) return { values: asSizeFactors(...found[0], samples, given), warnings };
  throw invalidInput(
    `${given} must have the samples' names and one column of factors, or one headed size_factor. ` +
      `Its other columns are ${quoted(columns.map(([name]) => name)) || 'none'}.`,
  );
}
