import { invalidOption, type Warning } from '../errors.js';
import type { SampleFlag } from '../explore/flags/flag.js';
import { AtomicOutputs } from '../io/atomic-outputs.js';
import { checkExtension } from '../io/extensions.js';
import { checkOutputs, findExistingInputs } from '../io/paths.js';
import { writeChunks } from '../io/table/write-table.js';
import { text as someText } from '../option-kinds.js';
import { type Study, studyInput } from './content/study.js';
import { assemblePage } from './html.js';
import { checkInput, type ReportInput } from './input.js';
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

/** So that a report's other files need not compute it all again. */
const studiesOfReports = new WeakMap<object, Study>();

function writeText(study: Study): ReportText {
  const { input, data } = study;
  const methods = describeMethods(study);
  return {
    title: input.title ?? 'RNA-seq report',
    ofSamples: describeSamples(study),
    ofContrasts: (input.analysis?.results ?? []).map((result, at) =>
      describeContrast(
        data.contrasts[at],
        result,
        data.genes,
        input.geneSets?.at(at),
        input.usage?.results[at],
      ),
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
  studiesOfReports.set(report, study);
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

/** A report and what it was made from. The report is created if `source` is the input for one. */
export async function reportAndStudy(
  source: Report | ReportInput,
): Promise<{ report: Report; study: Study }> {
  const study = studiesOfReports.get(source);
  return study
    ? { report: source as Report, study }
    : reportAndStudy(await createReport(source as ReportInput));
}
