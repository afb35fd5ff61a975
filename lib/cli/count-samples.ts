import type { Command } from 'commander';

import type { RunOptions } from '../counting/options.js';
import { invalidOption } from '../errors.js';
import { STANDARD_STREAM } from '../io/paths.js';
import { SAMPLE_NAMES_OPTION } from './count-flags.js';
import { declaredValues } from './declared-flags.js';
import { isTerminal } from './terminal.js';

/** Without files it reads standard input, unless that would wait for someone to type. */
function filesOrStandardInput(files: readonly string[]): readonly string[] {
  if (files.length > 0) return files;
  if (!isTerminal(0)) return [STANDARD_STREAM];
  throw invalidOption('No alignments were given. List SAM, BAM or CRAM files, or pipe one in.');
}

function checkNames(names: readonly string[], fileCount: number): void {
  if (names.length !== fileCount) {
    throw invalidOption(
      `--sample-names needs a name for each file, which makes ${fileCount}, but lists ` +
        `${names.length}. Commas separate the names, so a name cannot hold one.`,
    );
  }
  const repeated = names.find((name, at) => names.indexOf(name) !== at);
  if (repeated !== undefined) {
    throw invalidOption(`--sample-names lists '${repeated}' twice. Give each file its own name.`);
  }
}

/** The alignments that a command is to read, and any names for them. */
export function samplesOf(
  command: Command,
  listed: readonly string[],
): Pick<RunOptions, 'files' | 'sampleNames'> {
  const files = filesOrStandardInput(listed);
  const { sampleNames } = declaredValues(command, SAMPLE_NAMES_OPTION);
  if (sampleNames) checkNames(sampleNames, files.length);
  return { files, sampleNames };
}
