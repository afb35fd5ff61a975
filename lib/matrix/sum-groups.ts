import { invalidOption } from '../errors.js';
import { someNames } from '../wording.js';
import { type Block, blockOf, type Layers, mapMetadata, toCountMatrix } from './block.js';
import { CountMatrix } from './count-matrix.js';
import type { Cell, Metadata } from './metadata.js';
import { groupByName, type Groups } from './name-lists.js';
import { applyNaming, type SampleNaming } from './select.js';
import { allocateValues, sampleView } from './storage.js';

type Sum = (layer: Float64Array) => Float64Array;

/** Lengths averaged by abundance (Soneson et al. 2015), and evenly where nothing is expressed. */
function averageByAbundance(
  lengths: Float64Array,
  abundances: Float64Array,
  sum: Sum,
): Float64Array {
  const averages = sum(lengths.map((length, at) => length * abundances[at]));
  const totals = sum(abundances);
  const evenSums = sum(lengths);
  const sizes = sum(new Float64Array(lengths.length).fill(1));
  for (let at = 0; at < averages.length; at++) {
    averages[at] = totals[at] > 0 ? averages[at] / totals[at] : evenSums[at] / sizes[at];
  }
  return averages;
}

function sumLayers({ values, averageLengths, abundances }: Layers, sum: Sum): Layers {
  const sums = { values: sum(values), abundances: abundances && sum(abundances) };
  if (!averageLengths) return sums;
  // Abundance is proportional to reads per base.
  const weights = abundances ?? values.map((count, at) => count / averageLengths[at]);
  return { ...sums, averageLengths: averageByAbundance(averageLengths, weights, sum) };
}

/** What the members of a group have in common; where they differ, the value is missing. */
function sharedMetadata(metadata: Metadata, { names, groupOf }: Groups): Metadata {
  return mapMetadata(metadata, (cells) => {
    const shared = new Array<Cell | undefined>(names.length).fill(undefined);
    groupOf.forEach((group, member) => {
      if (group < 0) return;
      shared[group] =
        shared[group] === undefined || shared[group] === cells[member] ? cells[member] : null;
    });
    return shared as Cell[];
  });
}

function sumWithin(layer: Float64Array, { names, groupOf }: Groups): Float64Array {
  const rows = groupOf.length;
  const samples = rows === 0 ? 0 : layer.length / rows;
  const sums = allocateValues(names.length * samples);
  for (let sample = 0; sample < samples; sample++) {
    const source = sampleView(layer, rows, sample);
    const target = sampleView(sums, names.length, sample);
    for (let row = 0; row < rows; row++) if (groupOf[row] >= 0) target[groupOf[row]] += source[row];
  }
  return sums;
}

/** Adds up rows. The lengths are dropped, since the rows of a group may overlap. */
export function sumRows(block: Block, groups: Groups): Block {
  return {
    ...block,
    ...sumLayers(block, (layer) => sumWithin(layer, groups)),
    geneIds: groups.names,
    lengths: undefined,
    genes: sharedMetadata(block.genes, groups),
  };
}

function countsOf(matrix: CountMatrix): Block {
  if (matrix instanceof CountMatrix) return blockOf(matrix);
  throw invalidOption('Only a CountMatrix can be added up. Do so before normalizing.');
}

/**
 * Adds up the genes that share a value in a column of their metadata, which becomes their ID.
 * A gene without a value keeps its ID. Lengths are added too, as those of separate loci. The column
 * `summed_ids` lists each row's former IDs, separated by semicolons.
 */
export function sumGenesBy(matrix: CountMatrix, column = 'gene_name'): CountMatrix {
  const block = countsOf(matrix);
  if (!(column in block.genes)) {
    const known = someNames(Object.keys(block.genes), 10) || 'none';
    throw invalidOption(
      `The genes have no column '${column}' to sum by; they have ${known}. ` +
        'An annotation (-a) or --gene-table gives gene_name and gene_biotype.',
    );
  }
  const cells = block.genes[column];
  const groups = groupByName(block.geneIds.map((id, row) => String(cells[row] ?? '') || id));
  const lengths = block.lengths && sumWithin(block.lengths, groups);
  const members = groups.names.map((): Cell[] => []);
  const formerIds = 'summed_ids' in block.genes ? block.genes.summed_ids : block.geneIds;
  formerIds.forEach((id, row) => members[groups.groupOf[row]].push(id));
  const summed = sumRows(block, groups);
  const genes = { ...summed.genes, summed_ids: members.map((ids) => ids.join(';')) };
  return toCountMatrix({ ...summed, genes, lengths });
}

/** A replicate's abundances count in proportion to its share of the group's reads. */
function weighByDepth(
  block: Block,
  abundances: Float64Array,
  { names, groupOf }: Groups,
): Float64Array {
  const rows = block.geneIds.length;
  const depths = block.sampleNames.map((_, sample) =>
    sampleView(block.values, rows, sample).reduce((sum, count) => sum + count, 0),
  );
  const totals = new Float64Array(names.length);
  groupOf.forEach((group, sample) => (totals[group] += depths[sample]));
  return abundances.map((abundance, at) => {
    const sample = Math.floor(at / rows);
    return depths[sample] > 0 ? abundance * (depths[sample] / totals[groupOf[sample]]) : 0;
  });
}

/**
 * Adds up technical replicates: the samples that are given the same name. Abundances are averaged
 * by depth, and average lengths by abundance.
 */
export function collapseSamples(matrix: CountMatrix, names: SampleNaming): CountMatrix {
  const block = countsOf(matrix);
  const rows = block.geneIds.length;
  const groups = groupByName(applyNaming(matrix, names));
  const sumAcross: Sum = (layer) => {
    const sums = allocateValues(rows * groups.names.length);
    groups.groupOf.forEach((group, sample) => {
      for (let row = 0; row < rows; row++) sums[group * rows + row] += layer[sample * rows + row];
    });
    return sums;
  };
  const abundances = block.abundances && weighByDepth(block, block.abundances, groups);
  return toCountMatrix({
    ...block,
    ...sumLayers({ ...block, abundances }, sumAcross),
    sampleNames: groups.names,
    samples: sharedMetadata(block.samples, groups),
  });
}
