// A report's plots outside its page.
import { createRequire } from 'node:module';

import { type FolderFile, writeFolder } from '../../io/output-folder.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import { type OptionsOf, SIGNAL_OPTION, wholeNumber } from '../../option-kinds.js';
import { payloadOfPage, VIEW_SCRIPT } from '../html.js';
import type { ReportInput } from '../input.js';
import { type Report, reportAndStudy } from '../report.js';
import type { OfferedPlot, Payload, ReportPlot, ReportView } from '../shared/data.js';
import { imageChunks } from './image-formats.js';

export const WIDTH_OPTION = {
  width: {
    flag: '--width <pixels>',
    kind: wholeNumber(300, 10_000),
    group: 'Output',
    help: 'Default: 640, or 1100 for a plot of each of over 30 samples.',
  },
};
export type ReportPlotOptions = OptionsOf<typeof WIDTH_OPTION>;

const MAIN_PLOTS = new Set(
  'assignment library-sizes pca umap distances variable-genes dispersion volcano ma significance p-values significant-genes sets'.split(
    ' ',
  ),
);

export function offerPlots(payload: Payload, genes?: readonly number[]): OfferedPlot[] {
  return (createRequire(VIEW_SCRIPT)(VIEW_SCRIPT) as ReportView).offerPlots(payload, genes);
}

export async function payloadOf(source: Report | ReportInput): Promise<Payload> {
  return payloadOfPage((await reportAndStudy(source)).report.html, 'The report');
}

/** The plots of a report, or of the input for one, as SVG. It needs no browser. */
export async function reportPlots(
  source: Report | ReportInput,
  options: ReportPlotOptions = {},
): Promise<ReportPlot[]> {
  const { width } = checkDeclaredOptions(options, WIDTH_OPTION);
  return offerPlots(await payloadOf(source)).map((plot) => ({
    name: plot.name,
    title: plot.title,
    svg: plot.draw(width) ?? '',
  }));
}

/** Each is drawn when it is written. `prefix` starts their names. */
export async function figureFiles(
  source: Report | ReportInput,
  prefix = '',
): Promise<FolderFile[]> {
  return offerPlots(await payloadOf(source))
    .filter(({ kind }) => MAIN_PLOTS.has(kind))
    .map((plot) => ({
      names: [`${prefix}${plot.name}.svg`, `${prefix}${plot.name}.pdf`],
      async draft(outputs, path) {
        const svg = plot.draw(undefined) ?? '';
        await outputs.write(path, [svg]);
        await outputs.write(path.replace(/svg$/, 'pdf'), imageChunks(svg, 'pdf'));
      },
    }));
}

/** Writes the main plots of a report, or of the input for one, as SVG and PDF. Returns their paths. */
export async function writeFigures(
  source: Report | ReportInput,
  folder: string,
  options: OptionsOf<typeof SIGNAL_OPTION> = {},
): Promise<string[]> {
  const { signal } = checkDeclaredOptions(options, SIGNAL_OPTION);
  return writeFolder(folder, await figureFiles(source), { signal });
}
