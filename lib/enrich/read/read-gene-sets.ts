import { basename } from 'node:path';

import { invalidInput, invalidOption, TallyseqError, type Warning } from '../../errors.js';
import { cutShort } from '../../io/cut-files.js';
import { detectDelimiter } from '../../io/table/delimiter.js';
import { type LoadedTable, loadTable } from '../../io/table/load-table.js';
import { filledCells, isComment } from '../../io/table/open-table.js';
import { type DelimitedTable, placeIn, readRecords } from '../../io/table/records.js';
import { TEXT_OPTIONS } from '../../io/text-encoding.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import { findLayout } from '../../tables/find-layout.js';
import { SET_LAYOUTS } from '../../tables/layouts.js';
import { takeTurns } from '../../take-turns.js';
import type { GeneSetCollection } from '../gene-sets.js';
import { READ_SETS_OPTIONS, type ReadGeneSetsOptions } from '../options.js';
import { readingsOfSets, type SetReading } from '../set-readings.js';
import { looksLikeGaf, parseGaf } from './gaf.js';
import { gmtCells, looksLikeGmt, parseGmt } from './gmt.js';
import { readObo } from './obo.js';
import { propagate } from './propagate.js';
import { columnReading, mayBeColumnsOfGenes } from './set-columns.js';
import { isHeader, tableReadings } from './set-table.js';

const EXPECTED = 'a file of gene sets';
const HEAD_BYTES = 1 << 18;
const HEAD_LINES = 100;
const ROWS_PER_TURN = 4096;
const MOST_SHARED = 1 << 22;

const FORMAT_BY_NAME = /\.(gmt|gmx)(\.gz)?$/i;

/** A way to read the file, which gives any number of readings or throws. */
type Way = () => AsyncIterable<SetReading> | Iterable<SetReading>;

/** eggNOG-mapper and NCBI start the header with #, as they do their comments. */
function isRemark(cells: readonly string[]): boolean {
  return (
    /^sep=/.test(cells[0]) ||
    (isComment(cells) && (filledCells(cells) < 2 || /^#[# ]/.test(cells[0])))
  );
}

async function readRows(
  table: DelimitedTable,
  signal: AbortSignal | undefined,
): Promise<string[][]> {
  const rows: string[][] = [];
  const pause = takeTurns(signal);
  // A database repeats its terms and their names a million times, so one copy of each is kept.
  const known = new Map<string, string>();
  const shared = (cell: string): string => {
    const copy = known.get(cell);
    if (copy === undefined && known.size < MOST_SHARED) known.set(cell, cell);
    return copy ?? cell;
  };
  for (const { cells, line, next } of readRecords(table, { at: 0, line: 1 })) {
    if (filledCells(cells) === 0 || isRemark(cells)) continue;
    const width = rows.at(0)?.length ?? 0;
    if (
      next.at > table.bytes.length &&
      cells.length < width &&
      rows.every((row) => row.length === width)
    ) {
      throw cutShort(placeIn(table, line), `after ${cells.length} of ${width} cells`);
    }
    if (rows.length === 0) cells[0] = cells[0].replace(/^#/, '');
    if (rows.push(cells.map(shared)) % ROWS_PER_TURN === 0) await pause();
  }
  return rows;
}

/** The ways in which the file may be meant, the likeliest first. */
function waysToRead(loaded: LoadedTable, options: ReadGeneSetsOptions): Way[] {
  const { file, bytes } = loaded;
  const { signal, setsRoles } = options;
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
    if (options.ontology)
      return [
        async function* () {
          yield await parseGaf(loaded, delimiter, options);
        },
      ];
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
  const top = [...new Set(lines)]
    .map((line) => gmtCells(line.slice(0, 5000), delimiter))
    .filter((cells) => !isRemark(cells));
  if (top.length === 0) throw invalidInput(`${file} is empty. It should be ${EXPECTED}.`);
  const layout = findLayout(SET_LAYOUTS, top);
  const hasLists = delimiter !== ' ' && top.some((cells) => cells.slice(2).some(Boolean));
  const suffix = FORMAT_BY_NAME.exec(file)?.[1].toLowerCase();
  const byName = suffix === 'gmt' && !hasLists ? undefined : suffix;
  const format = options.setsFormat ?? (setsRoles || layout ? 'table' : byName);
  const isGuess = format === undefined;
  let rows: Promise<string[][]> | undefined;
  const allRows = (): Promise<string[][]> => (rows ??= readRows({ ...loaded, delimiter }, signal));
  const byLines: Way = async function* () {
    yield { ...(await parseGmt(loaded, delimiter, options)), isGuess };
  };
  const asTable: Way = async function* () {
    yield* tableReadings(file, await allRows(), layout, setsRoles);
  };
  const byColumns: Way = async function* () {
    const cells = await allRows();
    if (!isGuess || mayBeColumnsOfGenes(cells)) yield { ...columnReading(file, cells), isGuess };
  };
  if (format) return [format === 'table' ? asTable : format === 'gmx' ? byColumns : byLines];
  const isGmt = hasLists && !top.slice(0, 5).some(isHeader) && looksLikeGmt(top);
  return isGmt ? [byLines, byColumns, asTable] : [asTable, byColumns];
}

/** A way that fails is passed over, and its fault noted. */
async function* readingsBy(
  ways: readonly Way[],
  complete: (reading: SetReading) => Promise<SetReading>,
  faults: TallyseqError[],
): AsyncGenerator<SetReading, void> {
  for (const way of ways) {
    try {
      for await (const reading of way()) yield await complete(reading);
    } catch (error) {
      if (!(error instanceof TallyseqError) || error.code !== 'INPUT_INVALID') throw error;
      faults.push(error);
    }
  }
}

/** Reads GMT, GMX, a table of sets and genes, or GO annotations (GAF), which it tells apart by content. */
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
  const { file } = loaded;
  const ways = waysToRead(loaded, options);
  const terms = ontology === undefined ? undefined : await readObo(ontology, options);
  const complete = async (reading: SetReading): Promise<SetReading> => {
    if (!reading.sets.some(({ genes }) => genes.length > 0)) {
      throw invalidInput(`${file} has no set with any gene. Check that it is the right file.`);
    }
    const own = [...loaded.warnings, ...(reading.warnings ?? [])];
    if (!terms) return { ...reading, warnings: own };
    const { sets, warnings } = await propagate(reading.sets, terms, options);
    if (sets.length > 0)
      return { ...reading, sets, warnings: [...own, ...warnings], assumesDescriptions: false };
    throw invalidOption(`${file} has no term of the aspect ${aspect ?? ''}. Choose another.`);
  };
  const faults: TallyseqError[] = [];
  for await (const first of readingsBy(ways, complete, faults)) {
    const others = async function* (): AsyncIterable<SetReading> {
      for await (const reading of readingsBy(ways, complete, [])) {
        if (reading.description !== first.description) yield reading;
      }
    };
    readingsOfSets.set(first.sets, { file, first, others, fault: faults.at(0) });
    const { sets, symbols, synonyms, warnings = [] } = first;
    const source = basename(file) + (ontology ? ` with the ontology ${basename(ontology)}` : '');
    return { sets, symbols, synonyms, source, warnings };
  }
  throw faults[0];
}
