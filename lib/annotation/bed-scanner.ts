import { LineError } from '../io/line-chunks.js';
import { Strand } from './annotation.js';
import {
  parsePosition,
  parseStrand,
  requirePosition,
  startAfterEnd,
  STRAND_OF_BYTE,
} from './columns.js';
import { NO_NAME } from './name-table.js';
import { Key, type ScanPlan } from './scan-plan.js';
import { TableScanner } from './table-scanner.js';

const [CONTIG, START, END, NAME, STRAND] = [0, 1, 2, 3, 5];
const [BLOCK_COUNT, BLOCK_SIZES, BLOCK_STARTS] = [9, 10, 11];
const SPACE = 0x20;
const DOT = 0x2e;

function parseList(text: string): number[] {
  return text.trim().replace(/,$/, '').split(',').map(parsePosition);
}

/** The intervals of a row: its blocks if it is BED12, or else the whole of it. */
function intervalsOf(fields: readonly string[], start: number, end: number): [number, number][] {
  if (fields.length <= BLOCK_STARTS) return [[start, end]];
  const sizes = parseList(fields[BLOCK_SIZES]);
  const offsets = parseList(fields[BLOCK_STARTS]);
  const blocks = offsets.map((offset, block): [number, number] => [
    start + offset,
    start + offset + sizes[block],
  ]);
  const areBlocks =
    parsePosition(fields[BLOCK_COUNT]) === sizes.length &&
    offsets.length === sizes.length &&
    offsets[0] === 0 &&
    blocks.every(([from, to]) => start <= from && from < to && to <= end) &&
    blocks[blocks.length - 1][1] === end;
  if (areBlocks) return blocks;
  // Peak callers put columns of their own here, but not lists of numbers.
  if (!/^\d+,[\d,]*$/.test(fields[BLOCK_SIZES])) return [[start, end]];
  throw new LineError(
    'INPUT_INVALID',
    'the blocks in columns 10 to 12 do not span the feature. ' +
      'Correct them, or keep only the first 6 columns.',
  );
}

/** Reads BED and its extensions, such as narrowPeak. BED counts from 0 and excludes the end. */
export class BedScanner extends TableScanner {
  constructor(plan: ScanPlan) {
    super(plan, START, BLOCK_STARTS + 1);
  }

  protected addUsualRow(bytes: Buffer, start: number, end: number): boolean {
    const { columns } = this;
    const strandByte = columns.singleByte(STRAND);
    const isUsual =
      start < end &&
      (columns.count <= STRAND || strandByte > SPACE) &&
      columns.count <= BLOCK_STARTS &&
      columns.isBare(CONTIG) &&
      (columns.count <= NAME || columns.isBare(NAME));
    if (!isUsual) return false;
    const hasName = columns.count > NAME && columns.singleByte(NAME) !== DOT;
    const name = hasName ? this.names.add(bytes, columns.start(NAME), columns.end(NAME)) : NO_NAME;
    const contig = this.contigAt(bytes, columns.start(CONTIG), columns.end(CONTIG));
    const strand = strandByte < 0 ? Strand.Unknown : STRAND_OF_BYTE[strandByte];
    this.nameRow(name, contig, start, end);
    this.rows.add(this.line, contig, NO_NAME, start + 1, end, strand, this.values);
    return true;
  }

  protected addUnusualRow(fields: readonly string[]): void {
    const start = requirePosition(fields[START], 'start');
    const end = requirePosition(fields[END], 'end');
    if (start > end) throw startAfterEnd(start, end);
    if (start === end) {
      throw new LineError(
        'INPUT_INVALID',
        `the feature is empty: BED counts from 0, and both start and end are ${start}. ` +
          'Remove the row, or subtract 1 from starts that count from 1.',
      );
    }
    const name = fields.at(NAME)?.trim() ?? '.';
    const contig = this.contigNamed(fields[CONTIG]);
    const strand = parseStrand(fields.at(STRAND) ?? '');
    this.nameRow(name === '.' ? NO_NAME : this.names.addText(name), contig, start, end);
    for (const [from, to] of intervalsOf(fields, start, end)) {
      this.rows.add(this.line, contig, NO_NAME, from + 1, to, strand, this.values);
    }
  }

  private nameRow(name: number, contig: number, start: number, end: number): void {
    const { names } = this;
    this.values[Key.GeneId] =
      name === NO_NAME ? names.addText(`${names.text(contig)}:${start + 1}-${end}`) : name;
  }
}
