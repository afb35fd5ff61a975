// What follows from a gene's abundances and average lengths (Soneson, Love and Robinson 2015).
import { invalidInput, invalidOption, type Warning } from '../../errors.js';
import { mean, sum } from '../../math/moments.js';
import { grouped, someNames } from '../../wording.js';
import { type Block, blockOf, toCountMatrix } from '../block.js';
import { repeatedNames } from '../name-lists.js';
import { selectGenes, selectSamples } from '../select.js';
import { allocateValues, sampleView } from '../storage.js';

const SHORT_LENGTH = 100;

function rowOf(layer: Float64Array, rows: number, row: number): number[] {
  const values: number[] = [];
  for (let at = row; at < layer.length; at += rows) values.push(layer[at]);
  return values;
}

/**
 * Gives a length where a sample says nothing of it: where the gene was absent from the
 * file and, if `wasSummed`, where it has no abundance to average by. As observed of tximport, it is
 * the geometric mean of the other samples or, if no sample has any, the mean of the transcripts.
 */
export function completeLengths(block: Block, wasSummed: boolean): Block {
  const { geneIds, abundances } = block;
  const averageLengths = block.averageLengths?.slice();
  if (!averageLengths) return block;
  const rows = geneIds.length;
  for (let row = 0; row < rows; row++) {
    const lengths = rowOf(averageLengths, rows, row);
    const isKnown = lengths.map(
      (length, sample) =>
        !Number.isNaN(length) && !(wasSummed && abundances?.[sample * rows + row] === 0),
    );
    if (isKnown.every(Boolean)) continue;
    const known = lengths.filter((_, sample) => isKnown[sample]);
    const length =
      known.length > 0
        ? Math.exp(mean(known.map(Math.log)))
        : mean(lengths.filter((each) => !Number.isNaN(each)));
    isKnown.forEach((is, sample) => {
      if (!is) averageLengths[sample * rows + row] = length;
    });
  }
  return { ...block, averageLengths };
}

/** RSEM gives 0 for what is shorter than the fragments. Offsets take its logarithm, so it becomes 1. */
export function raiseZeroLengths({ averageLengths }: Block, warnings: Warning[]): void {
  if (!averageLengths?.includes(0)) return;
  let raised = 0;
  for (let at = averageLengths.indexOf(0); at >= 0; at = averageLengths.indexOf(0, at)) {
    averageLengths[at] = 1;
    raised++;
  }
  const message = `${grouped(raised)} average lengths of 0, of genes shorter than the fragments, were set to 1.`;
  warnings.push({ code: 'ZERO_LENGTHS_RAISED', level: 'notice', message });
}

/** Abundances, times the gene's mean length or not, scaled to each sample's number of reads. */
export function countsFromAbundance(block: Block, method: 'scaledTPM' | 'lengthScaledTPM'): Block {
  const { geneIds, averageLengths, abundances } = block;
  if (!abundances || !averageLengths) {
    throw invalidOption(
      `--counts-from-abundance ${method} needs abundances and lengths, which only the output of Salmon, kallisto and RSEM has.`,
    );
  }
  const rows = geneIds.length;
  const weights = geneIds.map((_, row) =>
    method === 'scaledTPM' ? 1 : mean(rowOf(averageLengths, rows, row)),
  );
  const values = allocateValues(abundances.length);
  for (const sample of block.sampleNames.keys()) {
    const weighted = sampleView(abundances, rows, sample).map(
      (abundance, row) => abundance * weights[row],
    );
    const total = sum(weighted);
    const scale = total > 0 ? sum(sampleView(block.values, rows, sample)) / total : 0;
    values.set(
      weighted.map((value) => value * scale),
      sample * rows,
    );
  }
  return { ...block, values, averageLengths: undefined };
}

function refuseAbundances(file: string, { values, sampleNames }: Block, warnings: Warning[]): void {
  const total = sum(values);
  const remedy = 'Give the file of merge --write-lengths.';
  if (Math.abs(total / sampleNames.length / 1e6 - 1) < 1e-4) {
    throw invalidInput(`${file} holds the genes' abundances, not their average lengths. ${remedy}`);
  }
  const short = values.reduce((count, value) => count + Number(value < SHORT_LENGTH), 0);
  if (short * 2 <= values.length) return;
  const message =
    `Most values of ${file} are below ${SHORT_LENGTH}, like abundances and unlike the lengths of ` +
    `any but small RNAs. If they are no lengths, the results are wrong. ${remedy}`;
  warnings.push({ code: 'LENGTHS_LOOK_LIKE_ABUNDANCES', level: 'warning', message, file });
}

/**
 * Joins a table of average lengths to the counts, by gene and by sample. It may know the samples by
 * `headings`, their names before any renaming.
 */
export function withAverageLengths(
  block: Block,
  headings: readonly string[],
  { file, block: lengths }: { readonly file: string; readonly block: Block },
  warnings: Warning[],
): Block {
  if (block.averageLengths) {
    throw invalidOption(
      'The counts come with average lengths of their own. Leave out --average-lengths.',
    );
  }
  const usesHeadings =
    repeatedNames(headings).length === 0 &&
    headings.every((name) => lengths.sampleNames.includes(name));
  const wanted = {
    geneIds: block.geneIds,
    sampleNames: usesHeadings ? headings : block.sampleNames,
  };
  for (const [key, kind] of [
    ['geneIds', 'genes'],
    ['sampleNames', 'samples'],
  ] as const) {
    const present = new Set(lengths[key]);
    const absent = wanted[key].filter((name) => !present.has(name));
    if (absent.length === 0) continue;
    throw invalidInput(
      `${file} has no average lengths for the ${kind} ${someNames(absent)}. Give the file that was written with these counts.`,
    );
  }
  const aligned = selectGenes(
    selectSamples(toCountMatrix(lengths), wanted.sampleNames),
    block.geneIds,
  );
  const averageLengths = blockOf(aligned).values;
  if (averageLengths.every((length, at) => length === block.values[at])) {
    throw invalidInput(
      `${file} holds the counts, not their average lengths. Give the file of merge --write-lengths.`,
    );
  }
  refuseAbundances(file, lengths, warnings);
  return { ...block, averageLengths };
}
