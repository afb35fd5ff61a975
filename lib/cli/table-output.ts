// The flags with which a command is told where to write its table.
import type { Command } from 'commander';

import { invalidOption } from '../errors.js';
import { checkOutputs, findExistingInputs, STANDARD_STREAM } from '../io/paths.js';
import { type TableFormat, tableFormatOf } from '../io/table/write-table.js';
import { FORMAT_OPTION } from '../matrix/export/write-matrix.js';
import { type Declarations, text } from '../option-kinds.js';
import { declaredValues } from './declared-flags.js';
import { checkStandardOutput } from './reporting.js';

export const TABLE_OUTPUT_OPTIONS = {
  output: {
    flag: '-o, --output <file>',
    kind: text,
    group: 'Output',
    help: 'Where to write the table. A name that ends in .gz is compressed. Default: standard output.',
  },
  ...FORMAT_OPTION,
} satisfies Declarations;

export function describeOutput(path: string): string {
  return path === STANDARD_STREAM ? 'standard output' : path;
}

/**
 * The path and format of the table. Call it before the work starts: it checks that the table and
 * any `others` can be written, and would replace neither each other nor one of the `inputs`.
 */
export function tableOutput(
  command: Command,
  inputs: readonly (string | undefined)[],
  others: readonly (string | undefined)[] = [],
): { path: string; format: TableFormat } {
  const { output: path = STANDARD_STREAM, format } = declaredValues(command, TABLE_OUTPUT_OPTIONS);
  const outputs = [path, ...others].filter((each) => each !== undefined);
  if (inputs.filter((each) => each === STANDARD_STREAM).length > 1) {
    throw invalidOption('Only one input can be standard input. Name a file in place of -.');
  }
  checkStandardOutput(command, outputs);
  checkOutputs(outputs, findExistingInputs(inputs.filter((each) => each !== undefined)));
  return { path, format: tableFormatOf(path, format) };
}
