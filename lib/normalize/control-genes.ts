// The genes that alone decide the size factors, such as spike-ins.
import { invalidInput, type Warning } from '../errors.js';
import type { TextOptions } from '../io/text-encoding.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import { kindOf, text, textList } from '../option-kinds.js';
import { geneFinder } from '../tables/find-genes.js';
import { findListed, readGeneList } from '../tables/gene-lists.js';
import { grouped, someNames } from '../wording.js';

export const CONTROL_GENES_FLAG = {
  flag: '--control-genes <file>',
  kind: kindOf<string | readonly string[]>(
    'a path, or a list of gene IDs or names',
    (value) => text.accepts(value) || textList.accepts(value),
    text.parse,
  ),
  help: 'Take the factors from these genes alone, such as spike-ins: an ID or name on each line.',
};

/** The rows of the genes in a list or in a file, by ID or else by gene_name. */
export async function findControlGenes(
  matrix: CountMatrix,
  given: string | readonly string[],
  options: TextOptions,
): Promise<{ rows: number[]; warnings: readonly Warning[] }> {
  const genes = { geneIds: matrix.geneIds, symbols: matrix.genes.gene_name };
  const { file, rowsOfNames, warnings } =
    typeof given === 'string'
      ? await readGeneList(given, genes, options)
      : { file: 'controlGenes', rowsOfNames: findListed(given, geneFinder(genes)), warnings: [] };
  const matched = [
    ...new Set([...rowsOfNames.values()].flatMap((rows) => (rows.length === 1 ? rows : []))),
  ];
  if (matched.length === 0) {
    throw invalidInput(
      `${file} names none of the genes to be normalized, whose IDs are like ` +
        `${someNames(matrix.geneIds.slice(0, 2))}. List one ID or gene name on each line.`,
    );
  }
  const absent = [...rowsOfNames].flatMap(([name, rows]) => (rows.length === 1 ? [] : name));
  if (absent.length === 0) return { rows: matched, warnings };
  const message =
    `${file}: ${grouped(absent.length)} of ${grouped(absent.length + matched.length)} control ` +
    `genes were not used, being absent, filtered out or ambiguous: ${someNames(absent)}.`;
  return {
    rows: matched,
    warnings: [...warnings, { code: 'CONTROL_GENES_MISSING', level: 'warning', message, file }],
  };
}
