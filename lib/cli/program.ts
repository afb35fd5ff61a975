import { Command, CommanderError } from 'commander';

import { invalidOption, isAllocationFailure, TallyseqError } from '../errors.js';
import { discardUnfinishedOutputs } from '../io/atomic-outputs.js';
import { quoted } from '../wording.js';
import { printError, writeToStdout } from './terminal.js';
import { VERSION_HELP, versionText } from './version-text.js';

const EXIT_FAILURE = 1;
const EXIT_USAGE = 2;
/** As if by SIGPIPE, which Node ignores. */
const EXIT_READER_GONE = 141;

const EXAMPLES = `
Examples:
  tallyseq run --samples samples.csv -a genes.gtf --design '~ condition' \\
    --contrast condition,treated,control -o results
  tallyseq count -a genes.gtf -o counts.txt -s auto *.bam`;

/**
 * Schedulers send SIGXCPU or SIGUSR2 as a job nears its limit. The process ends by the signal
 * itself, so that a shell or a scheduler sees what happened.
 */
function cleanUpOnSignals(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGXCPU', 'SIGUSR2'] as const) {
    process.once(signal, () => {
      discardUnfinishedOutputs();
      process.kill(process.pid, signal);
    });
  }
}

function reportFailure(error: unknown): number {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_USAGE;
  if (error instanceof TallyseqError) {
    // A reader such as head has seen all that it wants.
    if ((error.cause as NodeJS.ErrnoException | undefined)?.code === 'EPIPE')
      return EXIT_READER_GONE;
    printError(error.message);
    return error.code === 'INVALID_OPTION' ? EXIT_USAGE : EXIT_FAILURE;
  }
  printError(
    isAllocationFailure(error)
      ? 'Out of memory. Allow the process more, or give it fewer files at a time.'
      : `Internal error, please report it: ${String(error)}`,
  );
  return EXIT_FAILURE;
}

function refuseStrayWords({ args }: Command): void {
  if (args.length === 0) return;
  throw invalidOption(
    `No flag comes before ${quoted(args)}. Put a formula in quotes, join the parts of a contrast ` +
      'by commas, and give each file after its flag, such as --counts.',
  );
}

/** Runs one command line, and sets the exit code. */
export async function runProgram(
  words: readonly string[],
  addCommands: (program: Command) => void,
): Promise<void> {
  const program = new Command('tallyseq')
    .description('RNA-seq quantification: from aligned reads to counts, tests and a report.')
    .version(versionText(words), '-v, --version', VERSION_HELP)
    .helpOption('-h, --help', 'Print this help.')
    .helpCommand('help [command]', "Print a command's help.")
    .addHelpText('after', EXAMPLES)
    .configureOutput({ writeOut: writeToStdout })
    .enablePositionalOptions()
    .exitOverride();
  addCommands(program);
  for (const command of program.commands) {
    command.optionsGroup('Running:').helpOption('-h, --help', 'Print this help.');
    if (command.registeredArguments.length === 0)
      command.allowExcessArguments().hook('preAction', refuseStrayWords);
  }
  cleanUpOnSignals();
  try {
    await program.parseAsync(words, { from: 'user' });
  } catch (error) {
    process.exitCode = reportFailure(error);
  }
}
