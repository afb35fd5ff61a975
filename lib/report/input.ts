import type { CountingOptions } from '../counting/options.js';
import type { KnownSummary } from '../counting/result.js';
import type { DeAnalysis } from '../de/analysis.js';
import type { DeResult } from '../de/result.js';
import type { Design } from '../design/design.js';
import type { GeneSetTests } from '../enrich/set-tests.js';
import { invalidOption, type Warning } from '../errors.js';
import { checkSameSamples } from '../explore/flags/flag-samples.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import type { ReadCountsOptions } from '../matrix/import/options.js';
import { describeCell } from '../normalize/cell-values.js';
import { countsOf } from '../normalize/library-sizes.js';
import { checkSameNames } from '../normalize/options.js';
import { checkDeclaredOptions } from '../option-checks.js';
import {
  checkedOnUse,
  type Kind,
  kindOf,
  oneOf,
  type OptionsOf,
  repeated,
  text,
} from '../option-kinds.js';
import { COMPUTE_OPTIONS } from '../parallel/run-kernel.js';
import type { AlignmentQc } from '../qc/result.js';
import type { UsageAnalysis } from '../usage/usage.js';

/** How the results came about, to be shown at the end of the report. */
export interface ReportProvenance {
  /** Of tallyseq. The default is this one. */
  readonly version?: string;
  readonly command?: string;
  /** Shown as it is. Without one the report has no date, and the same input gives the same file. */
  readonly date?: string;
  /** Each is shown with its value. */
  readonly options?: Readonly<Record<string, unknown>>;
}

function objectWith<Value>(member: string, expected: string): Kind<Value> {
  return kindOf(expected, (value) => value instanceof Object && member in value);
}

function anyObject<Value>(): Kind<Value> {
  return kindOf('an object', (value) => typeof value === 'object' && value !== null);
}

const OPTIONS = {
  counts: checkedOnUse<CountMatrix>(),
  /** The default is that of `analysis`. */
  design: anyObject<Design>(),
  /** From counting: one for each sample, in the matrix's order and under the same name. */
  summary: kindOf<readonly KnownSummary[]>('a list', Array.isArray),
  /** From assessAlignments: for each sample one, or one for each of its lanes. */
  qc: repeated(objectWith<AlignmentQc>('flagCounts', 'the QC of a file')),
  /** The options of countReads, for the methods paragraph. */
  counting: anyObject<CountingOptions>(),
  /** The options of readCounts, likewise. */
  reading: anyObject<ReadCountsOptions>(),
  analysis: objectWith<DeAnalysis>('results', 'what differentialExpression gave'),
  /** For each of the analysis' results, in order. */
  geneSets: kindOf<readonly (GeneSetTests | undefined)[]>('a list', Array.isArray),
  /** From differentialUsage, with the same samples and contrasts as `analysis`. */
  usage: objectWith<UsageAnalysis>('featuresOfGenes', 'what differentialUsage gave'),
  /** Log2-like values for the plots of samples. The default is the blind vst of the counts. */
  transformed: objectWith<GeneMatrix>('geneIds', 'a matrix'),
  /** How `transformed` was made, if it is known. */
  transform: oneOf(['vst', 'rlog', 'log-cpm']),
  title: text,
  provenance: anyObject<ReportProvenance>(),
  /** From earlier steps. Those of the design, the analysis and the gene sets need not be given. */
  warnings: repeated(objectWith<Warning>('message', 'a warning')),
  ...COMPUTE_OPTIONS,
};

export interface ReportInput extends OptionsOf<typeof OPTIONS> {
  /** Its sample columns colour the plots. `gene_name` and `gene_biotype` are used if it has them. */
  readonly counts: CountMatrix;
}

/** The plots of genes would otherwise show other counts than those behind their p-values. */
function checkWereTested(counts: CountMatrix, tested: CountMatrix): void {
  const [shown, own] = [countsOf(counts), countsOf(tested)];
  const at = shown === own ? -1 : shown.findIndex((count, cell) => count !== own[cell]);
  if (at < 0) return;
  throw invalidOption(
    `The counts are not those that were tested: ${describeCell(counts, at)} has ${shown[at]}, but ` +
      `had ${own[at]} in the analysis. Give the matrix that differentialExpression was given.`,
  );
}

/** Checks that the parts belong together, and fills in the design. */
export function checkInput(given: ReportInput): ReportInput {
  const input = { design: undefined, ...checkDeclaredOptions(given, OPTIONS) };
  input.design ??= input.analysis?.design;
  const { counts, analysis, geneSets = [], transformed } = input;
  countsOf(counts);
  checkSameSamples(counts, input);
  if (input.qc) {
    const assessed = new Set(input.qc.map(({ sample }) => sample));
    checkSameNames('the QC', 'sample', [...assessed].sort(), counts.sampleNames.toSorted());
  }
  const results = analysis?.results ?? [];
  if (analysis)
    checkSameNames('the analysis', 'sample', analysis.design.sampleNames, counts.sampleNames);
  if (transformed)
    checkSameNames('the transformed values', 'gene', transformed.geneIds, counts.geneIds);
  if (input.transform && !transformed)
    throw invalidOption('transform describes transformed, which is missing.');
  if (geneSets.length > 0 && geneSets.length !== results.length) {
    throw invalidOption(
      `geneSets has ${geneSets.length} entries, and must have one for each of the ${results.length} results of the analysis.`,
    );
  }
  results.forEach(({ name, geneIds }, at) => {
    checkSameNames(`the result ${name}`, 'gene', geneIds, counts.geneIds);
    const sets = geneSets.at(at);
    if (!sets) return;
    checkSameNames(`the gene-set tests of ${name}`, 'gene', sets.geneIds, counts.geneIds);
    const { comparison = name } = sets;
    const isOf = (result: DeResult): boolean =>
      [result.name, result.contrast?.name].includes(comparison);
    if (isOf(results[at]) || !results.some(isOf)) return;
    throw invalidOption(
      `Entry ${at + 1} of geneSets is of ${comparison}, but that result is ${name}. Give them in the results' order.`,
    );
  });
  if (input.usage) {
    const namesOf = (some: readonly { readonly name: string }[]): string[] =>
      some.map(({ name }) => name);
    checkSameNames('the usage', 'sample', input.usage.features.sampleNames, counts.sampleNames);
    if (namesOf(input.usage.results).join() !== namesOf(results).join())
      throw invalidOption('usage must be of the contrasts of analysis, in the same order.');
  }
  if (analysis) checkWereTested(counts, analysis.counts);
  return input;
}
