// Reads one file of counts, of any kind.
import { distinctWarnings, invalidInput, type Warning } from '../../errors.js';
import { loadTable } from '../../io/table/load-table.js';
import { isMissing } from '../../io/table/numbers.js';
import { type OpenTable, openTable } from '../../io/table/open-table.js';
import { headsRowNames } from '../../io/table/row-numbers.js';
import type { Block } from '../block.js';
import { metadataName, sampleName } from '../column-names.js';
import { blockOfDocument } from '../matrix-json.js';
import type { Cell, Metadata } from '../metadata.js';
import { judgeRowNames } from '../numbered-rows.js';
import { sampleView } from '../storage.js';
import type { ColumnPlan, CountFileKind } from './column-plan.js';
import { widen } from './long-table.js';
import type { ReadCountsOptions } from './options.js';
import { parseColumns, type ParsedColumns } from './parse-columns.js';
import { describeReading } from './reading-notes.js';
import { recordsFromBytes } from './row-cursor.js';
import { chooseStrand, type StarStrand } from './star-strand.js';
import { tablePlan } from './table-plan.js';
import { toolPlan } from './tool-plans.js';

export interface CountFile {
  /** Set if the file itself says that it holds other values. */
  readonly isNotCounts?: boolean;
  /** As messages name it. */
  readonly file: string;
  readonly kind: CountFileKind;
  /** The names of its samples are empty if the file does not give them. */
  readonly block: Block;
  readonly isTranscripts: boolean;
  readonly headings: readonly string[];
  readonly strand?: StarStrand;
}

const EXPECTED = 'a table of counts';

/** Numbers only if that loses nothing, so that 007 stays text. Symbols are always text. */
function metadataCells(name: string, texts: readonly string[]): Cell[] {
  const isAbsent = (text: string): boolean =>
    name === 'gene_name' ? /^(NA|-*|\.)$/.test(text) : isMissing(text);
  const isNumeric =
    !/^gene_(name|id)$/.test(name) &&
    texts.every((text) => isAbsent(text) || /^-?(0|[1-9]\d{0,14})(\.\d+)?(e-\d+)?$/.test(text));
  return texts.map((text) => (isAbsent(text) ? null : isNumeric ? Number(text) : text));
}

function metadataOf(plan: ColumnPlan, { texts }: ParsedColumns): Metadata {
  const columns = new Map<string, Cell[]>();
  for (const [at, column] of plan.texts.entries()) {
    const heading = plan.headings[column] || `attribute${at + 1}`;
    const isOwn = (name: string): boolean =>
      !columns.has(name) && (name === heading || !plan.headings.includes(name));
    const name = [metadataName(heading), heading].find(isOwn) ?? `${heading}_${column + 1}`;
    if (column !== plan.sample) columns.set(name, metadataCells(name, texts[column] ?? []));
  }
  return Object.fromEntries(columns);
}

function blockOfColumns(plan: ColumnPlan, parsed: ParsedColumns): Block {
  const numbers = (column: number | undefined): Float64Array | undefined =>
    column === undefined ? undefined : parsed.numbers[column];
  return {
    geneIds: parsed.ids,
    sampleNames: plan.counts.map((column) =>
      plan.namesSamples ? sampleName(plan.headings[column]) : '',
    ),
    values: parsed.counts,
    lengths: numbers(plan.length),
    averageLengths: numbers(plan.averageLength),
    abundances: numbers(plan.abundance),
    genes: metadataOf(plan, parsed),
    samples: {},
  };
}

async function readTableOfCounts(
  table: OpenTable,
  options: ReadCountsOptions,
  warnings: Warning[],
): Promise<CountFile> {
  const { file } = table;
  if (table.preview.length === 0 && !/\d$/.test(table.first.cells.at(-1) ?? '')) {
    throw invalidInput(`${file} has a header but no genes. Check the step that made it.`);
  }
  const tool = toolPlan(table, options);
  const plan = tool ?? tablePlan(table, options);
  const hasDecimalPoints =
    table.hasDecimalPoints || (tool?.abundance !== undefined && table.delimiter === '\t');
  const parsed = await parseColumns({ ...table, hasDecimalPoints }, plan, options);
  if (options.idColumn === undefined && plan.hasHeader && headsRowNames(plan.headings[plan.id])) {
    const others = plan.texts.map((at) => ({
      heading: plan.headings[at],
      cells: parsed.texts[at] ?? [],
    }));
    const { replacement: idColumn, warnings: doubts } = judgeRowNames(file, parsed.ids, others);
    warnings.push(...doubts);
    if (idColumn !== undefined) {
      // Summary rows are known by their IDs, so it takes a second reading.
      return readTableOfCounts(table, { ...options, idColumn }, warnings);
    }
  }
  warnings.push(...distinctWarnings(table.warnings));
  describeReading(table, plan, parsed, warnings);
  const { kind, headings, isTranscripts = false } = plan;
  const read = { file, kind, headings, isTranscripts, block: blockOfColumns(plan, parsed) };
  const { block } = read;
  if (plan.sample !== undefined) {
    return { ...read, block: widen(file, block, parsed.texts[plan.sample] ?? [], options) };
  }
  if (kind === 'RSEM' && isTranscripts) {
    // As observed of tximport. RSEM gives 0 to an isoform that is shorter than the fragments.
    const averageLengths = block.averageLengths?.map((length) => Math.max(length, 1));
    return { ...read, block: { ...block, averageLengths } };
  }
  if (kind !== 'STAR') return read;
  const strand = chooseStrand(file, block.values, options.strand ?? 'auto', warnings);
  const values = sampleView(block.values, block.geneIds.length, strand).slice();
  return { ...read, strand, block: { ...block, values, sampleNames: [''] } };
}

export async function readCountFile(
  path: string,
  options: ReadCountsOptions,
  warnings: Warning[],
): Promise<CountFile> {
  const { worksheet: sheet, encoding, signal } = options;
  const loaded = await loadTable(path, { expected: EXPECTED, sheet, encoding, signal });
  const { file, document } = loaded;
  if (document) warnings.push(...loaded.warnings);
  const read: CountFile = document
    ? {
        file,
        kind: 'JSON',
        block: blockOfDocument(file, document),
        isTranscripts: false,
        headings: [],
        isNotCounts: document.kind === 'values',
      }
    : await readTableOfCounts(openTable(loaded, EXPECTED, recordsFromBytes), options, warnings);
  if (read.block.values.length === 0) {
    throw invalidInput(`${file} has no genes. Check the step that made it.`);
  }
  return read;
}
