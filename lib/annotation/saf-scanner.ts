import { LineError } from '../io/line-chunks.js';
import { parseStrand, requirePosition, startAfterEnd, STRAND_OF_BYTE } from './columns.js';
import { NO_NAME } from './name-table.js';
import { Key, type ScanPlan } from './scan-plan.js';
import { TableScanner } from './table-scanner.js';

const [ID, CONTIG, START, END, STRAND] = [0, 1, 2, 3, 4];
const SPACE = 0x20;

/** Reads SAF: gene, contig, start, end and strand, with or without a header. */
export class SafScanner extends TableScanner {
  constructor(plan: ScanPlan) {
    super(plan, START, STRAND + 1);
  }

  protected addUsualRow(bytes: Buffer, start: number, end: number): boolean {
    const { columns } = this;
    const strandByte = columns.singleByte(STRAND);
    if (strandByte <= SPACE || !columns.isBare(ID) || !columns.isBare(CONTIG)) return false;
    const gene = this.names.add(bytes, columns.start(ID), columns.end(ID));
    const contig = this.contigAt(bytes, columns.start(CONTIG), columns.end(CONTIG));
    this.addRow(gene, contig, start, end, STRAND_OF_BYTE[strandByte]);
    return true;
  }

  protected addUnusualRow(fields: readonly string[]): void {
    this.addRow(
      this.names.addText(fields[ID].trim()),
      this.contigNamed(fields[CONTIG]),
      requirePosition(fields[START], 'start'),
      requirePosition(fields[END], 'end'),
      parseStrand(fields.at(STRAND) ?? ''),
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
