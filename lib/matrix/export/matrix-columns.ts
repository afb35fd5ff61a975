import { isMissing, looksNumeric } from '../../io/table/numbers.js';
import type { TableColumn } from '../../io/table/write-table.js';
import {
  GENE_MARK,
  means,
  metadataName,
  namesAnnotation,
  SAMPLE_MARK,
} from '../../tables/headings.js';
import type { Block } from '../block.js';
import type { Cell } from '../metadata.js';
import { sampleView } from '../storage.js';

const LONG_HEADINGS = ['gene_id', 'sample', 'count', 'value', 'abundance', 'average_length'];

/** Marks a heading that would not be read back as this column of gene metadata. */
function geneHeading(name: string, cells: readonly Cell[], sampleNames: readonly string[]): string {
  const isText = (): boolean =>
    typeof cells[0] === 'string' &&
    !isMissing(cells[0]) &&
    !cells.some((cell) => cell !== null && looksNumeric(String(cell)));
  const isTaken =
    [...LONG_HEADINGS, ...sampleNames].includes(name) ||
    means(name, 'length') ||
    name.startsWith(SAMPLE_MARK);
  const isClear = !isTaken && metadataName(name) === name && (namesAnnotation(name) || isText());
  return isClear ? name : GENE_MARK + name;
}

function geneColumns({ genes, lengths, sampleNames }: Block): TableColumn[] {
  const columns = Object.entries(genes).map(([name, values]) => ({
    name: geneHeading(name, values, sampleNames),
    values,
  }));
  return lengths ? [...columns, { name: 'Length', values: lengths }] : columns;
}

function sampleHeading(name: string): string {
  const isMistakable =
    namesAnnotation(name) || /^sample.?(id|name)?$/i.test(name) || name.startsWith(SAMPLE_MARK);
  return isMistakable ? SAMPLE_MARK + name : name;
}

/** A row for each gene, and a column for each sample. */
export function wideColumns(block: Block): TableColumn[] {
  const { geneIds, sampleNames, values, abundances, averageLengths, doubt } = block;
  // Counts that are, or may be, corrected for length would be divided by it a second time.
  const lengths = doubt || (abundances && !averageLengths) ? undefined : block.lengths;
  return [
    { name: 'gene_id', values: geneIds },
    ...geneColumns({ ...block, lengths }),
    ...sampleNames.map((name, sample) => ({
      name: sampleHeading(name),
      values: sampleView(values, geneIds.length, sample),
    })),
  ];
}

/** A row for each gene in each sample, made a sample at a time. */
export function* longParts(block: Block, valueName: string): Generator<TableColumn[], void> {
  const { geneIds, sampleNames, values, abundances, averageLengths } = block;
  const rows = geneIds.length;
  const aboutGenes = geneColumns(block);
  const layers = Object.entries({
    [valueName]: values,
    abundance: abundances,
    average_length: averageLengths,
  });
  const repeat = (cell: Cell): Cell[] => new Array<Cell>(rows).fill(cell);
  for (const [sample, sampleName] of sampleNames.entries()) {
    yield [
      { name: 'gene_id', values: geneIds },
      { name: 'sample', values: repeat(sampleName) },
      ...layers.flatMap(([name, layer]) =>
        layer ? { name, values: sampleView(layer, rows, sample) } : [],
      ),
      ...aboutGenes,
      ...Object.entries(block.samples).map(([name, cells]) => ({
        name:
          LONG_HEADINGS.includes(name) || name in block.genes
            ? SAMPLE_MARK + name
            : sampleHeading(name),
        values: repeat(cells[sample]),
      })),
    ];
  }
}
