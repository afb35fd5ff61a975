import { LineError } from '../io/line-chunks.js';
import { excerpt } from '../io/text-lines.js';
import { MALFORMED_NAME, NO_NAME } from './name-table.js';
import { Field } from './row-log.js';
import type { Scan } from './scan-file.js';
import { Key } from './scan-plan.js';

const MAX_DEPTH = 100;
const MAX_GENES_PER_ROW = 100;

/**
 * One way from a row up to its gene: the gene, then the row's extra attributes, each taken from
 * the nearest row on the way that has it. All are numbers in the name table.
 */
export type Lineage = readonly number[];

/** The rows of a GFF3 file that have an ID, and their Parent links. */
export class ParentLinks {
  /** The first row of each ID, copied: the scan's blocks are released while links are followed. */
  private readonly nodes: Uint32Array;
  /** Where the row of each ID starts in `nodes`. */
  private readonly nodeOfId = new Map<number, number>();
  /** IDs that are defined again with another Parent, and the line where. */
  private readonly conflicts = new Map<number, number>();

  constructor(private readonly scan: Scan) {
    const { width } = scan;
    const blocks = [...scan.rows, ...scan.otherRows];
    // Only the pages that get written take up memory.
    this.nodes = new Uint32Array(blocks.reduce((sum, block) => sum + block.count * width, 0));
    for (const { fields, count } of blocks) {
      for (let row = 0; row < count * width; row += width) {
        const id = fields[row + Field.FirstValue + Key.Id];
        if (id > MALFORMED_NAME) this.addNode(id, fields.subarray(row, row + width));
      }
    }
  }

  /** The fields of the row with this ID. */
  node(id: number): Uint32Array | undefined {
    const place = this.nodeOfId.get(id);
    return place === undefined ? undefined : this.nodes.subarray(place, place + this.scan.width);
  }

  /** The IDs in the value of a Parent attribute. */
  parentsIn(value: number): number[] {
    if (value === NO_NAME) return [];
    const { names } = this.scan;
    const list = names.text(value).split(',');
    const ids = list.length === 1 ? [value] : list.map((id) => names.addText(id.trim()));
    return ids.filter((id) => id !== NO_NAME).map((id) => names.canonical(id, true));
  }

  requireUnambiguous(id: number): void {
    const line = this.conflicts.get(id);
    if (line === undefined) return;
    throw new LineError(
      'INPUT_INVALID',
      `the ID ${excerpt(this.scan.names.text(id))} is also used on another line, with another ` +
        'Parent, so the gene of its children is unclear. Make the IDs unique.',
    ).at(this.scan.file, line);
  }

  /** The IDs of the genes that are neither among `ids` nor above one of them. */
  genesNotAbove(ids: Set<number>): number[] {
    for (const id of ids) {
      const parents = this.node(id)?.[Field.FirstValue + Key.Parent] ?? NO_NAME;
      // A Set's iterator also visits what is added on the way.
      for (const parent of this.parentsIn(parents)) ids.add(parent);
    }
    const genes: [id: number, line: number][] = [];
    for (const [id, place] of this.nodeOfId) {
      if (!ids.has(id) && /(^|_|pseudo)gene$/.test(this.typeAt(place))) {
        genes.push([id, this.nodes[place + Field.Line]]);
      }
    }
    return genes.sort((left, right) => left[1] - right[1]).map(([id]) => id);
  }

  private typeAt(place: number): string {
    return this.scan.names.text(this.nodes[place + Field.Type]);
  }

  private addNode(rawId: number, row: Uint32Array): void {
    const id = this.scan.names.canonical(rawId, true);
    const known = this.node(id);
    const parentField = Field.FirstValue + Key.Parent;
    if (!known) {
      const place = this.nodeOfId.size * row.length;
      this.nodes.set(row, place);
      this.nodeOfId.set(id, place);
    } else if (known[parentField] !== row[parentField] && !this.conflicts.has(id)) {
      this.conflicts.set(id, row[Field.Line]);
    }
  }
}

