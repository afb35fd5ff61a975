import { invalidInput } from '../../errors.js';
import { cutShort } from '../../io/cut-files.js';
import { cleanCell } from '../../io/table/cell-text.js';
import type { LoadedTable } from '../../io/table/load-table.js';
import { splitDelimited, visitLines } from '../../io/text-lines.js';
import { isPlaceholder } from '../../tables/cells.js';
import { excerpt } from '../../wording.js';
import type { GeneSet } from '../gene-sets.js';
import type { ReadGeneSetsOptions } from '../options.js';
import type { SetReading } from '../set-readings.js';

/** Enrichr's libraries give each gene a weight. */
const WEIGHT = /,\d(\.\d+)?$/;

export function gmtCells(line: string, delimiter: string): string[] {
  return splitDelimited(line, delimiter).map(cleanCell);
}

/** Sets repeat their genes a million times, so `known` keeps one clean string for each. */
function parseSet(
  line: string,
  delimiter: string,
  firstGene: number,
  known: Map<string, string>,
): GeneSet {
  const cells = line.includes('"') ? splitDelimited(line, delimiter) : line.split(delimiter);
  const [name, description = ''] = cells.slice(0, firstGene).map(cleanCell);
  const genes = cells.slice(firstGene).map((cell) => {
    let gene = known.get(cell);
    if (gene === undefined) known.set(cell, (gene = cleanCell(cell).replace(WEIGHT, '')));
    return gene;
  });
  return {
    name,
    description: /^(na|null)$/i.test(description) ? '' : description,
    genes: genes.filter(Boolean),
  };
}

/** GMT has a line of any length for each set. A table's rows are alike, and repeat their names. */
export function looksLikeGmt(rows: readonly (readonly string[])[]): boolean {
  const long = rows.filter((cells) => cells.slice(2).some(Boolean));
  if (long.length === 0 || long.length * 2 < rows.length) return false;
  const widths = new Set(long.map((cells) => cells.findLastIndex(Boolean)));
  return widths.size > 1 || new Set(long.map(([name]) => name)).size === long.length;
}

/** Each line has a set's name, any description, and its genes. */
export async function parseGmt(
  { file, bytes }: LoadedTable,
  delimiter: string,
  { setsFormat, signal }: ReadGeneSetsOptions,
): Promise<SetReading> {
  const found = new Map<string, { set: GeneSet; number: number }>();
  const known = new Map<string, string>();
  await visitLines({ file, bytes }, signal, (line, number, isUnterminated) => {
    if (/^"?(#|sep=.$)/.test(line)) return;
    const set = parseSet(line, delimiter, setsFormat === 'lists' ? 1 : 2, known);
    if (set.name === '' && set.genes.length === 0) return;
    if (isUnterminated && set.genes.length === 0) {
      throw cutShort(`${file}, line ${number}`, "before the set's genes");
    }
    if (set.name === '') {
      throw invalidInput(
        `${file}, line ${number}: the set has no name. Put one in the first column.`,
      );
    }
    if (isPlaceholder(set.name)) return;
    const earlier = found.get(set.name);
    if (!earlier) found.set(set.name, { set, number });
    else if (earlier.set.genes.join('\t') !== set.genes.join('\t')) {
      throw invalidInput(
        `${file}, line ${number}: the set ${excerpt(set.name)} is also on line ` +
          `${earlier.number}, with other genes. Rename or remove one of them.`,
      );
    }
  });
  return {
    sets: Array.from(found.values(), ({ set }) => set),
    description: `each line as a set's name, ${setsFormat === 'lists' ? '' : 'its description '}and its genes`,
    assumesDescriptions: !setsFormat,
  };
}
