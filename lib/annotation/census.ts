import { LineError } from '../io/line-chunks.js';
import { MALFORMED_NAME, NO_NAME } from './name-table.js';
import type { GeneFinder } from './parent-links.js';
import { Field, MAX_ROWS, ODD_STRAND, type RowBlock, tooManyRows } from './row-log.js';
import type { Scan } from './scan-file.js';
import { hasAttributes, Key, type Selection } from './scan-plan.js';

/** How many rows have some trait, and where the first is. */
export class RowTally {
  count = 0;
  firstLine = 0;

  add(line: number): void {
    if (this.count++ === 0) this.firstLine = line;
  }
}

/** A first pass over a selection's rows: it sizes the columns and notes what is amiss. */
export class Census {
  rowCount = 0;
  /** A row counts once for each of its genes. */
  featureCount = 0;
  readonly withoutGene = new RowTally();
  readonly followedLinks = new RowTally();
  readonly oddStrand = new RowTally();
  readonly zeroStart = new RowTally();
  /** Places in the plan's keys: the grouping attribute, then the extra ones. */
  readonly keys: readonly number[];
  /** Indexed by the numbers of the name table. */
  readonly isSelectedType: Uint8Array;
  readonly isSelectedGeneId: Uint8Array;
  /** Set once a row needs it. */
  finder: GeneFinder | undefined;

  constructor(
    private readonly scan: Scan,
    selection: Selection,
    private readonly createFinder: (keys: readonly number[]) => GeneFinder,
  ) {
    const { plan, names } = scan;
    const isGff = hasAttributes(plan.format);
    const attributes = [selection.groupBy, ...selection.extraAttributes];
    this.keys = isGff ? attributes.map((key) => plan.keys.indexOf(key)) : [Key.GeneId];
    const types = isGff ? selection.featureTypes.map((type) => names.addText(type)) : [NO_NAME];
    this.isSelectedType = new Uint8Array(names.size);
    for (const type of types) this.isSelectedType[type] = 1;
    this.isSelectedGeneId = new Uint8Array(names.size);
  }

  addBlock({ fields, positions, count }: RowBlock): void {
    const { isSelectedType, isSelectedGeneId, keys } = this;
    const { width } = this.scan;
    for (let index = 0, row = 0; index < count; index++, row += width) {
      if (isSelectedType[fields[row + Field.Type]] === 0) continue;
      const values = row + Field.FirstValue;
      this.rowCount++;
      isSelectedGeneId[fields[values + Key.GeneId]] = 1;
      if (fields[row + Field.Strand] === ODD_STRAND) this.oddStrand.add(fields[row + Field.Line]);
      if (positions[index * 2] === 0) this.zeroStart.add(fields[row + Field.Line]);
      for (let key = 0; key < keys.length; key++) {
        if (fields[values + keys[key]] === MALFORMED_NAME) this.refuseMalformed(key, fields, row);
      }
      if (fields[values + keys[0]] === NO_NAME) this.addRowWithoutGene(fields, row);
      else this.featureCount++;
    }
    if (this.featureCount > MAX_ROWS) {
      throw tooManyRows().at(this.scan.file, fields[(count - 1) * width + Field.Line]);
    }
  }

  private addRowWithoutGene(fields: Uint32Array, row: number): void {
    if (this.scan.plan.format === 'GFF3') this.finder ??= this.createFinder(this.keys);
    const lineages = this.finder?.lineagesOf(fields, row) ?? [];
    for (const lineage of lineages) {
      const key = lineage.indexOf(MALFORMED_NAME);
      if (key >= 0) this.refuseMalformed(key, fields, row);
    }
    this.featureCount += lineages.length;
    (lineages.length > 0 ? this.followedLinks : this.withoutGene).add(fields[row + Field.Line]);
  }

  private refuseMalformed(key: number, fields: Uint32Array, row: number): never {
    const attribute = this.scan.plan.keys[this.keys[key]];
    throw new LineError(
      'INPUT_INVALID',
      `the quotes around the value of ${attribute} do not pair up. Write it as ${attribute} "...";`,
    ).at(this.scan.file, fields[row + Field.Line]);
  }
}
