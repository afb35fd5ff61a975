// Reads one file of counts, of any kind.
import { distinctWarnings, invalidInput, invalidOption, type Warning } from '../../errors.js';
import { type LoadedTable, loadTable } from '../../io/table/load-table.js';
import { isMissing } from '../../io/table/numbers.js';
import { type OpenTable, openTable } from '../../io/table/open-table.js';
import { isPlaceholder } from '../../tables/cells.js';
import { tidying } from '../../tables/find-layout.js';
import { means, metadataName, sampleName } from '../../tables/headings.js';
import type { CountFileKind } from '../../tables/layouts.js';
import { grouped } from '../../wording.js';
import type { Block } from '../block.js';
import { readH5ad } from '../h5ad/read-h5ad.js';
import { blockOfDocument } from '../matrix-json.js';
import type { Cell, Metadata } from '../metadata.js';
import { sampleView } from '../storage.js';
import { checkGuessedSamples } from './check-samples.js';
import type { ColumnPlan } from './column-plan.js';
import { openGct } from './gct.js';
import { widen } from './long-table.js';
import type { ReadCountsOptions } from './options.js';
import { parseColumns, type ParsedColumns } from './parse-columns.js';
import { planColumns } from './plan-columns.js';
import { describeReading } from './reading-notes.js';
import { recordsFromBytes } from './row-cursor.js';
import { chooseStrand, type StarStrand } from './star-strand.js';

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
  /** Which column was taken as what. */
  readonly columns?: string;
  readonly strand?: StarStrand;
}

const EXPECTED = 'a table of counts';

/** Numbers only if that loses nothing, so that 007 stays text. Symbols are always text. */
function metadataCells(name: string, texts: readonly string[]): Cell[] {
  const namesGenes = /^gene_(name|id)$/.test(name);
  const isAbsent = namesGenes ? isPlaceholder : isMissing;
  const isNumeric =
    !namesGenes &&
    texts.every((text) => isAbsent(text) || /^-?(0|[1-9]\d{0,14})(\.\d+)?(e-\d+)?$/.test(text));
  return texts.map((text) => (isAbsent(text) ? null : isNumeric ? Number(text) : text));
}

function metadataOf(plan: ColumnPlan, { texts }: ParsedColumns): Metadata {
  const columns = new Map<string, Cell[]>();
  for (const [at, column] of plan.texts.entries()) {
    const heading = plan.headings[column] || `attribute${at + 1}`;
    const isOwn = (name: string): boolean =>
      !columns.has(name) && (name === heading || !plan.headings.includes(name));
    const usual = means(heading, 'geneName') ? heading : metadataName(heading);
    const names = [column === plan.name ? 'gene_name' : usual, heading];
    const name = names.find(isOwn) ?? `${heading}_${column + 1}`;
    const cells = (texts[column] ?? []).map(
      tidying(column === plan.name ? plan.layout : undefined, 'name'),
    );
    if (column !== plan.sample) columns.set(name, metadataCells(name, cells));
  }
  return Object.fromEntries(columns);
}

function blockOfColumns(plan: ColumnPlan, parsed: ParsedColumns): Block {
  const numbers = (column: number | undefined): Float64Array | undefined =>
    column === undefined ? undefined : parsed.numbers[column];
  return {
    geneIds: plan.layout?.clutter?.id ? parsed.ids.map(tidying(plan.layout, 'id')) : parsed.ids,
    sampleNames: plan.counts.map((column) =>
      plan.namesSamples ? tidying(plan.layout, 'sample')(sampleName(plan.headings[column])) : '',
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
  const plan = planColumns(table, options);
  const { kind, headings, layout, description: columns } = plan;
  const hasDecimalPoints =
    table.hasDecimalPoints || (layout?.hasFractions === true && table.delimiter === '\t');
  const parsed = await parseColumns({ ...table, hasDecimalPoints }, plan, options);
  warnings.push(...distinctWarnings(table.warnings));
  describeReading(table, plan, parsed, warnings);
  const block = blockOfColumns(plan, parsed);
  checkGuessedSamples(file, plan, block);
  // Salmon's table of genes has the layout of its transcripts.
  const isTranscripts = layout?.isTranscripts === true && !/\.genes\.sf(\.gz)?$/.test(file);
  const read = {
    file,
    kind,
    headings,
    columns,
    isTranscripts,
    isNotCounts: layout?.isNormalized,
    block,
  };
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

async function readDelimited(
  loaded: LoadedTable,
  options: ReadCountsOptions,
  warnings: Warning[],
): Promise<CountFile> {
  const gct = openGct(loaded, EXPECTED);
  if (!gct)
    return readTableOfCounts(openTable(loaded, EXPECTED, recordsFromBytes), options, warnings);
  const annotationColumns = [...gct.aboutGenes, ...(options.annotationColumns ?? [])];
  const read = await readTableOfCounts(gct.table, { ...options, annotationColumns }, warnings);
  const rows = read.block.geneIds.length;
  if (rows < gct.genes) {
    const { file } = read;
    const message = `${file} has ${grouped(rows)} genes, but its second line says ${grouped(gct.genes)}. Check that it was not cut short.`;
    warnings.push({ code: 'FEWER_ROWS_THAN_STATED', level: 'warning', message, file });
  }
  return { ...read, kind: 'GCT' };
}

async function readLoaded(
  loaded: LoadedTable,
  options: ReadCountsOptions,
  warnings: Warning[],
): Promise<CountFile> {
  const { file, document, format, bytes } = loaded;
  const whole = { file, isTranscripts: false, headings: [] };
  if (format === 'hdf5')
    return { ...whole, kind: 'h5ad', ...(await readH5ad(file, bytes, options.layer)) };
  if (options.layer !== undefined)
    throw invalidOption(`--layer is for h5ad files, and ${file} is none. Leave it out.`);
  if (!document) return readDelimited(loaded, options, warnings);
  warnings.push(...loaded.warnings);
  return {
    ...whole,
    kind: 'JSON',
    block: blockOfDocument(file, document),
    isNotCounts: document.kind === 'values',
  };
}

export async function readCountFile(
  path: string,
  options: ReadCountsOptions,
  warnings: Warning[],
): Promise<CountFile> {
  const { worksheet: sheet, encoding, signal } = options;
  const loaded = await loadTable(path, {
    expected: EXPECTED,
    takesHdf5: true,
    sheet,
    encoding,
    signal,
  });
  const { file } = loaded;
  const read = await readLoaded(loaded, options, warnings);
  if (read.block.values.length === 0) {
    throw invalidInput(`${file} has no genes. Check the step that made it.`);
  }
  return read;
}
