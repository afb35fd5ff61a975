import { invalidInput, type TallyseqError } from '../../errors.js';
import {
  ambiguousNumber,
  type DecimalMark,
  isMissing,
  markShownBy,
  readingsOf,
} from '../../io/table/numbers.js';
import { excerpt } from '../../wording.js';

export interface CellTarget {
  readonly values: Float64Array;
  readonly row: number;
  readonly mayBeMissing: boolean;
  /** For messages. */
  readonly place: () => string;
}

function notACount(place: string, text: string, value: number | undefined): TallyseqError {
  if (isMissing(text)) {
    return invalidInput(
      `${place}: the value is missing (${text ? excerpt(text) : 'the cell is empty'}). ` +
        'Write 0 if there were no reads, or remove the gene or the sample.',
    );
  }
  if (value !== undefined && value < 0) {
    return invalidInput(
      `${place}: ${excerpt(text)} is negative, so it is no count. ` +
        'Give raw counts, not logarithms or corrected values.',
    );
  }
  return invalidInput(
    `${place}: ${excerpt(text)} is not a ${value === undefined ? '' : 'finite '}number. Correct ` +
      'the cell or, if its column is not a sample, name it in --annotation-columns.',
  );
}

/** Reads the cells that are not plain digits, and learns from them the file's decimal mark. */
export class CountCells {
  /** The cells like `1,234`, which wait for another to show what they mean. */
  private readonly undecided: { text: string; target: CellTarget }[] = [];
  private reason = '--decimal says so';

  constructor(public mark: DecimalMark | undefined) {}

  read(text: string, target: CellTarget): void {
    const { values, row, place } = target;
    if (target.mayBeMissing && isMissing(text)) {
      values[row] = NaN;
      return;
    }
    const readings = readingsOf(text);
    const value = readings.point ?? readings.comma;
    if (value === undefined || value < 0 || value === Infinity)
      throw notACount(place(), text, value);
    const shown = markShownBy(readings);
    if (shown && !this.mark) {
      this.mark = shown;
      this.reason = `it has ${excerpt(text)}`;
    }
    if (shown && shown !== this.mark) {
      throw invalidInput(
        `${place()}: ${excerpt(text)} does not fit the file's decimal ${String(this.mark)} ` +
          `(${this.reason}). Write all numbers in one way.`,
      );
    }
    if (!this.mark && readings.point !== readings.comma) this.undecided.push({ text, target });
    else values[row] = Math.abs(readings[this.mark ?? 'point'] ?? value);
  }

  /** `isPointLikely` says whether something other than its fractions speaks for a decimal point. */
  settle(isPointLikely: () => boolean): void {
    if (this.undecided.length === 0) return;
    if (!this.mark) {
      const comma = this.undecided.find(({ text }) => text.includes(','));
      if (comma ?? !isPointLikely()) {
        const { text, target } = comma ?? this.undecided[0];
        const [ifGrouping, ifDecimal] = comma ? ['point', 'comma'] : ['comma', 'point'];
        const remedy = `Give --decimal ${ifGrouping} if it has a thousands separator, or else --decimal ${ifDecimal}.`;
        throw ambiguousNumber(target.place(), text, remedy);
      }
      this.mark = 'point';
    }
    for (const { text, target } of this.undecided) this.read(text, target);
  }
}
