import type { Annotation } from '../../annotation/annotation.js';
import type { Warning } from '../../errors.js';
import { takeTurns } from '../../io/take-turns.js';
import { fromNameLines, type NativeCountingResult, type NativeFileResult } from '../native.js';
import type { Junction } from '../result.js';
import { GeneSpans } from './gene-spans.js';
import { findStrands } from './splice-strands.js';

export interface DraftJunction {
  readonly contig: string;
  readonly left: number;
  readonly right: number;
  strand: Junction['strand'];
  genes: readonly string[];
  readonly counts: number[];
}

interface Contig {
  /** Its index in the annotation, or -1. */
  readonly target: number;
  /** By their left site. */
  readonly junctions: Map<number, DraftJunction[]>;
}

const NUMBERS_PER_JUNCTION = 4;
const NO_GENES: readonly string[] = [];

function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** featureCounts orders the left sites as numbers, but the right ones as text. */
function inOutputOrder({ junctions }: Contig): DraftJunction[] {
  return [...junctions.values()]
    .flat()
    .sort((a, b) => a.left - b.left || compareText(String(a.right), String(b.right)));
}

/** Joins the junctions of all files, and adds their genes and strands. */
export class JunctionTable {
  private readonly contigs = new Map<string, Contig>();

  constructor(
    private readonly annotation: Annotation,
    private readonly fileCount: number,
  ) {}

  add(file: NativeFileResult, { junctions: numbers, contigTargets }: NativeCountingResult): void {
    const names = fromNameLines(file.contigNames);
    for (let at = 0; at < numbers.length; at += NUMBERS_PER_JUNCTION) {
      const name = names[numbers[at]];
      let contig = this.contigs.get(name);
      if (!contig) {
        contig = { target: contigTargets[numbers[at]], junctions: new Map() };
        this.contigs.set(name, contig);
      }
      const junction = this.findOrAdd(contig, name, numbers[at + 1], numbers[at + 2]);
      junction.counts[file.file] += numbers[at + 3];
    }
  }

  private findOrAdd(
    { junctions }: Contig,
    contig: string,
    left: number,
    right: number,
  ): DraftJunction {
    const sharingLeft = junctions.get(left);
    const known = sharingLeft?.find((junction) => junction.right === right);
    if (known) return known;
    const counts = new Array<number>(this.fileCount).fill(0);
    const added: DraftJunction = { contig, left, right, strand: null, genes: NO_GENES, counts };
    if (sharingLeft) sharingLeft.push(added);
    else junctions.set(left, [added]);
    return added;
  }

  async finish(
    genome: string | undefined,
    signal: AbortSignal | undefined,
  ): Promise<{ rows: Junction[]; warnings: Warning[] }> {
    const pause = takeTurns(signal);
    const spans = new GeneSpans(this.annotation);
    const byContig = new Map<string, DraftJunction[]>();
    for (const [name, contig] of [...this.contigs].sort(([a], [b]) => compareText(a, b))) {
      const junctions = inOutputOrder(contig);
      spans.nameGenes(contig.target, junctions);
      byContig.set(name, junctions);
      await pause();
    }
    const warnings = genome === undefined ? [] : await findStrands(genome, byContig, signal);
    return { rows: [...byContig.values()].flat(), warnings };
  }
}
