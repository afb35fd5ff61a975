import { NameTable } from '../../annotation/name-table.js';
import { cutShort } from '../../io/cut-files.js';
import { cleanCell } from '../../io/table/cell-text.js';
import { invalidTable, type LoadedTable } from '../../io/table/load-table.js';
import { excerpt, splitDelimited, visitLines } from '../../io/text-lines.js';
import type { GeneSet } from '../gene-sets.js';

const TAB = 0x09;
/** Enrichr's libraries give each gene a weight. */
const WEIGHT = /,\d(\.\d+)?$/;

export function gmtCells(line: string, delimiter: string): string[] {
  return splitDelimited(line, delimiter).map(cleanCell);
}

function withoutWeight(gene: string): string {
  return gene.replace(WEIGHT, '');
}

/** Splits lists at tabs. Sets repeat their genes a million times, so each gets only one string. */
class GeneLists {
  private readonly table = new NameTable();
  private readonly names: string[] = ['', ''];

  split(list: Buffer): string[] {
    const { table, names } = this;
    const genes: string[] = [];
    for (let start = 0, end = 0; start < list.length; start = ++end) {
      while (end < list.length && list[end] !== TAB) end++;
      const number = table.add(list, start, end);
      if (number === names.length) names.push(withoutWeight(cleanCell(table.text(number))));
      if (names[number] !== '') genes.push(names[number]);
    }
    return genes;
  }
}

function parseSet(line: string, delimiter: string, lists: GeneLists): GeneSet {
  const listStart = line.indexOf('\t', line.indexOf('\t') + 1);
  const isPlain = delimiter === '\t' && listStart >= 0 && !line.includes('"');
  const [name, description = '', ...rest] = gmtCells(
    isPlain ? line.slice(0, listStart) : line,
    delimiter,
  );
  return {
    name,
    description: /^(na|null)$/i.test(description) ? '' : description,
    genes: isPlain
      ? lists.split(Buffer.from(line.slice(listStart)))
      : rest.map(withoutWeight).filter(Boolean),
  };
}

/** Each line has a set's name, its description and its genes. */
export async function parseGmt(
  { file, bytes }: LoadedTable,
  delimiter: string,
  signal: AbortSignal | undefined,
): Promise<GeneSet[]> {
  const found = new Map<string, { set: GeneSet; number: number }>();
  const lists = new GeneLists();
  await visitLines({ file, bytes }, signal, (line, number, isUnterminated) => {
    if (/^"?(#|sep=.$)/.test(line)) return;
    const set = parseSet(line, delimiter, lists);
    if (set.name === '' && set.genes.length === 0) return;
    if (isUnterminated && set.genes.length === 0) {
      throw cutShort(`${file}, line ${number}`, "before the set's genes");
    }
    if (set.name === '') {
      throw invalidTable(
        `${file}, line ${number}: the set has no name. Put one in the first column.`,
      );
    }
    const earlier = found.get(set.name);
    if (!earlier) found.set(set.name, { set, number });
    else if (earlier.set.genes.join('\t') !== set.genes.join('\t')) {
      throw invalidTable(
        `${file}, line ${number}: the set ${excerpt(set.name)} is also on line ` +
          `${earlier.number}, with other genes. Rename or remove one of them.`,
      );
    }
  });
  return Array.from(found.values(), ({ set }) => set);
}
