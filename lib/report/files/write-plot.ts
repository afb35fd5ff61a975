// One plot, drawn as asked from the data in a report's page.
import { existsSync } from 'node:fs';
import { join } from 'node:path';

import { invalidInput, invalidOption, type Warning } from '../../errors.js';
import { AtomicOutputs } from '../../io/atomic-outputs.js';
import { checkOutputs, findExistingInputs } from '../../io/paths.js';
import { readToEnd, withInput } from '../../io/text-file.js';
import { ENCODING_OPTION } from '../../io/text-encoding.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import {
  inGroup,
  kindOf,
  type OptionsOf,
  repeated,
  SIGNAL_OPTION,
  text,
  textList,
} from '../../option-kinds.js';
import { choices } from '../../suggestions.js';
import { geneFinder } from '../../tables/find-genes.js';
import { findListed, readGeneList } from '../../tables/gene-lists.js';
import { excerpt, grouped, listed, someNames } from '../../wording.js';
import { payloadOfPage } from '../html.js';
import type { ReportInput } from '../input.js';
import type { Report } from '../report.js';
import type { GeneData, OfferedPlot, Payload } from '../shared/data.js';
import { offerPlots, payloadOf, WIDTH_OPTION } from './figures.js';
import { IMAGE_FORMATS, imageChunks } from './image-formats.js';

export const REPORT_FILE = 'report.html';

/** The plots of chosen genes, and how many each can hold. */
const MOST_GENES = new Map([
  ['heatmap', 500],
  ['genes', 64],
]);

export const PLOT_OPTIONS = {
  ...inGroup('What to draw', {
    contrast: {
      flag: '--contrast <name>',
      kind: text,
      help: 'The comparison, if the run has several: its name, or factor,level,level.',
    },
    genes: {
      flag: '--genes <names|file>',
      kind: repeated(text, textList.parse),
      help: 'For heatmap and genes: IDs or names, separated by commas, or a file that lists them.',
    },
    settings: {
      flag: '--set <setting=option>',
      kind: kindOf<Readonly<Record<string, string | number>>>(
        'a setting and its option, as in colour=batch',
        (value) => value instanceof Object && !Array.isArray(value),
        (argument, earlier = {}) => {
          const pair = /^(\w+)=(.*)$/s.exec(argument);
          return pair ? { ...(earlier as object), [pair[1]]: pair[2] } : argument;
        },
      ),
      help: "One of the plot's menus in the report, such as colour=batch or remove=batch. It can be repeated.",
    },
  }),
  ...WIDTH_OPTION,
  ...ENCODING_OPTION,
};
export type WritePlotOptions = OptionsOf<typeof PLOT_OPTIONS & typeof SIGNAL_OPTION>;

function pageOf(folder: string): string {
  const path = /\.html?(\.gz)?$/i.test(folder) ? folder : join(folder, REPORT_FILE);
  if (existsSync(path)) return path;
  throw invalidInput(`There is no ${path}. Give the folder that tallyseq run wrote.`);
}

function readPayload(folder: string): Promise<Payload> {
  return withInput(pageOf(folder), { expected: 'a report' }, async (input) =>
    payloadOfPage((await readToEnd(input)).toString('latin1'), input.file),
  );
}

/** Those of a run's folder, the plots of chosen genes included. */
export async function plotsOfRun(folder: string): Promise<OfferedPlot[]> {
  const payload = await readPayload(folder);
  return [...offerPlots(payload), ...offerPlots(payload, [0])];
}

async function chosenRows(
  { ids, names }: GeneData,
  plot: string,
  options: WritePlotOptions,
  warnings: Warning[],
): Promise<number[] | undefined> {
  const { genes } = options;
  const most = MOST_GENES.get(plot);
  if (most === undefined && !genes) return undefined;
  if (most === undefined)
    throw invalidOption(`--genes is for the plots heatmap and genes, not for ${excerpt(plot)}.`);
  if (!genes) throw invalidOption(`The plot ${plot} needs --genes, with names or a file of them.`);
  const known = { geneIds: ids, symbols: names };
  const find = geneFinder(known);
  const isFile =
    genes.length === 1 && !find(genes[0]) && (genes[0] === '-' || existsSync(genes[0]));
  const list = isFile
    ? await readGeneList(genes[0], known, options)
    : { rowsOfNames: findListed(genes, find), warnings: [] };
  const rows = [...new Set([...list.rowsOfNames.values()].flat())];
  const absent = [...list.rowsOfNames].flatMap(([name, found]) => (found.length > 0 ? [] : name));
  if (rows.length === 0) {
    const examples = [ids[0], names?.find(Boolean)].filter((each) => each !== undefined);
    throw invalidOption(
      `--genes names no file, and no gene of the run: ${someNames(absent)}. Its genes are like ${someNames(examples)}.`,
    );
  }
  if (rows.length > most)
    throw invalidOption(
      `The plot ${plot} holds at most ${most} genes, and --genes has ${grouped(rows.length)}. List fewer.`,
    );
  const message = `The plot leaves out ${someNames(absent, 10)}, which the run does not have.`;
  warnings.push(
    ...list.warnings,
    ...(absent.length > 0 ? [{ code: 'GENES_NOT_FOUND', level: 'warning', message } as const] : []),
  );
  return rows;
}

