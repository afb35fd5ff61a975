import { addTo } from '../lists-by-key.js';
import { MALFORMED_NAME, NO_NAME } from './name-table.js';
import { attributeOf, Field, fieldOf, type Row, type RowBlock, rowsIn, spanOf } from './row-log.js';
import type { Scan } from './scan-file.js';
import { GENE_TYPE, Key } from './scan-plan.js';

const COMMA = 0x2c;

/** Those for which something holds or, if there is none, all. */
function preferring(rows: readonly Row[], holds: (row: Row) => boolean): readonly Row[] {
  const some = rows.filter(holds);
  return some.length > 0 ? some : rows;
}

/** The rows of a GFF3 file that have an ID, and their Parent links. */
export class ParentLinks {
  /** For each ID, one more than the number of the block with its first row, and the place there. */
  private readonly blockOfId: Uint32Array;
  private readonly runOfId: Uint32Array;
  private readonly rowOfId: Uint32Array;
  private readonly blocks: readonly RowBlock[];
  /** All the rows of each ID that has several, as it does where files were joined. */
  private readonly repeats = new Map<number, Row[]>();
  /** The same by contig, since a file for each of thousands of scaffolds may have been joined. */
  private readonly repeatsByContig = new Map<number, Map<number, Row[]>>();
  private readonly geneTypes: ReadonlySet<number>;
  /** The first row of each gene. */
  readonly genes: Row[] = [];

  constructor(private readonly scan: Scan) {
    // Undoing escapes adds at most one ID for each name that there is now.
    [this.blockOfId, this.runOfId, this.rowOfId] = [0, 1, 2].map(
      () => new Uint32Array(scan.names.size * 2),
    );
    this.blocks = [...scan.rows, ...scan.otherRows];
    const geneTypes = [...scan.rowsOfType.keys()].filter((type) => GENE_TYPE.test(type));
    this.geneTypes = new Set(geneTypes.map((type) => scan.names.addText(type)));
    this.blocks.forEach((block, number) => {
      for (const row of rowsIn([block], scan.width)) this.index(row, number);
    });
  }

  isGene(row: Row): boolean {
    return this.geneTypes.has(fieldOf(row, Field.Type));
  }

  idOf(row: Row): number {
    return this.scan.names.unescaped(attributeOf(row, Key.Id));
  }

  rowsWithId(id: number): readonly Row[] {
    const block = id < this.blockOfId.length ? this.blockOfId[id] : 0;
    if (block === 0) return [];
    const first = { block: this.blocks[block - 1], run: this.runOfId[id], at: this.rowOfId[id] };
    return this.repeats.get(id) ?? [first];
  }

  /** The rows that a child can mean by an ID. Of several, it means the one within which it lies. */
  rowsMeantBy(child: Row, id: number): readonly Row[] {
    const line = fieldOf(child, Field.Line);
    const isOther = (row: Row): boolean => fieldOf(row, Field.Line) !== line;
    const near = this.repeatsOn(fieldOf(child, Field.Contig), id).filter(isOther);
    const rows = near.length > 0 ? near : this.rowsWithId(id).filter(isOther);
    if (rows.length < 2) return rows;
    const [start, end] = spanOf(child);
    const tests = [
      (row: Row) => spanOf(row)[0] <= start && end <= spanOf(row)[1],
      // A transcript may have the ID of its gene, which is then its Parent too.
      (row: Row) => !this.parentsOf(row).includes(id),
    ];
    return tests.reduce(preferring, rows);
  }

  parentsOf(row: Row, key: number = Key.Parent): number[] {
    const value = attributeOf(row, key);
    if (value === NO_NAME) return [];
    const { names } = this.scan;
    if (!names.includesByte(value, COMMA)) return [names.unescaped(value)];
    const ids = names
      .text(value)
      .split(',')
      .map((id) => names.addText(id.trim()));
    return ids.filter((id) => id !== NO_NAME).map((id) => names.unescaped(id));
  }

  /** The IDs of the genes that are neither among these rows nor above one of them. */
  genesNotAbove(rows: Iterable<Row>): number[] {
    const isReached = new Uint8Array(this.blockOfId.length);
    const above = (row: Row): number[] => [
      ...this.parentsOf(row),
      ...this.parentsOf(row, Key.DerivesFrom),
    ];
    for (const row of rows) {
      const ids = [this.idOf(row), ...above(row)];
      for (let id; (id = ids.pop()) !== undefined;) {
        if (isReached[id] !== 0) continue;
        isReached[id] = 1;
        for (const each of this.rowsWithId(id)) ids.push(...above(each));
      }
    }
    return this.genes
      .filter((row) => isReached[this.idOf(row)] === 0)
      .sort((left, right) => fieldOf(left, Field.Line) - fieldOf(right, Field.Line))
      .map((row) => this.idOf(row));
  }

  private repeatsOn(contig: number, id: number): readonly Row[] {
    const rows = this.repeats.get(id);
    if (!rows) return [];
    let byContig = this.repeatsByContig.get(id);
    if (!byContig) {
      this.repeatsByContig.set(id, (byContig = new Map<number, Row[]>()));
      for (const row of rows) addTo(byContig, fieldOf(row, Field.Contig), row);
    }
    return byContig.get(contig) ?? [];
  }

  private index(row: Row, block: number): void {
    if (attributeOf(row, Key.Id) <= MALFORMED_NAME) return;
    const id = this.idOf(row);
    if (this.blockOfId[id] !== 0) {
      const rows = this.repeats.get(id) ?? [...this.rowsWithId(id)];
      if (rows.push(row) === 2) this.repeats.set(id, rows);
      return;
    }
    this.blockOfId[id] = block + 1;
    this.runOfId[id] = row.run;
    this.rowOfId[id] = row.at;
    if (this.isGene(row)) this.genes.push(row);
  }
}
