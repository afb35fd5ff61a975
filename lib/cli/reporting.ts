// How every command ends: a summary for people on stderr, and with --json one for programs.
import type { Command } from 'commander';

import { invalidOption, type Warning } from '../errors.js';
import { AtomicOutputs } from '../io/atomic-outputs.js';
import { STANDARD_STREAM } from '../io/paths.js';
import { inGroup, onOff } from '../option-kinds.js';
import { version } from '../version.js';
import { declaredValues } from './declared-flags.js';
import { printLines, printWarnings } from './terminal.js';

export const REPORTING_OPTIONS = inGroup('Running', {
  quiet: {
    flag: '--quiet',
    kind: onOff,
    help: 'Print only warnings and errors.',
  },
  verbose: {
    flag: '--verbose',
    kind: onOff,
    help: 'Print more detail, and every warning.',
  },
  json: {
    flag: '--json',
    kind: onOff,
    help: 'Print a summary as JSON on standard output.',
  },
});

export interface Outcome {
  /** For people. */
  readonly lines: readonly string[];
  /** For programs. Its keys are part of the command's interface. */
  readonly summary: Readonly<Record<string, unknown>>;
  /** The paths that were written. */
  readonly outputs: readonly string[];
  readonly warnings: readonly Warning[];
}

/** Call it before the work starts. */
export function checkStandardOutput(command: Command, outputs: readonly string[]): void {
  const { json } = declaredValues(command, REPORTING_OPTIONS);
  const users = outputs.filter((path) => path === STANDARD_STREAM || path === '/dev/stdout');
  if (users.length + Number(json ?? false) < 2) return;
  throw invalidOption(
    `${json ? '--json and a table' : 'Two tables'} would share standard output. ` +
      'Give -o FILE, and name a file in place of any other -.',
  );
}

export async function report(command: Command, outcome: Outcome): Promise<void> {
  const { quiet, verbose, json } = declaredValues(command, REPORTING_OPTIONS);
  const { lines, summary, outputs, warnings } = outcome;
  if (!quiet) printLines(lines);
  printWarnings(warnings, { quiet, verbose });
  if (!json) return;
  const whole = { command: command.name(), version, ...summary, outputs, warnings };
  await AtomicOutputs.run({}, (stream) =>
    stream.write(STANDARD_STREAM, [`${JSON.stringify(whole, null, 2)}\n`]),
  );
}
