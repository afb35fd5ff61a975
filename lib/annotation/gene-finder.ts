import { type ErrorCode, TallyseqError } from '../errors.js';
import { LineError } from '../io/line-chunks.js';
import { sum } from '../math/moments.js';
import { excerpt } from '../wording.js';
import { NO_NAME } from './name-table.js';
import { ParentLinks } from './parent-links.js';
import { attributeOf, Field, fieldOf, type Row, spanOf } from './row-log.js';
import type { Scan } from './scan-file.js';
import { Key, LEAF_TYPE } from './scan-plan.js';

const MAX_DEPTH = 100;
const MAX_GENES_PER_ROW = 100;
const PROTEIN_TYPE = /^(protein|polypeptide)$/;
/** What holds genes, and so is none. */
const CONTAINER_TYPE =
  /^(operon|gene_(cluster|group|array)|(super|ultra)?contig|chromosome(_arm)?|scaffold|region|plasmid|genome|(sequence_)?assembly|databank_entry|source)$/;
const TRANSCRIPT_TYPE = /^(mRNA|transcript)$/;

/**
 * One way from a row up to its gene: the gene, then the row's extra attributes, each taken from
 * the nearest row on the way that has it. All are numbers in the name table.
 */
export type Lineage = readonly number[];

/** A Parent, with the rows that it may mean. There are none if no row defines it. */
interface Parent {
  readonly id: number;
  readonly rows: readonly Row[];
}

/** Finds the genes of GFF3 rows that lack the grouping attribute, by following Parent links. */
export class GeneFinder {
  /** The first Parent met that no row defines, and that cannot be taken for a gene. */
  firstUndefinedParent: string | undefined;
  /** The transcripts that stand in for genes, as they have no gene above them. */
  readonly rootTranscripts = new Set<number>();
  private readonly lineagesOfLines = new Map<number, readonly Lineage[]>();
  /** For each ID that has named a gene, the row that it came from. */
  private readonly namers = new Map<number, Row>();
  /** The lines being followed, to tell a cycle. */
  private readonly path: number[] = [];
  private readonly typeNames = new Map<number, string>();
  private readonly namesById: boolean;
  /** An attribute that no gene has may be meant to group them, as by operon. */
  private readonly stopsAtGenes: boolean;

  /** `keys` are places in the plan's keys: the grouping attribute, then the extra ones. */
  constructor(
    private readonly scan: Scan,
    private readonly links: ParentLinks,
    private readonly keys: readonly number[],
  ) {
    this.namesById = keys[0] === Key.GeneId;
    this.stopsAtGenes =
      this.namesById || links.genes.some((row) => attributeOf(row, keys[0]) !== NO_NAME);
  }

  /** One lineage for each gene of a row; none if some way up finds no gene. */
  lineagesOf(row: Row): readonly Lineage[] {
    const own = this.keys.map((key) => attributeOf(row, key));
    if (own[0] !== NO_NAME) return [own];
    const parents = this.parentsOf(row);
    if (parents.length === 0) {
      const name = this.namesById ? this.nameOfRoot(row) : NO_NAME;
      return name === NO_NAME ? [] : [own.with(0, name)];
    }
    const ofEach = parents.map((parent) => this.lineagesThrough(parent, row));
    const inherited = ofEach.length === 1 ? ofEach[0] : this.unite(ofEach, row);
    if (own.every((value) => value === NO_NAME)) return inherited;
    return inherited.map((lineage) => own.map((value, index) => value || lineage[index]));
  }

  /** The same for a row that has children, each of which will ask. */
  lineagesOfParent(row: Row): readonly Lineage[] {
    const line = fieldOf(row, Field.Line);
    let lineages = this.lineagesOfLines.get(line);
    if (lineages) return lineages;
    this.checkPath(row);
    this.path.push(line);
    lineages = this.lineagesOf(row);
    this.path.pop();
    this.lineagesOfLines.set(line, lineages);
    return lineages;
  }

  private hasType(row: Row | undefined, types: RegExp): boolean {
    const type = row ? fieldOf(row, Field.Type) : NO_NAME;
    const name = this.typeNames.get(type) ?? this.scan.names.text(type);
    this.typeNames.set(type, name);
    return types.test(name);
  }

  /** Those of a row's parents that lead towards its gene. */
  private parentsOf(row: Row): Parent[] {
    const { links, stopsAtGenes } = this;
    const under = (key: number): Parent[] =>
      links.parentsOf(row, key).map((id) => ({ id, rows: links.rowsMeantBy(row, id) }));
    const isGene = ({ rows }: Parent): boolean => rows.some((each) => links.isGene(each));
    // This is how a CDS names its gene where one transcript has several.
    const sources = under(Key.DerivesFrom).filter(isGene);
    if (sources.length > 0) return sources;
    const parents = under(Key.Parent).filter(({ id, rows }) =>
      rows.length === 0
        ? id !== links.idOf(row) && id !== fieldOf(row, Field.Contig)
        : !stopsAtGenes || !this.hasType(rows[0], CONTAINER_TYPE),
    );
    if (stopsAtGenes && links.isGene(row)) {
      // FlyBase and Ensembl give some transcripts a gene's type.
      const isGeneItself =
        this.hasType(row, /^gene$/) &&
        !this.scan.names.text(links.idOf(row)).startsWith('transcript:');
      return isGeneItself ? [] : parents.filter(isGene);
    }
    // TAIR gives a CDS its protein as a second parent, which leads to no gene and is none itself.
    const others =
      parents.length > 1 ? parents.filter(({ rows }) => !this.hasType(rows[0], PROTEIN_TYPE)) : [];
    return others.length > 0 ? others : parents;
  }

