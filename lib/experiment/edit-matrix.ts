// What merge does to the matrix between reading and writing it.
import { existsSync } from 'node:fs';

import { invalidInput, invalidOption, type Warning } from '../errors.js';
import { readTable } from '../io/table/read-table.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import { asIfReadAlone, renameSamples, selectGenes } from '../matrix/select.js';
import { collapseSamples, sumGenesBy } from '../matrix/sum-groups.js';
import {
  type Declarations,
  onlyOnce,
  type OptionsOf,
  repeated,
  text,
  textList,
} from '../option-kinds.js';
import { closest } from '../suggestions.js';
import { readGeneList } from '../tables/gene-lists.js';
import { areRowNumbers, headsRowNames } from '../tables/row-numbers.js';
import { counted, excerpt, grouped, someNames } from '../wording.js';

const names = repeated(text, textList.parse);
const group = 'Changing the matrix, in this order';

export const EDIT_OPTIONS = {
  keepSamples: {
    flag: '--keep-samples <names>',
    kind: names,
    group,
    help: 'Keep these samples, in this order, separated by commas.',
  },
  dropSamples: {
    flag: '--drop-samples <names>',
    kind: names,
    group,
    help: 'Leave out these samples.',
  },
  rename: {
    flag: '--rename <old=new,...|file>',
    kind: onlyOnce('--rename', 'Separate the pairs by commas.'),
    group,
    help: 'New names for samples: pairs, or a table with the old names first and the new ones second.',
  },
  collapse: {
    flag: '--collapse <run=sample,...|file>',
    kind: onlyOnce('--collapse', 'Separate the pairs by commas.'),
    group,
    help: 'Add up technical replicates: like --rename, and samples that get one name are summed.',
  },
  keepGenes: {
    flag: '--keep-genes <file>',
    kind: onlyOnce('--keep-genes', 'Join the files.'),
    group,
    help: 'Keep the genes whose IDs or names are listed in this file.',
  },
  biotypes: {
    flag: '--biotypes <names>',
    kind: names,
    group,
    help: 'Keep the genes of these biotypes, such as protein_coding,lncRNA.',
  },
  sumBy: {
    flag: '--sum-by <column>',
    kind: text,
    group,
    help: 'Add up the genes that share a value in this column, such as gene_name.',
  },
} satisfies Declarations;

export type Edits = OptionsOf<typeof EDIT_OPTIONS> & { readonly encoding?: string };

function isPairs(argument: string): boolean {
  return argument.includes('=') && !existsSync(argument);
}

/** The files that the edits read. */
export function editInputs({ rename, collapse, keepGenes }: Edits): string[] {
  return [rename, collapse, keepGenes]
    .filter((argument) => argument !== undefined)
    .filter((argument) => !isPairs(argument));
}

function checkSamples(matrix: CountMatrix, flag: string, wanted: readonly string[]): void {
  const absent = wanted.filter((name) => !matrix.sampleNames.includes(name));
  if (absent.length === 0) return;
  throw invalidOption(
    `${flag} names ${someNames(absent)}, but the samples are ${someNames(matrix.sampleNames, 12)}.`,
  );
}

class Editor {
  readonly warnings: Warning[] = [];

  constructor(private readonly encoding: string | undefined) {}

  private async pairsOfFile(
    { sampleNames }: CountMatrix,
    flag: string,
    file: string,
  ): Promise<readonly (readonly string[])[]> {
    const reading = {
      expected: 'a table of old and new names',
      header: false,
      encoding: this.encoding,
    };
    const { rows: table, warnings } = await readTable(file, reading);
    this.warnings.push(...warnings);
    const [corner, ...rowNames] = table.map(([cell]) => cell);
    const isNumbered = table[0].length > 2 && headsRowNames(corner) && areRowNumbers(rowNames);
    const rows = isNumbered ? table.map((row) => row.slice(1)) : table;
    const [first, ...rest] = rows;
    if (first.length !== 2) {
      throw invalidInput(
        `${file} has ${counted(first.length, 'column')}: ${someNames(first, 6)}. ${flag} needs just two, the old names and the new.` +
          (flag === '--collapse' ? ' Or give it as --samples, with --collapse-by COLUMN.' : ''),
      );
    }
    const unlisted = sampleNames.filter((name) => !rest.some(([old]) => old === name));
    // A first row with a typo must be refused like any other.
    const isPair =
      rest.length === 0 ||
      sampleNames.includes(first[0]) ||
      rest.some(([, name]) => name === first[1]) ||
      (/\d/.test(first[0]) && closest(first[0], unlisted) !== undefined);
    if (isPair) return rows;
    const message = `${file}: the first row, ${someNames(first)}, names no sample and was taken for a header.`;
    this.warnings.push({ code: 'HEADER_ASSUMED', level: 'notice', message, file });
    return rest;
  }

