import { LineError } from '../io/line-chunks.js';
import { excerpt } from '../wording.js';
import { NO_NAME } from './name-table.js';
import type { ParentLinks } from './parent-links.js';
import { Field } from './row-log.js';
import type { Scan } from './scan-file.js';
import { Key } from './scan-plan.js';

const MAX_DEPTH = 100;
const MAX_GENES_PER_ROW = 100;
const PROTEIN_TYPES = ['protein', 'polypeptide'];

/**
 * One way from a row up to its gene: the gene, then the row's extra attributes, each taken from
 * the nearest row on the way that has it. All are numbers in the name table.
 */
export type Lineage = readonly number[];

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

  /** One lineage for each gene of the rows of a run; none if some way up finds no gene. */
  lineagesOf(runs: Uint32Array, run: number): readonly Lineage[] {
    const values = run + Field.FirstValue;
    const own = this.keys.map((key) => runs[values + key]);
    const parents = runs[values + Key.Parent];
    if (own[0] === NO_NAME && parents === NO_NAME && this.keys[0] === Key.GeneId) {
      own[0] = this.nameOfRoot(runs, run);
    }
    if (own[0] !== NO_NAME) return [own];
    if (parents === NO_NAME) return [];
    const inherited = this.lineagesAbove(parents, runs[run + Field.Line]);
    if (own.every((value) => value === NO_NAME)) return inherited;
    return inherited.map((lineage) => own.map((value, index) => value || lineage[index]));
  }

  private nameOfRoot(runs: Uint32Array, run: number): number {
    // gffread and StringTie write no gene rows, but name the gene on the transcript.
    const named = runs[run + Field.FirstValue + Key.GffreadGeneId];
    if (named !== NO_NAME) return named;
    const id = runs[run + Field.FirstValue + Key.Id];
    const type = this.scan.names.text(runs[run + Field.Type]);
    if (id !== NO_NAME && (type === 'mRNA' || type === 'transcript')) this.rootTranscripts.add(id);
    return id;
  }

  private lineagesAbove(parents: number, line: number): readonly Lineage[] {
    let lineages = this.lineagesOfParents.get(parents);
    if (lineages) return lineages;
    this.checkPath(parents, line);
    this.path.push(parents);
    const ofEachParent = this.withoutProteins(this.links.parentsIn(parents)).map((id) =>
      this.lineagesOfId(id),
    );
    this.path.pop();

    lineages = ofEachParent.length === 1 ? ofEachParent[0] : this.unite(ofEachParent, line);
    this.lineagesOfParents.set(parents, lineages);
    return lineages;
  }

  /** TAIR gives a CDS its protein as a second parent, which leads to no gene and is none itself. */
  private withoutProteins(ids: number[]): number[] {
    if (ids.length < 2) return ids;
    const others = ids.filter((id) => {
      const type = this.links.runsOf(id)?.[this.links.runOf(id) + Field.Type] ?? NO_NAME;
      return !PROTEIN_TYPES.includes(this.scan.names.text(type));
    });
    return others.length > 0 ? others : ids;
  }

  private unite(ofEachParent: readonly (readonly Lineage[])[], line: number): readonly Lineage[] {
    if (ofEachParent.some((lineages) => lineages.length === 0)) return [];
    const byGene = new Map<number, Lineage>();
    for (const lineage of ofEachParent.flat()) {
      const gene = this.scan.names.unescaped(lineage[0]);
      if (!byGene.has(gene)) byGene.set(gene, lineage);
    }
    if (byGene.size > MAX_GENES_PER_ROW) {
      throw new LineError(
        'LIMIT_EXCEEDED',
        `the row belongs to more than the limit of ${MAX_GENES_PER_ROW} genes. Check its Parent.`,
      ).at(this.scan.file, line);
    }
    return [...byGene.values()];
  }

  private lineagesOfId(id: number): readonly Lineage[] {
    const runs = this.links.runsOf(id);
    if (!runs) {
      this.firstUndefinedParent ??= this.scan.names.text(id);
      return [];
    }
    this.links.requireUnambiguous(id);
    return this.lineagesOf(runs, this.links.runOf(id));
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
