import type { Figures, ReportData, Share } from './data.js';

export interface SampleNumber {
  readonly name: string;
  readonly values: Figures;
  /** How many a table shows. */
  readonly decimals: number;
}

function percents(name: string, shares: Figures): SampleNumber {
  const values = shares.map((share) => (share === null ? null : Number((100 * share).toFixed(2))));
  return { name: `${name} %`, values, decimals: 1 };
}

/** Of each part that is named and that the samples have. */
function parts(shares: readonly Share[] = [], names: readonly string[]): SampleNumber[] {
  const totalAt = (sample: number): number =>
    shares.reduce((total, { amounts }) => total + amounts[sample], 0);
  return shares
    .filter(({ name }) => names.includes(name))
    .map(({ name, amounts }) =>
      percents(
        name,
        amounts.map((amount, sample) => (totalAt(sample) ? amount / totalAt(sample) : null)),
      ),
    );
}

/** The numbers of the table of samples. */
export function sampleNumbers({ samples, quality }: ReportData): SampleNumber[] {
  const { totals, detected, sizeFactors, weights } = samples;
  const { assignment, forwardFractions, alignments } = quality;
  return [
    { name: 'Total count', values: totals, decimals: 0 },
    ...parts(assignment, ['Assigned']),
    { name: 'Genes detected', values: detected, decimals: 0 },
    { name: 'Size factor', values: sizeFactors, decimals: 3 },
    ...(weights ? [{ name: 'Weight', values: weights, decimals: 3 }] : []),
    ...(forwardFractions ? [percents("Gene's strand", forwardFractions)] : []),
    ...parts(alignments?.shares.regions, ['Intronic', 'Intergenic']),
    ...parts(alignments?.shares.ribosomal, ['rRNA']),
    ...parts(alignments?.shares.mitochondrial, ['Mitochondrial']),
  ];
}