  async naming(
    matrix: CountMatrix,
    flag: string,
    argument: string,
  ): Promise<Record<string, string>> {
    const pairs = isPairs(argument)
      ? argument.split(',').map((pair) => pair.split(/=(?=[^=]*$)/).map((name) => name.trim()))
      : await this.pairsOfFile(matrix, flag, argument);
    const naming = new Map<string, string>();
    for (const [old, name] of pairs) {
      if (!name || name === 'NA' || (naming.get(old) ?? name) !== name) {
        throw invalidOption(`${flag} must give ${excerpt(old)} exactly one new name.`);
      }
      naming.set(old, name);
    }
    checkSamples(matrix, flag, [...naming.keys()]);
    return Object.fromEntries(naming);
  }

  async keepGenes(matrix: CountMatrix, path: string): Promise<CountMatrix> {
    const genes = { geneIds: matrix.geneIds, symbols: matrix.genes.gene_name };
    const { rowsOfNames, warnings } = await readGeneList(path, genes, { encoding: this.encoding });
    this.warnings.push(...warnings);
    const wanted = [...rowsOfNames.keys()];
    const rows = new Set([...rowsOfNames.values()].flat());
    const absent = wanted.filter((name) => rowsOfNames.get(name)?.length === 0);
    if (absent.length === wanted.length) {
      throw invalidOption(
        `The counts have none of the genes of ${path}. Their IDs are like ${someNames(matrix.geneIds.slice(0, 2))}; -a adds names.`,
      );
    }
    if (absent.length > 0) {
      const message = `The counts lack ${grouped(absent.length)} of the ${grouped(wanted.length)} genes of ${path}: ${someNames(absent)}.`;
      this.warnings.push({ code: 'GENES_NOT_FOUND', level: 'warning', message, file: path });
    }
    return selectGenes(matrix, (_, row) => rows.has(row));
  }
}

function keepBiotypes(matrix: CountMatrix, wanted: readonly string[]): CountMatrix {
  if (!('gene_biotype' in matrix.genes)) {
    throw invalidOption(
      '--biotypes needs a column gene_biotype, or an annotation (-a) that has biotypes.',
    );
  }
  const biotypes = matrix.genes.gene_biotype.map(String);
  const absent = wanted.filter((biotype) => !biotypes.includes(biotype));
  if (absent.length > 0) {
    throw invalidOption(
      `No gene has the biotype ${someNames(absent)}. There are ${someNames([...new Set(biotypes)], 12)}.`,
    );
  }
  return selectGenes(matrix, (_, row) => wanted.includes(biotypes[row]));
}

function subsetSamples(matrix: CountMatrix, { keepSamples, dropSamples = [] }: Edits): CountMatrix {
  checkSamples(matrix, '--keep-samples', keepSamples ?? []);
  checkSamples(matrix, '--drop-samples', dropSamples);
  const kept = (keepSamples ?? matrix.sampleNames).filter((name) => !dropSamples.includes(name));
  if (kept.length === 0) throw invalidOption('--drop-samples leaves no sample.');
  return asIfReadAlone(matrix, kept);
}

export async function applyEdits(
  counts: CountMatrix,
  edits: Edits,
): Promise<{ matrix: CountMatrix; warnings: readonly Warning[] }> {
  const { keepSamples, dropSamples, rename, collapse, keepGenes, biotypes, sumBy } = edits;
  const editor = new Editor(edits.encoding);
  let matrix = (keepSamples ?? dropSamples) ? subsetSamples(counts, edits) : counts;
  if (rename) matrix = renameSamples(matrix, await editor.naming(matrix, '--rename', rename));
  if (collapse)
    matrix = collapseSamples(matrix, await editor.naming(matrix, '--collapse', collapse));
  if (keepGenes) matrix = await editor.keepGenes(matrix, keepGenes);
  if (biotypes) matrix = keepBiotypes(matrix, biotypes);
  if (sumBy) matrix = sumGenesBy(matrix, sumBy);
  return { matrix, warnings: editor.warnings };
}