  private nameOfRoot(row: Row): number {
    // gffread and StringTie write no gene rows, but name the gene on the transcript.
    const named = attributeOf(row, Key.GffreadGeneId);
    const id = attributeOf(row, Key.Id);
    if (named !== NO_NAME || id === NO_NAME) return named;
    const isOwnGene = this.links.parentsOf(row).includes(this.links.idOf(row));
    if (!isOwnGene && this.hasType(row, TRANSCRIPT_TYPE)) this.rootTranscripts.add(id);
    this.claim(id, row, this.links.isGene(row));
    return id;
  }

  /** Two genes with one ID would be added up. The rows of one gene follow each other, or number their parts. */
  private claim(id: number, row: Row, isGeneRow: boolean): void {
    const other = this.namers.get(id) ?? row;
    this.namers.set(id, row);
    const [line, otherLine] = [row, other].map((each) => fieldOf(each, Field.Line));
    if (line === otherLine || attributeOf(row, Key.Part) !== NO_NAME) return;
    const [[start, end], [otherStart, otherEnd]] = [row, other].map(spanOf);
    const isElsewhere =
      fieldOf(row, Field.Contig) !== fieldOf(other, Field.Contig) ||
      (isGeneRow && (start > otherEnd || otherStart > end) && !this.areListedTogether(id));
    if (!isElsewhere) return;
    throw this.fault(
      row,
      `the ID ${excerpt(this.scan.names.text(id))} also names a gene elsewhere, on line ${otherLine}, as happens when ` +
        'files are joined. Give -g an attribute that tells the genes apart, such as locus_tag, or make the IDs unique.',
    );
  }

  private areListedTogether(id: number): boolean {
    const rows = this.links.rowsWithId(this.scan.names.unescaped(id));
    const lines = rows.map((row) => fieldOf(row, Field.Line));
    return (
      Math.max(...lines) - Math.min(...lines) < sum(rows.map((row) => fieldOf(row, Field.Rows)))
    );
  }

  private lineagesThrough({ id, rows }: Parent, child: Row): readonly Lineage[] {
    if (rows.length === 0) return this.lineagesOfOrphan(id, child);
    const [lineages, ...others] = rows.map((row) => this.lineagesOfParent(row));
    const genesIn = (some: readonly Lineage[]): string => some.map(([gene]) => gene).join();
    const rival = others.findIndex((each) => genesIn(each) !== genesIn(lineages));
    if (rival < 0) return lineages;
    throw this.fault(
      rows[rival + 1],
      `the ID ${excerpt(this.scan.names.text(id))} is also used on line ${fieldOf(rows[0], Field.Line)}, ` +
        'with another gene, so the gene of its children is unclear. Make the IDs unique.',
    );
  }

  /** The Parent of a transcript is its gene, with a row or without. That of an exon is unknown. */
  private lineagesOfOrphan(id: number, child: Row): readonly Lineage[] {
    const isPart = this.hasType(child, LEAF_TYPE) || this.hasType(child, /^CDS$/);
    const gene = attributeOf(child, Key.GffreadGeneId) || (isPart ? NO_NAME : id);
    if (!this.namesById || gene === NO_NAME) {
      this.firstUndefinedParent ??= this.scan.names.text(id);
      return [];
    }
    if (gene === id) this.claim(id, child, false);
    return [this.keys.map((_, at) => (at === 0 ? gene : NO_NAME))];
  }

  private unite(ofEachParent: readonly (readonly Lineage[])[], row: Row): readonly Lineage[] {
    if (ofEachParent.some((lineages) => lineages.length === 0)) return [];
    const byGene = new Map<number, Lineage>();
    for (const lineage of ofEachParent.flat()) {
      const gene = this.scan.names.unescaped(lineage[0]);
      if (!byGene.has(gene)) byGene.set(gene, lineage);
    }
    if (byGene.size <= MAX_GENES_PER_ROW) return [...byGene.values()];
    const message = `the row belongs to more than the limit of ${MAX_GENES_PER_ROW} genes. Check its Parent.`;
    throw this.fault(row, message, 'LIMIT_EXCEEDED');
  }

  private checkPath(row: Row): void {
    const remedy = 'Correct the links, or name an attribute of the rows themselves with -g.';
    if (this.path.includes(fieldOf(row, Field.Line))) {
      const name = excerpt(this.scan.names.text(this.links.idOf(row)));
      throw this.fault(row, `the Parent links form a cycle through ${name}. ${remedy}`);
    }
    if (this.path.length === MAX_DEPTH) {
      const message = `the Parent links go deeper than the limit of ${MAX_DEPTH}. ${remedy}`;
      throw this.fault(row, message, 'LIMIT_EXCEEDED');
    }
  }

  private fault(row: Row, message: string, code: ErrorCode = 'INPUT_INVALID'): TallyseqError {
    return new LineError(code, message).at(this.scan.file, fieldOf(row, Field.Line));
  }
}
