import { LineError } from '../io/line-chunks.js';
import { decodeText } from '../io/text-encoding.js';
import {
  Columns,
  isBareName,
  isHeader,
  parseStrand,
  requirePosition,
  splitLoosely,
  startAfterEnd,
  STRAND_OF_BYTE,
} from './columns.js';
import { NO_NAME } from './name-table.js';
import { Key } from './scan-plan.js';
import { isRemark, Scanner } from './scanner.js';

const [ID, CONTIG, START, END, STRAND] = [0, 1, 2, 3, 4];
const SPACE = 0x20;
const HASH = 0x23;

/** Reads SAF: gene, contig, start, end and strand, with or without a header. */
export class SafScanner extends Scanner {
  private readonly columns = new Columns(5);
  private lacksStrands = false;

  protected scanLine(bytes: Buffer, lineStart: number, lineEnd: number): void {
    if (bytes[lineStart] === HASH) return;
    const { columns } = this;
    columns.split(bytes, lineStart, lineEnd);
    const start = columns.digits(START);
    const end = columns.digits(END);
    const strandByte = columns.singleByte(STRAND);
    if (
      start < 0 ||
      end < 0 ||
      strandByte <= SPACE ||
      !isBareName(bytes, columns.start(CONTIG), columns.end(CONTIG))
    ) {
      this.scanUnusualLine(decodeText(bytes.subarray(lineStart, lineEnd)));
      return;
    }
    const gene = this.names.add(bytes, lineStart, columns.end(ID));
    const contig = this.contigAt(bytes, columns.start(CONTIG), columns.end(CONTIG));
    this.addRow(gene, contig, start, end, STRAND_OF_BYTE[strandByte]);
  }

  private scanUnusualLine(line: string): void {
    if (isRemark(line)) return;
    const fields = splitLoosely(line, START);
    if (isHeader(fields, START)) return;
    if (fields.length <= END || fields.slice(1).every((field) => field === '')) {
      if (/^\d/.test(fields.at(START) ?? '')) throw this.incompleteRow(line);
      this.ignoreLine(line);
      return;
    }
    const strand = fields.at(STRAND) ?? '';
    // A row may go without a strand, but not the last alone: that is where the file was cut.
    if (strand === '' && this.mayBeCut && this.line > 1 && !this.lacksStrands) {
      throw this.incompleteRow(line);
    }
    this.lacksStrands ||= strand === '';
    this.addRow(
      this.names.addText(fields[ID]),
      this.contigNamed(fields[CONTIG]),
      requirePosition(fields[START], 'start'),
      requirePosition(fields[END], 'end'),
      parseStrand(strand),
    );
  }

  private addRow(gene: number, contig: number, start: number, end: number, strand: number): void {
    if (gene === NO_NAME) {
      throw new LineError('INPUT_INVALID', 'the GeneID is empty. Fill it in or remove the row.');
    }
    if (start > end) throw startAfterEnd(start, end);
    this.values[Key.GeneId] = gene;
    this.rows.add(this.line, contig, NO_NAME, start, end, strand, this.values);
  }
}
