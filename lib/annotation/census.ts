import { LineError } from '../io/line-chunks.js';
import type { GeneFinder } from './gene-finder.js';
import { GeneRows } from './gene-rows.js';
import { MALFORMED_NAME, NO_NAME } from './name-table.js';
import {
  Field,
  fieldOf,
  MAX_ROWS,
  ODD_STRAND,
  type Row,
  type RowBlock,
  rowsIn,
  tooManyRows,
} from './row-log.js';
import type { Scan } from './scan-file.js';
import { hasAttributes, Key, type Selection } from './scan-plan.js';

/** How many rows have some trait, and where the first is. */
export class RowTally {
  count = 0;
  firstLine = 0;

  add(line: number, rows: number): void {
    if (this.count === 0) this.firstLine = line;
    this.count += rows;
  }
}

/** A first pass over a selection's rows: it sizes the columns and notes what is amiss. */
export class Census {
  rowCount = 0;
  /** A row counts once for each of its genes. */
  featureCount = 0;
  readonly withoutGene = new RowTally();
  readonly followedLinks = new RowTally();
  readonly withSeveralGenes = new RowTally();
  readonly oddStrand = new RowTally();
  readonly zeroStart = new RowTally();
  /** Places in the plan's keys: the grouping attribute, then the extra ones. */
  readonly keys: readonly number[];
  /** Indexed by the numbers of the name table. */
  readonly isSelectedType: Uint8Array;
  readonly isSelectedGeneId: Uint8Array;
  /** Set once a row needs it. */
  finder: GeneFinder | GeneRows | undefined;

  constructor(
    private readonly scan: Scan,
    selection: Selection,
    private readonly createFinder: (keys: readonly number[]) => Census['finder'],
  ) {
    const { plan, names } = scan;
    const isGff = hasAttributes(plan.format);
    const attributes = [selection.geneAttribute, ...selection.extraAttributes];
    this.keys = isGff ? attributes.map((key) => plan.keys.indexOf(key)) : [Key.GeneId];
    const types = isGff ? selection.featureTypes.map((type) => names.addText(type)) : [NO_NAME];
    this.isSelectedType = new Uint8Array(names.size);
    for (const type of types) this.isSelectedType[type] = 1;
    this.isSelectedGeneId = new Uint8Array(names.size);
  }

  *selectedRows(): Generator<Row, void> {
    for (const row of rowsIn(this.scan.rows, this.scan.width)) {
      if (this.isSelectedType[fieldOf(row, Field.Type)] === 1) yield row;
    }
  }

  addBlock(block: RowBlock): void {
    const { runs, positions } = block;
    const { isSelectedType, keys } = this;
    const { width } = this.scan;
    for (let run = 0, row = 0; run < runs.length; row += runs[run + Field.Rows], run += width) {
      if (isSelectedType[runs[run + Field.Type]] === 0) continue;
      const line = runs[run + Field.Line];
      const rows = runs[run + Field.Rows];
      const values = run + Field.FirstValue;
      this.rowCount += rows;
      this.isSelectedGeneId[runs[values + Key.GeneId]] = 1;
      if (runs[run + Field.Strand] === ODD_STRAND) this.oddStrand.add(line, rows);
      if (positions[row * 2] === 0) this.zeroStart.add(line, 1);
      for (let key = 0; key < keys.length; key++) {
        if (runs[values + keys[key]] === MALFORMED_NAME) this.refuseMalformed(key, line);
      }
      if (runs[values + keys[0]] === NO_NAME) this.addRunWithoutGene({ block, run, at: row });
      else this.featureCount += rows;
      if (this.featureCount > MAX_ROWS) throw tooManyRows().at(this.scan.file, line);
    }
  }

  private addRunWithoutGene(row: Row): void {
    const [line, rows] = [fieldOf(row, Field.Line), fieldOf(row, Field.Rows)];
    this.finder ??= this.createFinder(this.keys);
    const lineages = this.finder?.lineagesOf(row) ?? [];
    if (lineages.length > 1) this.withSeveralGenes.add(line, rows);
    for (const lineage of lineages) {
      const key = lineage.indexOf(MALFORMED_NAME);
      if (key >= 0) this.refuseMalformed(key, line);
    }
    this.featureCount += lineages.length * rows;
    (lineages.length > 0 ? this.followedLinks : this.withoutGene).add(line, rows);
  }

  private refuseMalformed(key: number, line: number): never {
    const attribute = this.scan.plan.keys[this.keys[key]];
    throw new LineError(
      'INPUT_INVALID',
      `the quotes around the value of ${attribute} do not pair up. Write it as ${attribute} "...";`,
    ).at(this.scan.file, line);
  }
}