/** Finds the genes of GFF3 rows that lack the grouping attribute, by following Parent links. */
export class GeneFinder {
  /** The first Parent met that no row defines. */
  firstUndefinedParent: string | undefined;
  /** The transcripts that stand in for genes, as they have no gene above them. */
  readonly rootTranscripts = new Set<number>();
  private readonly lineagesOfParents = new Map<number, readonly Lineage[]>();
  /** The Parent values being followed, to tell a cycle. */
  private readonly path: number[] = [];

  /** `keys` are places in the plan's keys: the grouping attribute, then the extra ones. */
  constructor(
    private readonly scan: Scan,
    private readonly links: ParentLinks,
    private readonly keys: readonly number[],
  ) {}

  /** One lineage for each gene of the row at `fields[row]`; none if some way up finds no gene. */
  lineagesOf(fields: Uint32Array, row: number): readonly Lineage[] {
    const values = row + Field.FirstValue;
    const own = this.keys.map((key) => fields[values + key]);
    const parents = fields[values + Key.Parent];
    if (own[0] === NO_NAME && parents === NO_NAME && this.keys[0] === Key.GeneId) {
      own[0] = this.nameOfRoot(fields, row);
    }
    if (own[0] !== NO_NAME) return [own];
    if (parents === NO_NAME) return [];
    const inherited = this.lineagesAbove(parents, fields[row + Field.Line]);
    if (own.every((value) => value === NO_NAME)) return inherited;
    return inherited.map((lineage) => own.map((value, index) => value || lineage[index]));
  }

  private nameOfRoot(fields: Uint32Array, row: number): number {
    // gffread and StringTie write no gene rows, but name the gene on the transcript.
    const named = fields[row + Field.FirstValue + Key.GffreadGeneId];
    if (named !== NO_NAME) return named;
    const id = fields[row + Field.FirstValue + Key.Id];
    const type = this.scan.names.text(fields[row + Field.Type]);
    if (id !== NO_NAME && (type === 'mRNA' || type === 'transcript')) this.rootTranscripts.add(id);
    return id;
  }

  private lineagesAbove(parents: number, line: number): readonly Lineage[] {
    let lineages = this.lineagesOfParents.get(parents);
    if (lineages) return lineages;
    this.checkPath(parents, line);
    this.path.push(parents);
    const ofEachParent = this.links.parentsIn(parents).map((id) => this.lineagesOfId(id));
    this.path.pop();

    const byGene = new Map<number, Lineage>();
    for (const lineage of ofEachParent.flat()) {
      const gene = this.scan.names.canonical(lineage[0], true);
      if (!byGene.has(gene)) byGene.set(gene, lineage);
    }
    if (byGene.size > MAX_GENES_PER_ROW) {
      throw new LineError(
        'LIMIT_EXCEEDED',
        `the row belongs to more than the limit of ${MAX_GENES_PER_ROW} genes. Check its Parent.`,
      ).at(this.scan.file, line);
    }
    lineages = ofEachParent.some((found) => found.length === 0) ? [] : [...byGene.values()];
    this.lineagesOfParents.set(parents, lineages);
    return lineages;
  }

  private lineagesOfId(id: number): readonly Lineage[] {
    const node = this.links.node(id);
    if (!node) {
      this.firstUndefinedParent ??= this.scan.names.text(id);
      return [];
    }
    this.links.requireUnambiguous(id);
    return this.lineagesOf(node, 0);
  }

  private checkPath(parents: number, line: number): void {
    const remedy = 'Correct the links, or name an attribute of the rows themselves with -g.';
    if (this.path.includes(parents)) {
      const name = excerpt(this.scan.names.text(parents));
      const message = `the Parent links form a cycle through ${name}. ${remedy}`;
      throw new LineError('INPUT_INVALID', message).at(this.scan.file, line);
    }
    if (this.path.length === MAX_DEPTH) {
      const message = `the Parent links go deeper than the limit of ${MAX_DEPTH}. ${remedy}`;
      throw new LineError('LIMIT_EXCEEDED', message).at(this.scan.file, line);
    }
  }
}
