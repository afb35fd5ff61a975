import { addCountCommand } from './count.js';
import { addDeCommand } from './de.js';
import { addEnrichCommand } from './enrich.js';
import { modernise } from './featurecounts-spellings.js';
import { addIndexCommand } from './index-command.js';
import { addMergeCommand } from './merge.js';
import { addNormalizeCommand } from './normalize.js';
import { addPlotCommand } from './plot.js';
import { runProgram } from './program.js';
import { addQcCommand } from './qc.js';
import { addRunCommand } from './run.js';
import { addStrandCommand } from './strand.js';
import { addUsageCommand } from './usage.js';

/** Runs any command. `count` and `de` are here for the help, and start sooner from their own files. */
export function main(words: readonly string[]): Promise<void> {
  return runProgram(words[0] === 'index' ? modernise(words) : words, (program) => {
    addRunCommand(program, ['tallyseq', ...words]);
    addCountCommand(program, ['tallyseq', ...words]);
    addIndexCommand(program);
    addQcCommand(program);
    addStrandCommand(program);
    addMergeCommand(program);
    addNormalizeCommand(program);
    addDeCommand(program);
    addEnrichCommand(program);
    addUsageCommand(program);
    addPlotCommand(program);
  });
}
