import type { Alias } from './aliases.js';
import { type Annotation, type Features, Strand } from './annotation.js';
import type { Census } from './census.js';
import type { Lineage } from './gene-finder.js';
import { type NameTable, NO_NAME } from './name-table.js';
import { Field, ODD_STRAND, type RowBlock } from './row-log.js';
import type { Scan } from './scan-file.js';
import { sharedColumn } from './shared-column.js';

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
    const canonical = this.unescape ? this.names.unescaped(name) : name;
    if (this.names.size > this.numbers.length) {
      const larger = new Uint32Array(this.names.size * 2);
      larger.set(this.numbers);
      this.numbers = larger;
    }
    this.numbers[canonical] ||= this.texts.push(this.names.text(canonical));
    return this.numbers[canonical];
  }
}

/** The second pass over a selection's rows: it fills the columns that the census sized. */
export class ColumnBuilder {
  private readonly features: Features;
  private readonly contigs: Numbering;
  /** For the gene, then for each extra attribute. */
  private readonly numberings: readonly Numbering[];
  private readonly valueColumns: readonly Uint32Array[];
  private size = 0;
  /** The contigs' names as they were written. */
  private readonly writtenContigs = new Set<number>();

  constructor(
    private readonly scan: Scan,
    private readonly census: Census,
  ) {
    const count = census.featureCount;
    // featureCounts prints escapes as they are, but it cannot read a file that needs its links.
    const unescape = scan.plan.format === 'GFF3' && census.followedLinks.count > 0;
    this.contigs = new Numbering(scan.names, unescape);
    this.numberings = census.keys.map(() => new Numbering(scan.names, unescape));
    this.valueColumns = census.keys.map(() => sharedColumn(Uint32Array, count));
    this.features = {
      contig: sharedColumn(Uint32Array, count),
      start: sharedColumn(Float64Array, count),
      end: sharedColumn(Float64Array, count),
      strand: sharedColumn(Uint8Array, count),
      gene: this.valueColumns[0],
    };
  }

  addBlock(block: RowBlock): void {
    const { runs, positions } = block;
    const { isSelectedType, keys, finder } = this.census;
    const { width } = this.scan;
    const own = keys.map(() => NO_NAME);
    const ownLineage = [own];
    for (let run = 0, row = 0; run < runs.length; row += runs[run + Field.Rows], run += width) {
      if (isSelectedType[runs[run + Field.Type]] === 0) continue;
      for (let key = 0; key < keys.length; key++)
        own[key] = runs[run + Field.FirstValue + keys[key]];
      const lineages =
        own[0] === NO_NAME ? finder?.lineagesOf({ block, run, at: row }) : ownLineage;
      if (!lineages?.length) continue;

      const rows = runs[run + Field.Rows];
      const contig = this.contigs.numberOf(runs[run + Field.Contig]);
      if (contig !== this.features.contig[this.size - 1])
        this.writtenContigs.add(runs[run + Field.Contig]);
      const strand = runs[run + Field.Strand];
      const knownStrand = strand === ODD_STRAND ? Strand.Unknown : strand;
      for (let copy = 0; copy < lineages.length; copy++) {
        const from = this.size + copy;
        const to = from + rows * lineages.length;
        this.fillPlaces(from, to, lineages.length, contig, knownStrand, positions, row);
        this.fillValues(from, to, lineages.length, lineages[copy]);
      }
      this.size += rows * lineages.length;
    }
  }

  /** Whether any name that is kept depends on the file's encoding. */
  hasNonAsciiName(): boolean {
    return [...this.numberings, this.contigs].some(({ texts }) =>
      texts.some((text) => /[\x80-\uffff]/.test(text)),
    );
  }

  /** The reads may have a contig's name with GFF3's escapes or without. */
  contigAliases(): Alias[] {
    const { names } = this.scan;
    return [...this.writtenContigs].flatMap((written) => {
      const plain = names.unescaped(written);
      if (plain === written) return [];
      const own = this.contigs.texts[this.contigs.numberOf(written)];
      return [written, plain].map((name) => [own, names.text(name)] as const);
    });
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

  /** A row with several genes becomes as many adjacent features, hence the `step`. */
  private fillPlaces(
    from: number,
    to: number,
    step: number,
    contig: number,
    strand: number,
    positions: RowBlock['positions'],
    row: number,
  ): void {
    const { contig: contigs, start: starts, end: ends, strand: strands } = this.features;
    for (let feature = from; feature < to; feature += step, row++) {
      contigs[feature] = contig;
      starts[feature] = positions[row * 2];
      ends[feature] = positions[row * 2 + 1];
      strands[feature] = strand;
    }
  }

  private fillValues(from: number, to: number, step: number, lineage: Lineage): void {
    for (let key = 0; key < lineage.length; key++) {
      const column = this.valueColumns[key];
      const value = this.numberings[key].numberOf(lineage[key]);
      for (let feature = from; feature < to; feature += step) column[feature] = value;
    }
  }
}
