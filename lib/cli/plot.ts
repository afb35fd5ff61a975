import type { Command } from 'commander';

import { invalidOption } from '../errors.js';
import { AtomicOutputs } from '../io/atomic-outputs.js';
import { STANDARD_STREAM } from '../io/paths.js';
import { text } from '../option-kinds.js';
import { PLOT_OPTIONS, plotsOfRun, writePlot } from '../report/files/write-plot.js';
import { alignedTable } from '../wording.js';
import { addDeclaredFlags, declaredValues } from './declared-flags.js';
import { report, REPORTING_OPTIONS } from './reporting.js';

const OUTPUT_OPTION = {
  output: {
    flag: '-o, --output <file>',
    kind: text,
    group: 'Output',
    help: 'The file to write. Its name ends in .svg, .pdf or .png.',
  },
};

const EXAMPLES = `
Examples:
  tallyseq plot results
  tallyseq plot results volcano --contrast dex,trt,untrt --set labels=40 -o volcano.png
  tallyseq plot results pca --set remove=cell -o pca.pdf
  tallyseq plot results heatmap --genes genes.txt -o heatmap.svg
  tallyseq plot results genes --genes DUSP1,PER1,KLF15 --set scale=log -o genes.pdf`;

async function listPlots(command: Command, folder: string): Promise<void> {
  const plots = (await plotsOfRun(folder)).map(({ kind, comparison, settings }) => ({
    plot: kind,
    comparison,
    settings,
  }));
  const rows = plots.map(({ plot, comparison = '', settings }) => [
    plot,
    comparison,
    settings.map(({ key }) => key).join(', '),
  ]);
  const lines = alignedTable(['Plot', 'Comparison', 'Settings'], rows, []);
  if (!declaredValues(command, REPORTING_OPTIONS).json)
    await AtomicOutputs.run({}, (outputs) =>
      outputs.write(STANDARD_STREAM, [`${lines.join('\n')}\n`]),
    );
  await report(command, { lines: [], summary: { plots }, outputs: [], warnings: [] });
}

async function drawPlot(command: Command, folder: string, plot: string | undefined): Promise<void> {
  const { output, ...options } = declaredValues(command, { ...OUTPUT_OPTION, ...PLOT_OPTIONS });
  if (plot === undefined && output === undefined) return listPlots(command, folder);
  if (plot === undefined)
    throw invalidOption(
      'Name the plot after the folder, such as volcano or heatmap. Without -o, the plots are listed.',
    );
  if (output === undefined) throw invalidOption('Name the file with -o, such as plot.pdf.');
  const { name, warnings } = await writePlot(folder, plot, output, options);
  await report(command, {
    lines: [`Wrote ${name} to ${output}`],
    summary: { plot: name },
    outputs: [output],
    warnings,
  });
}

export function addPlotCommand(program: Command): void {
  const command = program
    .command('plot')
    .summary("Draw one of a run's plots, or chosen genes, as SVG, PDF or PNG.")
    .description(
      "Draw any plot of a run's report, a heatmap of chosen genes, or a panel of their counts. Nothing is fitted again.",
    )
    .argument('<folder>', 'The folder that run wrote, or its report.html.')
    .argument('[plot]', 'Such as volcano, pca, heatmap or genes. Without it, the plots are listed.')
    .addHelpText('after', EXAMPLES);
  addDeclaredFlags(command, { ...OUTPUT_OPTION, ...PLOT_OPTIONS, ...REPORTING_OPTIONS });
  command.action((folder: string, plot: string | undefined) => drawPlot(command, folder, plot));
}
