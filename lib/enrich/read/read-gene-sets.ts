import { invalidInput, invalidOption, type Warning } from '../../errors.js';
import { detectDelimiter } from '../../io/table/delimiter.js';
import { type LoadedTable, loadTable } from '../../io/table/load-table.js';
import { openTable } from '../../io/table/open-table.js';
import { readOpenTable, readTable, type Table } from '../../io/table/read-table.js';
import { areConsecutive, areRowNumbers, headsRowNames } from '../../io/table/row-numbers.js';
import { TEXT_OPTIONS, type TextOptions } from '../../io/text-encoding.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import type { GeneSetCollection } from '../gene-sets.js';
import { READ_SETS_OPTIONS, type ReadGeneSetsOptions } from '../options.js';
import { looksLikeGaf, parseGaf } from './gaf.js';
import { gmtCells, parseGmt } from './gmt.js';
import { readObo } from './obo.js';
import { propagate } from './propagate.js';
import { isHeader, setsOfTable } from './set-table.js';

const EXPECTED = 'a file of gene sets';
const HEAD_BYTES = 1 << 18;
const HEAD_LINES = 100;

/** GMT has a line of any length for each set. A table's rows are alike, and repeat their names. */
function looksLikeGmt(file: string, lines: readonly string[], delimiter: string): boolean {
  const rows = [...new Set(lines)]
    .filter((line) => !line.startsWith('#'))
    .map((line) => gmtCells(line.slice(0, 500), delimiter));
  const long = rows.filter((cells) => cells.slice(2).some(Boolean));
  if (long.length === 0 || delimiter === ' ') return false;
  if (/\.gmt(\.gz)?$/i.test(file)) return true;
  if (long.length * 2 < rows.length || rows.slice(0, 5).some(isHeader)) return false;
  const widths = new Set(long.map((cells) => cells.findLastIndex(Boolean)));
  return widths.size > 1 || new Set(long.map(([name]) => name)).size === long.length;
}

async function parseSets(
  loaded: LoadedTable,
  options: ReadGeneSetsOptions,
): Promise<GeneSetCollection> {
  const { file, bytes } = loaded;
  const { signal } = options;
  const head = bytes.toString('utf8', 0, HEAD_BYTES).split(/\r?\n/, HEAD_LINES);
  const lines = head.filter((line) => /[^\s,;]/.test(line));
  if (lines.some((line) => /^(format-version:|\[Term\])/.test(line))) {
    throw invalidInput(
      `${file} is an ontology, which names no genes. Give it with --obo (ontology), and the ` +
        'annotations (GAF) as the sets.',
    );
  }
  const delimiter = lines.some((line) => /\S\t+\S/.test(line)) ? '\t' : detectDelimiter(bytes);
  if (looksLikeGaf(lines, delimiter)) {
    if (options.ontology) return parseGaf(loaded, delimiter, options);
    throw invalidOption(
      `${file} holds GO annotations, which give only each gene's most specific terms. ` +
        'Add --obo (ontology) with a file such as go-basic.obo.',
    );
  }
  if (options.excludeEvidence) {
    throw invalidOption(
      `${file} is not GAF, the only format whose evidence codes are read. Leave out --exclude-evidence.`,
    );
  }
  if (looksLikeGmt(file, lines, delimiter))
    return { sets: await parseGmt(loaded, delimiter, signal) };
  return setsOfTable(await readOpenTable(openTable(loaded, EXPECTED), { header: false, signal }));
}

/** Reads GMT, a table of sets and genes, or GO annotations (GAF), which it tells apart by content. */
export async function readGeneSets(
  path: string,
  options: ReadGeneSetsOptions = {},
): Promise<GeneSetCollection & { readonly warnings: readonly Warning[] }> {
  options = checkDeclaredOptions(options, { ...READ_SETS_OPTIONS, ...TEXT_OPTIONS });
  const { ontology, aspect, encoding, signal } = options;
  if (aspect && !ontology) {
    throw invalidOption('--aspect needs --obo (ontology), which says what branch a term is in.');
  }
  const loaded = await loadTable(path, { expected: EXPECTED, encoding, signal });
  const collection = await parseSets(loaded, options);
  if (!collection.sets.some(({ genes }) => genes.length > 0)) {
    throw invalidInput(`${loaded.file} has no set with any gene. Check that it is the right file.`);
  }
  const ofFile = [...loaded.warnings, ...(collection.warnings ?? [])];
  if (!ontology) return { ...collection, warnings: ofFile };
  const { sets, warnings } = await propagate(
    collection.sets,
    await readObo(ontology, options),
    options,
  );
  if (sets.length === 0) {
    throw invalidOption(
      `${loaded.file} has no term of the aspect ${aspect ?? ''}. Choose another.`,
    );
  }
  return { sets, symbols: collection.symbols, warnings: [...ofFile, ...warnings] };
}

/** They would match the sets' Entrez IDs better than the true column does. */
function withoutRowNumbers(rows: Table['rows']): Table['rows'] {
  const kept = [...rows[0].keys()].filter((column) => {
    const [heading, ...cells] = rows.map((row) => row[column]);
    if (cells.length === 0) return true;
    if (headsRowNames(heading)) return !areRowNumbers(cells);
    return rows[0].length < 3 || !(areConsecutive(cells) || areConsecutive([heading, ...cells]));
  });
  return kept.length === rows[0].length
    ? rows
    : rows.map((row) => kept.map((column) => row[column]));
}

/** Reads a table whose rows each list one gene's names, for the option `mapping`. */
export async function readGeneMapping(
  path: string,
  options: TextOptions = {},
): Promise<Table['rows'] & { readonly warnings: readonly Warning[] }> {
  options = checkDeclaredOptions(options, TEXT_OPTIONS);
  // A header, if there is one, matches no gene and does no harm.
  const table = await readTable(path, {
    ...options,
    expected: 'a table of gene IDs',
    header: false,
  });
  const rows = withoutRowNumbers(table.rows);
  // Versions such as 1.234 are no numbers here.
  const warnings = table.warnings.filter(({ code }) => code !== 'DECIMAL_POINT_ASSUMED');
  if (rows[0].length > 1) return Object.assign(rows, { warnings });
  throw invalidInput(
    `${table.file} has one column of IDs. A mapping needs one with the sets' gene IDs, and one with yours.`,
  );
}
