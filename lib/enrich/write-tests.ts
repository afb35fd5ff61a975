// The table of gene-set tests, and their summary.
import type { WriteResultsOptions } from '../de/write-results.js';
import { invalidOption } from '../errors.js';
import { AtomicOutputs } from '../io/atomic-outputs.js';
import { checkOutputs } from '../io/paths.js';
import {
  type TableColumn,
  type TableFormat,
  tableFormatOf,
  writeTable,
} from '../io/table/write-table.js';
import { FORMAT_OPTION } from '../matrix/export/write-matrix.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { SIGNAL_OPTION, text } from '../option-kinds.js';
import { counted, grouped, percent } from '../wording.js';
import type { GeneSetTests } from './set-tests.js';

const WRITE_OPTIONS = { ...FORMAT_OPTION, ...SIGNAL_OPTION };

const SIGNIFICANT = 0.05;
/** A comma would make a spreadsheet read Entrez IDs as one number. */
const SEPARATOR = ';';
/** A spreadsheet's cell holds no more. */
const MOST_CHARACTERS = 32_767;
const CUT = `${SEPARATOR}...`;

const MATCH_WORDS = {
  id: 'by ID',
  unversionedId: 'by ID without version',
  symbol: 'by symbol',
  mapping: 'through the mapping',
};

function listOf(rows: Int32Array, names: readonly string[], format: TableFormat): string {
  const listed = new Array<string>(rows.length);
  for (let at = 0; at < rows.length; at++) listed[at] = names[rows[at]];
  const list = listed.join(SEPARATOR);
  if (format !== 'xlsx' || list.length <= MOST_CHARACTERS) return list;
  return list.slice(0, list.lastIndexOf(SEPARATOR, MOST_CHARACTERS - CUT.length)) + CUT;
}

export function geneSetColumns(
  { sets, geneIds, symbols, method }: GeneSetTests,
  format: TableFormat,
): TableColumn[] {
  const plain = (
    name: 'size' | 'direction' | 'pvalue' | 'padj' | 'effect' | 'description' | 'es' | 'nes',
  ): TableColumn => ({
    name,
    values: sets.map((set) => set[name] ?? null),
  });
  const drivers = (name: string, names: readonly string[]): TableColumn => ({
    name,
    values: sets.map((set) => listOf(set.drivers, names, format)),
  });
  const names =
    symbols?.some(Boolean) && symbols.map((symbol, row) => String(symbol ?? geneIds[row]));
  return [
    { name: 'set', values: sets.map(({ name }) => name) },
    ...(['size', 'direction', 'pvalue', 'padj'] as const).map(plain),
    drivers('genes', geneIds),
    ...(names ? [drivers('gene_names', names)] : []),
    plain('effect'),
    ...(method === 'gsea' ? [plain('es'), plain('nes'), drivers('leading_edge', geneIds)] : []),
    ...(sets.some(({ description }) => description) ? [plain('description')] : []),
  ];
}

/** Writes the table of `tallyseq enrich` as TSV, CSV, JSON or xlsx. */
export async function writeGeneSetTests(
  tests: GeneSetTests,
  path: string,
  options: Omit<WriteResultsOptions, 'sort'> = {},
): Promise<void> {
  options = checkDeclaredOptions(options, WRITE_OPTIONS);
  if (!(tests as Partial<GeneSetTests> | undefined)?.matching || !text.accepts(path)) {
    throw invalidOption('writeGeneSetTests takes what a test of gene sets gave, and then a path.');
  }
  checkOutputs([path], []);
  const format = tableFormatOf(path, options.format);
  await AtomicOutputs.run(options, (outputs) =>
    writeTable(outputs, path, geneSetColumns(tests, format), { format, sheet: 'Gene sets' }),
  );
}

/** Lines for people, and a summary for programs. */
export function describeTests(tests: GeneSetTests): {
  lines: string[];
  summary: Record<string, unknown>;
} {
  const { method, sets, universe, hits, bias, setsLeftOut, matching } = tests;
  const found = sets.filter(({ padj }) => padj < SIGNIFICANT);
  const [up, down] = ['up', 'down'].map(
    (way) => found.filter(({ direction }) => direction === way).length,
  );
  const ways = Object.entries(MATCH_WORDS).flatMap(([kind, words]) => {
    const count = matching.matchedBy[kind as keyof typeof MATCH_WORDS];
    return count > 0 ? `${grouped(count)} ${words}` : [];
  });
  const lines = [
    ...tests.columns,
    `Matched ${grouped(matching.matched)} of the sets' ${counted(matching.setGenes, 'gene')} ` +
      `(${percent(matching.share)}): ${ways.join(', ')}.`,
    `Tested ${counted(sets.length, 'set')} with ${method}, among ${counted(universe, 'gene')}` +
      (hits === undefined ? '' : ` with ${counted(hits, 'hit')}`) +
      `${bias && bias !== 'none' ? `, each against genes of like ${bias}` : ''}.`,
    `At padj < ${SIGNIFICANT}: ${counted(found.length, 'set')}, ${grouped(up)} up and ${grouped(down)} down.`,
  ];
  const counts = { sets: sets.length, setsLeftOut, significant: found.length, up, down };
  return { lines, summary: { method, ...counts, universe, hits, bias, matching } };
}
