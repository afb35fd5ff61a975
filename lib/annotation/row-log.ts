import { LineError } from '../io/line-chunks.js';

export const MAX_ROWS = 50_000_000;
const BLOCK_CAPACITY = 1 << 13;

/**
 * The places of a run's fields. A run is a series of rows that differ only in position, and `Line`
 * is that of its first. From `Contig` on, the fields are numbers in a name table.
 */
export const Field = { Line: 0, Rows: 1, Strand: 2, Contig: 3, Type: 4, FirstValue: 5 } as const;

/** A value of {@link Field.Strand} beside those of `Strand`: not one of `+ - . ? *`. */
export const ODD_STRAND = 3;

export interface RowBlock {
  /** For each run, `Field.FirstValue` fields and then one for each attribute. */
  readonly runs: Uint32Array<ArrayBuffer>;
  /** For each row, its start and end. A row that starts at 0 is the first of its run. */
  readonly positions: Uint32Array<ArrayBuffer> | Float64Array<ArrayBuffer>;
}

/** The first row of a run, which stands for them all. */
export interface Row {
  readonly block: RowBlock;
  /** Where the run starts in the block's `runs`. */
  readonly run: number;
  /** Its number among the block's rows. */
  readonly at: number;
}

export function* rowsIn(blocks: readonly RowBlock[], width: number): Generator<Row, void> {
  for (const block of blocks) {
    const { runs } = block;
    for (let run = 0, at = 0; run < runs.length; at += runs[run + Field.Rows], run += width) {
      yield { block, run, at };
    }
  }
}

export function fieldOf({ block, run }: Row, field: number): number {
  return block.runs[run + field];
}

/** `key` is a place in the plan's keys. */
export function attributeOf({ block, run }: Row, key: number): number {
  return block.runs[run + Field.FirstValue + key];
}

/** From the least start to the greatest end of the run. */
export function spanOf(row: Row): [start: number, end: number] {
  const positions = row.block.positions.subarray(
    2 * row.at,
    2 * (row.at + fieldOf(row, Field.Rows)),
  );
  let [start, end] = [Infinity, 0];
  for (const position of positions)
    [start, end] = [Math.min(start, position), Math.max(end, position)];
  return [start, end];
}

export function tooManyRows(): LineError {
  return new LineError(
    'LIMIT_EXCEEDED',
    `the annotation has more than the limit of ${MAX_ROWS} rows. Split it.`,
  );
}

/**
 * Collects parsed rows until their number is known. It takes a third of the space of the final
 * columns, which matters for time too: touching fresh memory costs more than parsing into it.
 */
export class RowLog {
  private readonly width: number;
  private readonly runs: Uint32Array;
  private readonly positions = new Float64Array(BLOCK_CAPACITY * 2);
  /** Where the last run starts in `runs`; negative if there is none. */
  private lastRun: number;
  private isRunOpen = false;
  private rowCount = 0;
  private hasLargePosition = false;
  /** Starts small, so that V8 has seen blocks close before it optimises the code that adds rows. */
  private capacity = 16;
  private total = 0;
  private readonly blocks: RowBlock[] = [];

  constructor(valueCount: number) {
    this.width = Field.FirstValue + valueCount;
    this.runs = new Uint32Array(BLOCK_CAPACITY * this.width);
    this.lastRun = -this.width;
  }

  add(
    line: number,
    contig: number,
    type: number,
    start: number,
    end: number,
    strand: number,
    values: Uint32Array,
  ): void {
    const { runs, lastRun } = this;
    let continuesRun =
      this.isRunOpen &&
      start !== 0 &&
      runs[lastRun + Field.Strand] === strand &&
      runs[lastRun + Field.Contig] === contig &&
      runs[lastRun + Field.Type] === type;
    for (let key = 0; continuesRun && key < values.length; key++) {
      continuesRun = runs[lastRun + Field.FirstValue + key] === values[key];
    }
    if (continuesRun) runs[lastRun + Field.Rows]++;
    else this.startRun(line, contig, type, strand, values);

    this.positions[this.rowCount * 2] = start;
    this.positions[this.rowCount * 2 + 1] = end;
    if (end > 0xffffffff) this.hasLargePosition = true;
    if (++this.rowCount === this.capacity) this.closeBlock();
  }

  endRun(): void {
    this.isRunOpen = false;
  }

  /** Hands over the rows added since the last call. */
  take(): RowBlock[] {
    if (this.rowCount > 0) this.closeBlock();
    return this.blocks.splice(0);
  }

  private startRun(
    line: number,
    contig: number,
    type: number,
    strand: number,
    values: Uint32Array,
  ): void {
    const { runs } = this;
    const run = (this.lastRun += this.width);
    this.isRunOpen = true;
    runs[run + Field.Line] = line;
    runs[run + Field.Rows] = 1;
    runs[run + Field.Strand] = strand;
    runs[run + Field.Contig] = contig;
    runs[run + Field.Type] = type;
    for (let key = 0; key < values.length; key++) runs[run + Field.FirstValue + key] = values[key];
  }

  private closeBlock(): void {
    const positions = this.positions.subarray(0, this.rowCount * 2);
    this.blocks.push({
      runs: this.runs.slice(0, this.lastRun + this.width),
      positions: this.hasLargePosition ? positions.slice() : new Uint32Array(positions),
    });
    this.total += this.rowCount;
    this.rowCount = 0;
    this.lastRun = -this.width;
    this.hasLargePosition = this.isRunOpen = false;
    this.capacity = Math.min(this.capacity * 4, BLOCK_CAPACITY);
    if (this.total > MAX_ROWS) throw tooManyRows();
  }
}
