// The flags with which a command is told where to write its table.
import type { Command } from 'commander';

import { invalidOption } from '../errors.js';
import { checkOutputs, findExistingInputs, STANDARD_STREAM } from '../io/paths.js';
import { type TableFormat, tableFormatOf } from '../io/table/write-table.js';
import { FORMAT_OPTION } from '../matrix/export/write-matrix.js';
import { type Declarations, text } from '../option-kinds.js';
import { declaredValues } from './declared-flags.js';
import { checkStandardOutput } from './reporting.js';

export const OUTPUT_OPTION = {
  output: {
    flag: '-o, --output <file>',
    kind: text,
    group: 'Output',
    help: 'Where to write the table. A name that ends in .gz is compressed. Default: standard output.',
  },
} satisfies Declarations;

export const TABLE_OUTPUT_OPTIONS = { ...OUTPUT_OPTION, ...FORMAT_OPTION };

/** A file for each name, which goes before the extension. */
export function pathsBeside(path: string, names: readonly string[]): string[] {
  const extension = /(\.\w+(\.gz)?)?$/i.exec(path)?.[0] ?? '';
  const stem = path.slice(0, path.length - extension.length);
  return names.map((name) => `${stem}.${name}${extension}`);
}

export function describeOutput(path: string): string {
  return path === STANDARD_STREAM ? 'standard output' : path;
}

/**
 * The path of the output. Call it before the work starts: it checks that this and any `others` can be
 * written, and would replace neither each other nor one of the `inputs`.
 */
export function outputPath(
  command: Command,
  inputs: readonly (string | undefined)[],
  others: readonly (string | undefined)[] = [],
): string {
  const { output: path = STANDARD_STREAM } = declaredValues(command, OUTPUT_OPTION);
  const outputs = [path, ...others].filter((each) => each !== undefined);
  if (inputs.filter((each) => each === STANDARD_STREAM).length > 1) {
    throw invalidOption('Only one input can be standard input. Name a file in place of -.');
  }
  checkStandardOutput(command, outputs);
  checkOutputs(outputs, findExistingInputs(inputs.filter((each) => each !== undefined)));
  return path;
}

/** The same, with the format of a table. */
export function tableOutput(...given: Parameters<typeof outputPath>): {
  path: string;
  format: TableFormat;
} {
  const path = outputPath(...given);
  return { path, format: tableFormatOf(path, declaredValues(given[0], FORMAT_OPTION).format) };
}
