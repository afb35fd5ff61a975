import { type Annotation, type Features, Strand } from './annotation.js';
import type { Census } from './census.js';
import { type NameTable, NO_NAME } from './name-table.js';
import { Field, ODD_STRAND, type RowBlock } from './row-log.js';
import type { Scan } from './scan-file.js';

/** Renumbers names from 0 in order of first use, and decodes them. */
class Numbering {
  readonly texts: string[] = [];
  /** For each number of the name table, one more than its new number. */
  private numbers: Uint32Array;

  constructor(
    private readonly names: NameTable,
    private readonly unescape: boolean,
  ) {
    this.numbers = new Uint32Array(names.size);
  }

  numberOf(name: number): number {
    const known = this.numbers[name];
    return (known > 0 ? known : this.add(name)) - 1;
  }

  private add(name: number): number {
    const canonical = this.names.canonical(name, this.unescape);
    if (this.names.size > this.numbers.length) {
      const larger = new Uint32Array(this.names.size * 2);
      larger.set(this.numbers);
      this.numbers = larger;
    }
    this.numbers[canonical] ||= this.texts.push(this.names.text(canonical));
    return this.numbers[canonical];
  }
}

function sharedBytes(count: number, type: { BYTES_PER_ELEMENT: number }): SharedArrayBuffer {
  return new SharedArrayBuffer(count * type.BYTES_PER_ELEMENT);
}

/** The second pass over a selection's rows: it fills the columns that the census sized. */
export class ColumnBuilder {
  private readonly features: Features;
  private readonly contigs: Numbering;
  /** For the gene, then for each extra attribute. */
  private readonly numberings: readonly Numbering[];
  private readonly valueColumns: readonly Uint32Array[];
  private size = 0;

  constructor(
    private readonly scan: Scan,
    private readonly census: Census,
  ) {
    const count = census.featureCount;
    // featureCounts prints escapes as they are, but it cannot read a file that needs its links.
    const unescape = census.followedLinks.count > 0;
    this.contigs = new Numbering(scan.names, unescape);
    this.numberings = census.keys.map(() => new Numbering(scan.names, unescape));
    this.valueColumns = census.keys.map(() => new Uint32Array(sharedBytes(count, Uint32Array)));
    this.features = {
      contig: new Uint32Array(sharedBytes(count, Uint32Array)),
      start: new Float64Array(sharedBytes(count, Float64Array)),
      end: new Float64Array(sharedBytes(count, Float64Array)),
      strand: new Uint8Array(sharedBytes(count, Uint8Array)),
      gene: this.valueColumns[0],
    };
  }

  addBlock(block: RowBlock): void {
    const { fields, count } = block;
    const { numberings, valueColumns } = this;
    const { isSelectedType, keys, finder } = this.census;
    const { width } = this.scan;
    for (let index = 0, row = 0; index < count; index++, row += width) {
      if (isSelectedType[fields[row + Field.Type]] === 0) continue;
      const values = row + Field.FirstValue;
      if (fields[values + keys[0]] !== NO_NAME) {
        for (let key = 0; key < keys.length; key++) {
          valueColumns[key][this.size] = numberings[key].numberOf(fields[values + keys[key]]);
        }
        this.addFeature(block, index);
        continue;
      }
      for (const lineage of finder?.lineagesOf(fields, row) ?? []) {
        for (let key = 0; key < keys.length; key++) {
          valueColumns[key][this.size] = numberings[key].numberOf(lineage[key]);
        }
        this.addFeature(block, index);
      }
    }
  }

  finish(): Pick<Annotation, 'contigNames' | 'geneIds' | 'features' | 'extraAttributes'> {
    return {
      contigNames: this.contigs.texts,
      geneIds: this.numberings[0].texts,
      features: this.features,
      extraAttributes: this.census.keys.slice(1).map((key, extra) => ({
        name: this.scan.plan.keys[key],
        values: this.numberings[extra + 1].texts.map((text) => (text === '' ? null : text)),
        valueOfFeature: this.valueColumns[extra + 1],
      })),
    };
  }

  private addFeature({ fields, positions }: RowBlock, index: number): void {
    const { features } = this;
    const feature = this.size++;
    const row = index * this.scan.width;
    const strand = fields[row + Field.Strand];
    features.contig[feature] = this.contigs.numberOf(fields[row + Field.Contig]);
    features.start[feature] = positions[index * 2];
    features.end[feature] = positions[index * 2 + 1];
    features.strand[feature] = strand === ODD_STRAND ? Strand.Unknown : strand;
  }
}
