import { TallyseqError } from '../../errors.js';

/** A cell counts as this many bytes besides its text, whether it is empty or not. */
const CELL_BYTES = 16;

/**
 * The values of a sheet. Rows and columns without any take no room, so a stray cell in the far
 * corner costs no more than another.
 */
export class SheetCells {
  /** By the row's number. A column's place in a row is given by `slots`. */
  private readonly rows = new Map<number, string[]>();
  private readonly slots = new Map<number, number>();
  private textBytes = 0;

  constructor(
    private readonly place: string,
    private readonly mostBytes: number,
  ) {}

  get isEmpty(): boolean {
    return this.rows.size === 0;
  }

  /** A cover sheet, which is no table, has only a note or two. */
  get isTable(): boolean {
    return [...this.rows.values()].filter((cells) => cells.filter(Boolean).length > 1).length > 1;
  }

  set(row: number, column: number, text: string): void {
    const cells = this.rows.get(row) ?? [];
    const slot = this.slots.get(column) ?? this.slots.size;
    if (cells.length === 0) this.rows.set(row, cells);
    if (slot === this.slots.size) this.slots.set(column, slot);
    cells[slot] = text;
    this.spend(text.length);
  }

  /** A cell that is merged down a column, such as a condition, holds for each of its rows. */
  fillDown(column: number, first: number, last: number): void {
    const text = this.rows.get(first)?.[this.slots.get(column) ?? -1];
    if (!text) return;
    this.spend(Math.max(0, last - first));
    for (let row = first + 1; row <= last; row++) {
      if (this.rows.has(row)) this.set(row, column, text);
    }
  }

  /** Every row down to the last with a value, so that each keeps its number. */
  *lines(): Generator<(string | undefined)[], void> {
    const order = [...this.slots].sort(([a], [b]) => a - b).map(([, slot]) => slot);
    for (let row = 1, left = this.rows.size; left > 0; row++) {
      const cells = this.rows.get(row);
      if (cells) left--;
      yield cells ? order.map((slot) => cells[slot]) : [];
    }
  }

  private spend(bytes: number): void {
    this.textBytes += bytes;
    if (this.textBytes + this.rows.size * this.slots.size * CELL_BYTES <= this.mostBytes) return;
    throw new TallyseqError(
      'LIMIT_EXCEEDED',
      `${this.place}: as a table it takes more than ${this.mostBytes >> 20} MiB, the limit for a ` +
        'workbook of its size. Clear any stray cells, or save it as CSV.',
    );
  }
}
