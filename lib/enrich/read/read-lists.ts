// What can stand in for a table of results: a ranking, or a list of hits with its background.
import { invalidInput, type Warning } from '../../errors.js';
import { readTable } from '../../io/table/read-table.js';
import { isSummaryRow } from '../../tables/cells.js';
import { readGeneList } from '../../tables/gene-lists.js';
import { areRowNumbers, headsRowNames } from '../../tables/row-numbers.js';
import { counted, excerpt, grouped, someNames } from '../../wording.js';
import {
  annotateResults,
  type ReadGeneResults,
  type ReadGeneResultsOptions,
  readIds,
} from './read-results.js';

/** GSEA's .rnk: genes and their scores, with or without a header. */
export async function readRanks(
  path: string,
  options: ReadGeneResultsOptions,
): Promise<ReadGeneResults> {
  const { encoding, signal } = options;
  const whole = await readTable(path, {
    expected: 'genes with their scores',
    header: false,
    encoding,
    signal,
  });
  const {
    file,
    rows: [first, ...others],
  } = whole;
  const isNumbered =
    first.length === 3 && headsRowNames(first[0]) && areRowNumbers(others.map(([cell]) => cell));
  const ids = Number(isNumbered);
  if (first.length !== ids + 2) {
    throw invalidInput(
      `${file} has ${counted(first.length, 'column')}, and a ranking has two: the genes and their scores. Give a table of results with --results.`,
    );
  }
  // A heading may hold a digit, as log2FC does, but does not end in a decimal.
  const hasHeader =
    whole.numberAt(0, ids + 1) === undefined && !/\d[.,]\d+\W?$/.test(first[ids + 1]);
  const kept = [...whole.rows.keys()]
    .slice(Number(hasHeader))
    .filter((row) => !isSummaryRow(whole.rows[row][ids]));
  const table = {
    ...whole,
    rows: kept.map((row) => whole.rows[row]),
    place: (row: number, column?: number) => whole.place(kept[row], column),
  };
  if (table.rows.length === 0) throw invalidInput(`${file} has a header, but no genes.`);
  const stat = Float64Array.from(table.rows, (cells, row) => {
    const score = whole.numberAt(kept[row], ids + 1);
    if (score !== undefined && Math.abs(score) !== Infinity) return score;
    throw invalidInput(
      `${table.place(row, ids + 1)}: ${excerpt(cells[ids + 1])} is not a finite number. Correct it, or write NA.`,
    );
  });
  const columns = `Read the scores of ${counted(stat.length, 'gene')} from ${file}.`;
  return annotateResults(
    { geneIds: readIds(table, ids), stat, isSigned: true, columns, warnings: whole.warnings },
    options,
  );
}

/** As results in which the listed genes have a padj of 0, and the rest of the background one of 1. */
export async function readHits(
  path: string,
  backgroundPath: string,
  options: ReadGeneResultsOptions,
): Promise<ReadGeneResults> {
  const background = await readGeneList(backgroundPath, { geneIds: [] }, options);
  const geneIds = [...background.rowsOfNames.keys()];
  const all = await annotateResults(
    { geneIds, columns: '', warnings: background.warnings },
    options,
  );
  const { file, rowsOfNames, warnings } = await readGeneList(path, all, options);
  const hits = new Set([...rowsOfNames.values()].flat());
  const absent = [...rowsOfNames].flatMap(([name, rows]) => (rows.length > 0 ? [] : name));
  const lack = `${background.file} lacks ${grouped(absent.length)} of the ${counted(rowsOfNames.size, 'gene')} of ${file}`;
  if (hits.size === 0 || 2 * absent.length > rowsOfNames.size) {
    throw invalidInput(
      `${lack}, and has genes like ${someNames(geneIds.slice(0, 2))}. The background must have every gene that could have been listed, by the same kind of name.`,
    );
  }
  if (hits.size === geneIds.length)
    throw invalidInput(
      `${file} lists every gene of ${background.file}. The background must have the genes that were not chosen too.`,
    );
  const missed: Warning = {
    code: 'GENES_NOT_FOUND',
    level: 'warning',
    message: `${lack}, which are left out: ${someNames(absent)}.`,
    file,
  };
  return {
    ...all,
    padj: geneIds.map((_, row) => Number(!hits.has(row))),
    columns: `Read ${counted(hits.size, 'gene')} from ${file}, among ${grouped(geneIds.length)} from ${background.file}.`,
    warnings: [...all.warnings, ...warnings, ...(absent.length > 0 ? [missed] : [])],
  };
}
