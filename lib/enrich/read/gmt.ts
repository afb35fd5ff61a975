import { invalidInput } from '../../errors.js';
import { cutShort } from '../../io/cut-files.js';
import { cleanCell } from '../../io/table/cell-text.js';
import type { LoadedTable } from '../../io/table/load-table.js';
import { splitDelimited, visitLines } from '../../io/text-lines.js';
import { excerpt } from '../../wording.js';
import type { GeneSet } from '../gene-sets.js';

/** Enrichr's libraries give each gene a weight. */
const WEIGHT = /,\d(\.\d+)?$/;

export function gmtCells(line: string, delimiter: string): string[] {
  return splitDelimited(line, delimiter).map(cleanCell);
}

/** Sets repeat their genes a million times, so `known` keeps one clean string for each. */
function parseSet(line: string, delimiter: string, known: Map<string, string>): GeneSet {
  const cells = line.includes('"') ? splitDelimited(line, delimiter) : line.split(delimiter);
  const [name, description = ''] = cells.slice(0, 2).map(cleanCell);
  const genes = cells.slice(2).map((cell) => {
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

/** Each line has a set's name, its description and its genes. */
export async function parseGmt(
  { file, bytes }: LoadedTable,
  delimiter: string,
  signal: AbortSignal | undefined,
): Promise<GeneSet[]> {
  const found = new Map<string, { set: GeneSet; number: number }>();
  const known = new Map<string, string>();
  await visitLines({ file, bytes }, signal, (line, number, isUnterminated) => {
    if (/^"?(#|sep=.$)/.test(line)) return;
    const set = parseSet(line, delimiter, known);
    if (set.name === '' && set.genes.length === 0) return;
    if (isUnterminated && set.genes.length === 0) {
      throw cutShort(`${file}, line ${number}`, "before the set's genes");
    }
    if (set.name === '') {
      throw invalidInput(
        `${file}, line ${number}: the set has no name. Put one in the first column.`,
      );
    }
    const earlier = found.get(set.name);
    if (!earlier) found.set(set.name, { set, number });
    else if (earlier.set.genes.join('\t') !== set.genes.join('\t')) {
      throw invalidInput(
        `${file}, line ${number}: the set ${excerpt(set.name)} is also on line ` +
          `${earlier.number}, with other genes. Rename or remove one of them.`,
      );
    }
  });
  return Array.from(found.values(), ({ set }) => set);
}
