import type { Lineage } from './gene-finder.js';
import { NO_NAME } from './name-table.js';
import { attributeOf, Field, fieldOf, type Row, rowsIn } from './row-log.js';
import type { Scan } from './scan-file.js';
import { Key } from './scan-plan.js';

/** Finds the grouping attribute of GTF rows that lack it on their gene's own row, as in RefSeq. */
export class GeneRows {
  private readonly rowOfGene = new Map<number, Row>();

  /** `keys` are places in the plan's keys: the grouping attribute, then the extra ones. */
  constructor(
    scan: Scan,
    private readonly keys: readonly number[],
  ) {
    const gene = scan.names.addText('gene');
    for (const row of rowsIn([...scan.rows, ...scan.otherRows], scan.width)) {
      const id = attributeOf(row, Key.GeneId);
      if (id !== NO_NAME && fieldOf(row, Field.Type) === gene) this.rowOfGene.set(id, row);
    }
  }

  lineagesOf(row: Row): readonly Lineage[] {
    const gene = this.rowOfGene.get(attributeOf(row, Key.GeneId));
    if (!gene || attributeOf(gene, this.keys[0]) === NO_NAME) return [];
    return [this.keys.map((key) => attributeOf(row, key) || attributeOf(gene, key))];
  }
}
