import { createRequire } from 'node:module';

import { invalidOption, type Warning } from '../errors.js';
import type { SampleFlag } from '../explore/flags/flag.js';
import { AtomicOutputs } from '../io/atomic-outputs.js';
import { checkExtension } from '../io/extensions.js';
import { checkOutputs, findExistingInputs } from '../io/paths.js';
import { writeChunks } from '../io/table/write-table.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { type OptionsOf, text as someText, wholeNumber } from '../option-kinds.js';
import { type Study, studyInput } from './content/study.js';
import { assemblePage, printableJson, VIEW_SCRIPT } from './html.js';
import { checkInput, type ReportInput } from './input.js';
import type { ReportData, ReportPlot, ReportView } from './shared/data.js';
import { describeContrast, describeSamples, ownWarnings } from './text/findings.js';
import { describeMethods } from './text/methods.js';
import { referencesIn } from './text/references.js';
import type { ReportText } from './text/sections.js';

export interface Report {
  /** The whole page, which needs no other file. */
  readonly html: string;
  /** The sentences that it opens with. Those about a comparison start with its title. */
  readonly findings: readonly string[];
  readonly flags: readonly SampleFlag[];
  /** What the report itself found, the flags included. The page also shows those it was given. */
  readonly warnings: readonly Warning[];
  readonly methods: string;
  /** Of the works that `methods` cites. */
  readonly references: readonly string[];
}

const PLOT_OPTIONS = {
  /** In pixels. The default is 640, or 1100 for more than 30 samples. */
  width: wholeNumber(300, 10_000),
};
export type ReportPlotOptions = OptionsOf<typeof PLOT_OPTIONS>;

/** So that the plots of a report are not computed again. */
const dataOfReports = new WeakMap<object, ReportData>();

function writeText(study: Study): ReportText {
  const { input, data } = study;
  const methods = describeMethods(study);
  return {
    title: input.title ?? 'RNA-seq report',
    ofSamples: describeSamples(study),
    ofContrasts: (input.analysis?.results ?? []).map((result, at) =>
      describeContrast(data.contrasts[at], result, data.genes, input.geneSets?.at(at)),
    ),
    methods,
    references: referencesIn(methods),
  };
}

/** Checks and explores the counts, and sets them out with any results as one page of HTML. */
export async function createReport(input: ReportInput): Promise<Report> {
  const study = await studyInput(input);
  const text = writeText(study);
  const ofContrasts = text.ofContrasts.map(
    (sentences, at) => `${study.data.contrasts[at].title}. ${sentences.join(' ')}`,
  );
  const report = {
    html: await assemblePage(study, text),
    findings: [...ofContrasts, ...text.ofSamples],
    flags: study.flags,
    warnings: ownWarnings(study),
    methods: text.methods,
    references: text.references,
  };
  dataOfReports.set(report, study.data);
  return report;
}

/** Creates a report and writes its page. If that fails, an earlier file stays as it was. */
export async function writeReport(input: ReportInput, path: string): Promise<Report> {
  if (!someText.accepts(path))
    throw invalidOption("writeReport takes the input, and then the file's path.");
  checkExtension(path, ['html', 'htm'], 'A report is a web page, so end its name in .html.');
  checkOutputs([path], []);
  const { summary = [], signal } = checkInput(input);
  const report = await createReport(input);
  checkOutputs([path], findExistingInputs(summary.flatMap(({ file }) => file ?? [])));
  await AtomicOutputs.run({ signal }, (outputs) => writeChunks(outputs, path, [report.html]));
  return report;
}

/** The plots of a report, or of the input for one, as SVG. It needs no browser. */
export async function reportPlots(
  source: Report | ReportInput,
  options: ReportPlotOptions = {},
): Promise<ReportPlot[]> {
  options = checkDeclaredOptions(options, PLOT_OPTIONS);
  const data = dataOfReports.get(source) ?? (await studyInput(source as ReportInput)).data;
  const { width = data.samples.names.length > 30 ? 1100 : 640 } = options;
  const view = createRequire(VIEW_SCRIPT)(VIEW_SCRIPT) as ReportView;
  return view.drawPlots(JSON.parse(printableJson(data)) as ReportData, width);
}
