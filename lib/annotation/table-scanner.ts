import { Columns, isHeader, splitLoosely } from './columns.js';
import type { ScanPlan } from './scan-plan.js';
import { isRemark, Scanner } from './scanner.js';

/** What SAF and BED share: each row is a feature, whose end is in the column after its start. */
export abstract class TableScanner extends Scanner {
  protected readonly columns: Columns;

  constructor(
    plan: ScanPlan,
    private readonly startColumn: number,
    columnCount: number,
  ) {
    super(plan);
    this.columns = new Columns(columnCount);
  }

  /** Logs the row in {@link columns} and returns true, if it is in the format's plain form. */
  protected abstract addUsualRow(bytes: Buffer, start: number, end: number): boolean;

  /** Logs a row in any other form, or says what is wrong with it. */
  protected abstract addUnusualRow(fields: readonly string[]): void;

  protected scanLine(bytes: Buffer, lineStart: number, lineEnd: number): void {
    const { columns, startColumn } = this;
    columns.split(bytes, lineStart, lineEnd);
    const start = columns.digits(startColumn);
    const end = columns.digits(startColumn + 1);
    if (start >= 0 && end >= 0 && this.addUsualRow(bytes, start, end)) return;

    const line = bytes.toString('utf8', lineStart, lineEnd);
    if (isRemark(line)) return;
    const fields = splitLoosely(line, startColumn);
    if (isHeader(fields, startColumn)) return;
    if (fields.length > startColumn + 1 && fields.slice(1).some((field) => field !== '')) {
      this.addUnusualRow(fields);
    } else if (/^\d/.test(fields.at(startColumn) ?? '')) {
      throw this.incompleteRow(line);
    } else {
      this.ignoreLine(line);
    }
  }
}
