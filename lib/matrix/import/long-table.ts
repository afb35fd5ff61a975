// Turns a table with a row for each gene in each sample into a matrix.
import { invalidInput } from '../../errors.js';
import { namesAnnotation, SAMPLE_MARK, sampleName } from '../../tables/headings.js';
import { excerpt } from '../../wording.js';
import { type Block, mapLayers } from '../block.js';
import type { Cell } from '../metadata.js';
import { groupByName, type Groups } from '../name-lists.js';
import { allocateValues } from '../storage.js';
import { sumRows } from '../sum-groups.js';
import type { ReadCountsOptions } from './options.js';

/** Each group's value, if the column is constant within every group. */
function perGroup<Value>(cells: ArrayLike<Value>, { groupOf }: Groups): Value[] | undefined {
  const shared: Value[] = [];
  for (let row = 0; row < groupOf.length; row++) {
    if (groupOf[row] === shared.length) shared.push(cells[row]);
    else if (!Object.is(shared[groupOf[row]], cells[row])) return undefined;
  }
  return shared;
}

function splitMetadata(
  rows: Block,
  genes: Groups,
  samples: Groups,
): Pick<Block, 'genes' | 'samples'> {
  const ofGenes: [string, Cell[]][] = [];
  const ofSamples: [string, Cell[]][] = [];
  for (const [name, cells] of Object.entries(rows.genes)) {
    const byGene = name.startsWith(SAMPLE_MARK) ? undefined : perGroup(cells, genes);
    const bySample = byGene && namesAnnotation(name) ? undefined : perGroup(cells, samples);
    if (bySample) ofSamples.push([sampleName(name), bySample]);
    else if (byGene) ofGenes.push([name, byGene]);
  }
  return { genes: Object.fromEntries(ofGenes), samples: Object.fromEntries(ofSamples) };
}

/** `rows` has the table's rows as the genes of one sample. */
export function widen(
  file: string,
  rows: Block,
  sampleOfRow: readonly string[],
  options: ReadCountsOptions,
): Block {
  const genes = groupByName(rows.geneIds);
  const samples = groupByName(sampleOfRow);
  if (samples.names.includes('')) {
    throw invalidInput(
      `${file}: a row of gene ${excerpt(rows.geneIds[sampleOfRow.indexOf('')])} names no sample. Correct or remove it.`,
    );
  }
  const height = genes.names.length;
  const cellOfRow = genes.groupOf.map((gene, row) => samples.groupOf[row] * height + gene);
  const rowsInCell = new Uint32Array(height * samples.names.length);
  for (const cell of cellOfRow) rowsInCell[cell]++;
  const refuse = (cell: number, fault: string, remedy: string): void => {
    if (cell < 0) return;
    const [gene, sample] = [genes.names[cell % height], samples.names[Math.floor(cell / height)]];
    throw invalidInput(
      `${file} has ${fault} for gene ${excerpt(gene)} in sample ${excerpt(sample)}. ${remedy}`,
    );
  };
  if (!options.fillMissing)
    refuse(rowsInCell.indexOf(0), 'no row', 'If it had no reads, give --fill-missing.');
  if (!options.sumDuplicates) {
    refuse(
      rowsInCell.findIndex((count) => count > 1),
      'several rows',
      'To add them up, give --sum-duplicates.',
    );
  }
  const cells = { names: new Array<string>(rowsInCell.length), groupOf: cellOfRow };
  const lengths = rows.lengths && perGroup(rows.lengths, genes);
  return {
    ...(rowsInCell.every((count) => count === 1)
      ? mapLayers(rows, (layer) => scatter(layer, cellOfRow))
      : sumRows({ ...rows, genes: {} }, cells)),
    ...splitMetadata(rows, genes, samples),
    geneIds: genes.names,
    sampleNames: samples.names,
    lengths: lengths && Float64Array.from(lengths),
  };
}

function scatter(layer: Float64Array, places: Int32Array): Float64Array {
  const scattered = allocateValues(layer.length);
  places.forEach((place, row) => (scattered[place] = layer[row]));
  return scattered;
}
