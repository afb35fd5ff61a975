import { invalidOption } from '../../errors.js';
import { AtomicOutputs } from '../../io/atomic-outputs.js';
import { checkOutputs } from '../../io/paths.js';
import {
  TABLE_FORMATS,
  formatAmong,
  writeChunks,
  writeTableParts,
} from '../../io/table/write-table.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import {
  inGroup,
  oneOf,
  onOff,
  type OptionsOf,
  SIGNAL_OPTION,
  text,
  wholeNumber,
} from '../../option-kinds.js';
import { blockOf } from '../block.js';
import { CountMatrix } from '../count-matrix.js';
import type { GeneMatrix } from '../gene-matrix.js';
import { h5adBytes } from '../h5ad/write-h5ad.js';
import { matrixJsonChunks } from '../matrix-json.js';
import { longParts, wideColumns } from './matrix-columns.js';

export const FORMAT_OPTION = inGroup('Output', {
  format: {
    flag: '--format <format>',
    kind: oneOf(TABLE_FORMATS),
    help: 'tsv, csv, json or xlsx. Default: by the extension of -o, or else tsv.',
  },
});

const MATRIX_FORMATS = [...TABLE_FORMATS, 'h5ad'] as const;
export type MatrixFormat = (typeof MATRIX_FORMATS)[number];

export const MATRIX_OUTPUT_OPTIONS = inGroup('Output', {
  format: {
    ...FORMAT_OPTION.format,
    kind: oneOf(MATRIX_FORMATS),
    help: 'tsv, csv, json, xlsx or h5ad. Default: by the extension of -o, or else tsv.',
  },
  long: {
    flag: '--long',
    kind: onOff,
    help: 'Write a row for each gene in each sample (tidy), rather than a column for each sample.',
  },
  valuesOnly: {
    flag: '--values-only',
    kind: onOff,
    help: 'Leave out Length, gene_name and all else but the IDs and the values.',
  },
  digits: {
    flag: '--digits <number>',
    kind: wholeNumber(7, 15),
    help: 'Significant digits of fractions in TSV and CSV. Default: 15 for counts, or else 10.',
  },
});

export interface WriteMatrixOptions extends OptionsOf<typeof MATRIX_OUTPUT_OPTIONS> {
  readonly signal?: AbortSignal;
}

/** Call it before the work, since it refuses what cannot be written. */
export function matrixFormatOf(
  path: string,
  { format, long }: WriteMatrixOptions = {},
): MatrixFormat {
  const found = format ?? formatAmong(MATRIX_FORMATS, path);
  if (found === 'h5ad' && long) throw invalidOption('h5ad has no long form. Leave out --long.');
  return found;
}

/** Like {@link writeMatrix}, as one of several outputs that appear together. */
export async function draftMatrix(
  outputs: AtomicOutputs,
  matrix: GeneMatrix,
  path: string,
  options: Omit<WriteMatrixOptions, 'signal'> = {},
): Promise<void> {
  const whole = blockOf(matrix);
  const { geneIds, sampleNames, values } = whole;
  if (sampleNames.length === 0) throw invalidOption(`The matrix for ${path} has no samples.`);
  const block = options.valuesOnly
    ? { geneIds, sampleNames, values, genes: {}, samples: {} }
    : whole;
  const isCounts = matrix instanceof CountMatrix;
  const kind = isCounts ? 'counts' : 'values';
  const format = matrixFormatOf(path, options);
  if (format === 'h5ad') {
    await writeChunks(outputs, path, [await h5adBytes(path, block, kind)]);
    return;
  }
  if (format === 'json' && !options.long) {
    await writeChunks(outputs, path, matrixJsonChunks(block, kind));
    return;
  }
  const parts = options.long
    ? longParts(block, isCounts ? 'count' : 'value')
    : [wideColumns(block)];
  const digits = options.digits ?? (isCounts ? 15 : 10);
  await writeTableParts(outputs, path, parts, { format, digits, sheet: kind });
}

/** Writes a matrix as TSV, CSV, JSON, xlsx or h5ad, gzipped if the path ends in `.gz`. */
export async function writeMatrix(
  matrix: GeneMatrix,
  path: string,
  options: WriteMatrixOptions = {},
): Promise<void> {
  options = checkDeclaredOptions(options, {
    ...MATRIX_OUTPUT_OPTIONS,
    ...SIGNAL_OPTION,
  });
  if (!text.accepts(path)) throw invalidOption('writeMatrix needs the path of a file, or -.');
  checkOutputs([path], []);
  await AtomicOutputs.run(options, (outputs) => draftMatrix(outputs, matrix, path, options));
}