function findPlot(
  offered: readonly OfferedPlot[],
  name: string,
  contrast: string | undefined,
): OfferedPlot {
  const named = offered.filter((plot) => name === plot.name || name === plot.kind);
  if (named.length === 0) {
    const kinds = [...new Set(offered.map(({ kind }) => kind)), ...MOST_GENES.keys()];
    throw invalidOption(`The run has no plot ${excerpt(name)}. ${choices(name, 'plots', kinds)}`);
  }
  const comparisons = named.flatMap(({ comparison }) => comparison ?? []);
  if (contrast === undefined) {
    if (named.length === 1) return named[0];
    throw invalidOption(`Say which comparison to draw with --contrast: ${listed(comparisons)}.`);
  }
  if (comparisons.length === 0)
    throw invalidOption(`The plot ${name} is of no comparison. Leave out --contrast.`);
  const plain = (spelling = ''): string =>
    spelling.replace(/,([^,]*)$/, '_vs_$1').replace(/[^\p{L}\p{N}]/gu, '');
  const exact = named.filter(({ comparison }) => comparison === contrast);
  const found =
    exact.length > 0
      ? exact
      : named.filter(({ comparison }) => plain(comparison) === plain(contrast));
  if (found.length === 1) return found[0];
  throw invalidOption(
    `There is no ${name} plot of ${excerpt(contrast)}. ${choices(contrast, 'comparisons', comparisons)}`,
  );
}

function drawPlot(plot: OfferedPlot, { settings = {}, width }: WritePlotOptions): string {
  const wanted = new Map(
    Object.entries(settings).map(([key, given]) => {
      const options = plot.settings.find((setting) => setting.key === key)?.options;
      if (!options) {
        const keys = plot.settings.map((setting) => setting.key);
        throw invalidOption(
          `The plot ${plot.kind} has no setting ${excerpt(key)}. ${keys.length > 0 ? choices(key, 'settings', keys) : 'It has none.'}`,
        );
      }
      const typed = String(given);
      const option = options.includes(typed)
        ? typed
        : options.find((each) => each.toLowerCase() === typed.toLowerCase());
      if (option !== undefined) return [key, option];
      throw invalidOption(
        `${key} cannot be ${excerpt(typed)}. ${choices(typed, 'options', options)}`,
      );
    }),
  );
  const svg = plot.draw(width, wanted);
  if (svg !== undefined) return svg;
  throw invalidOption('Fewer components are left once that effect is removed. Choose a lower one.');
}

/**
 * Does what `tallyseq plot` does: draws one plot of a run's folder, of a report or of the input for
 * one. The path's extension gives the format: `.svg`, `.pdf` or `.png`.
 */
export async function writePlot(
  source: string | Report | ReportInput,
  plot: string,
  path: string,
  options: WritePlotOptions = {},
): Promise<{ readonly name: string; readonly warnings: readonly Warning[] }> {
  options = checkDeclaredOptions(options, { ...PLOT_OPTIONS, ...SIGNAL_OPTION });
  if (!text.accepts(plot) || !text.accepts(path))
    throw invalidOption("writePlot takes a run's folder, a plot's name and a path.");
  const format = IMAGE_FORMATS.find((each) => path.toLowerCase().endsWith(`.${each}`));
  if (!format)
    throw invalidOption(`Cannot tell the format of ${path}. End its name in .svg, .pdf or .png.`);
  checkOutputs([path], findExistingInputs(options.genes ?? []));
  const payload = await (typeof source === 'string' ? readPayload(source) : payloadOf(source));
  const warnings: Warning[] = [];
  const rows = await chosenRows(payload.data.genes, plot, options, warnings);
  const found = findPlot(offerPlots(payload, rows), plot, options.contrast);
  const svg = drawPlot(found, options);
  await AtomicOutputs.run(options, (outputs) => outputs.write(path, imageChunks(svg, format)));
  return { name: found.name, warnings };
}
