// Everything that the report computes, before any of it is put into words or drawn.
import { displayValues, type DisplayValues, sampleTotals } from '../../explore/display-values.js';
import { canJudgeProfiles, flagSamples } from '../../explore/flags/flag-samples.js';
import type { SampleFlag, SampleFlagCode } from '../../explore/flags/flag.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import { sampleView, storedValues } from '../../matrix/storage.js';
import { computeOptionsOf } from '../../parallel/run-kernel.js';
import { findFaults } from '../../qc/faults.js';
import { checkInput, type ReportInput } from '../input.js';
import type { ReportData, SampleData } from '../shared/data.js';
import { comparedSamples } from './compared-samples.js';
import { comparedVariable, contrastData } from './contrasts.js';
import { curveData } from './curve.js';
import { type Depths, depthsOf } from './depths.js';
import { dispersionData } from './dispersion.js';
import { withoutEmptySamples } from './empty-samples.js';
import { geneData } from './genes.js';
import { assessQuality, type Quality } from './quality.js';
import { significant } from './rounding.js';
import { compareSamples } from './similarity.js';
import { sampleVariables, withReferenceFirst } from './variables.js';

export type Transform =
  DisplayValues['kind'] | `given-${NonNullable<ReportInput['transform']> | 'other'}`;

export interface Study extends Omit<Quality, 'data'> {
  /** Without any sample that has no count. */
  readonly input: ReportInput;
  readonly allCounts: CountMatrix;
  readonly data: ReportData;
  readonly depths: Depths;
  readonly flags: readonly SampleFlag[];
  /** Whether the flags include a search for swaps and outliers. */
  readonly areProfilesJudged: boolean;
  readonly transform: Transform;
}

const FLAG_WORDS: Record<SampleFlagCode, string> = {
  COPIED_SAMPLE: 'copy of another',
  LABEL_SWAP: 'swapped label?',
  REPLICATES_CROSSED: 'far from replicate',
  OUTLIER_SAMPLE: 'outlier',
  SMALL_LIBRARY: 'small library',
  LOW_ASSIGNMENT_RATE: 'few reads assigned',
  ODD_STRANDEDNESS: 'odd strandedness',
  DEGRADED_RNA: 'degraded',
  GENOMIC_DNA: 'genomic DNA',
  RIBOSOMAL_RNA: 'much rRNA',
  OVER_AMPLIFIED: 'over-amplified',
};

const VALUE_NAMES: Record<Transform, string> = {
  vst: 'variance-stabilized counts',
  tmm: 'log2 counts per million',
  totals: 'log2 counts per million',
  'given-vst': 'variance-stabilized counts',
  'given-rlog': 'regularized log counts',
  'given-log-cpm': 'log2 counts per million',
  'given-other': 'transformed counts',
};

function countDetected(counts: Float64Array): number {
  let detected = 0;
  for (let gene = 0; gene < counts.length; gene++) if (counts[gene] > 0) detected++;
  return detected;
}

function sampleData(
  input: ReportInput,
  totals: number[],
  depths: Depths,
  flags: readonly SampleFlag[],
): SampleData {
  const { counts, design, analysis } = input;
  const { sampleNames: names, geneIds } = counts;
  const weights = analysis?.method === 'voom' ? analysis.fit.sampleWeights : undefined;
  const first = analysis?.results.at(0);
  const compared = analysis && first && comparedVariable(analysis, first);
  return {
    names,
    variables: sampleVariables(counts, totals, design, compared, analysis?.surrogates).map(
      (variable) =>
        withReferenceFirst(
          variable,
          analysis?.results.flatMap(({ contrast, tested }) => contrast ?? tested) ?? [],
        ),
    ),
    totals,
    detected: names.map((_, at) =>
      countDetected(sampleView(storedValues(counts), geneIds.length, at)),
    ),
    sizeFactors: Array.from(depths.sizeFactors),
    weights: weights && significant(weights),
    surrogates: analysis?.surrogates?.map(({ name, values }) => ({
      name,
      values: significant(values),
    })),
    flags: names.map((name) => {
      const own = flags.filter(({ sample }) => sample === name);
      return [...new Set(own.map(({ code }) => FLAG_WORDS[code]))].join(', ');
    }),
  };
}

export async function studyInput(given: ReportInput): Promise<Study> {
  const checked = checkInput(given);
  const { input, flags: ofEmpty } = withoutEmptySamples(checked);
  const { counts, design, summary, analysis } = input;
  const compute = computeOptionsOf(input);
  const { values, kind: transform } = input.transformed
    ? { values: input.transformed, kind: `given-${input.transform ?? 'other'}` as const }
    : await displayValues(counts, compute);
  const totals = sampleTotals(counts);
  const depths = await depthsOf(input, totals);
  const ofOthers = await flagSamples(counts, { ...compute, design, summary, transformed: values });
  const flags = [...ofEmpty, ...ofOthers, ...findFaults(input.qc ?? [])];
  const samples = sampleData(input, totals, depths, flags);
  const compared = comparedSamples(samples);
  const { data: quality, ...checks } = await assessQuality(input, samples, compared, values);
  const data = {
    samples,
    genes: geneData(input, depths),
    valueName: VALUE_NAMES[transform],
    quality,
    similarity: await compareSamples(input, values, samples.variables[0].name, compared),
    dispersion: analysis && dispersionData(analysis),
    curve: analysis && curveData(analysis.design, samples.variables),
    contrasts: contrastData(input, samples),
  };
  return {
    input,
    allCounts: checked.counts,
    data,
    depths,
    flags,
    areProfilesJudged: canJudgeProfiles(values),
    transform,
    ...checks,
  };
}
