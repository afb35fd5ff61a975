import type { Annotation } from '../../annotation/annotation.js';
import type { Warning } from '../../errors.js';
import { takeTurns } from '../../io/take-turns.js';
import { fromNameLines, type NativeCountingResult, type NameLines } from '../native.js';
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

const NUMBERS_PER_JUNCTION = 5;
const NO_GENES: readonly string[] = [];

function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

const LETTERED_CHROMOSOMES: Readonly<Record<string, number>> = { X: 90, Y: 91, M: 99 };

function chromosomeNumber(name: string): number {
  const [, prefixed, bare] = /^chr([XYM])|^([XYM])(?![A-Za-z\d])/.exec(name) ?? [];
  const number = LETTERED_CHROMOSOMES[prefixed || bare] || parseInt(name.replace(/^chr/, ''), 10);
  return number > 0 && number < 2 ** 31 ? number : 0;
}

/** featureCounts' order: scaffolds, then the numbered chromosomes, X, Y and M. */
function compareContigs(a: string, b: string): number {
  return chromosomeNumber(a) - chromosomeNumber(b) || a.length - b.length || compareText(a, b);
}

/** featureCounts orders the left sites as numbers, but the right ones as text. */
function inOutputOrder({ junctions }: Contig): DraftJunction[] {
  return [...junctions.values()]
    .flat()
    .sort((a, b) => a.left - b.left || compareText(String(a.right), String(b.right)));
}

/** One file's junctions, as the addon gives them. */
export interface FileJunctions {
  readonly contigNames: NameLines;
  readonly result: Pick<NativeCountingResult, 'junctions' | 'contigTargets'>;
  readonly columnCount: number;
}

function findOrAdd(
  { junctions }: Contig,
  left: number,
  right: number,
  create: () => DraftJunction,
): DraftJunction {
  const sharingLeft = junctions.get(left);
  const known = sharingLeft?.find((junction) => junction.right === right);
  if (known) return known;
  const added = create();
  if (sharingLeft) sharingLeft.push(added);
  else junctions.set(left, [added]);
  return added;
}

async function joinFiles(
  files: readonly FileJunctions[],
  pause: () => Promise<void>,
): Promise<Map<string, Contig>> {
  const columns = files.reduce((sum, { columnCount }) => sum + columnCount, 0);
  const contigs = new Map<string, Contig>();
  let firstColumn = 0;
  for (const { contigNames, result, columnCount } of files) {
    const names = fromNameLines(contigNames);
    const numbers = result.junctions;
    for (let at = 0; at < numbers.length; at += NUMBERS_PER_JUNCTION) {
      const name = names[numbers[at]];
      const left = numbers[at + 1];
      const right = numbers[at + 2];
      let contig = contigs.get(name);
      if (!contig) {
        contig = { target: result.contigTargets[numbers[at]], junctions: new Map() };
        contigs.set(name, contig);
      }
      const { counts } = findOrAdd(contig, left, right, () => ({
        contig: name,
        left,
        right,
        strand: null,
        genes: NO_GENES,
        counts: new Array<number>(columns).fill(0),
      }));
      counts[firstColumn + numbers[at + 3]] += numbers[at + 4];
    }
    firstColumn += columnCount;
    await pause();
  }
  return contigs;
}

/** Joins the junctions of all files, and adds their genes and strands. */
export async function tabulateJunctions(
  files: readonly FileJunctions[],
  annotation: Annotation,
  genome: string | undefined,
  signal: AbortSignal | undefined,
): Promise<{ rows: Junction[]; warnings: Warning[] }> {
  const pause = takeTurns(signal);
  const spans = new GeneSpans(annotation);
  const prefixed = new Map<string, number>();
  annotation.contigNames.forEach((name, at) => {
    if (name.startsWith('chr')) prefixed.set(name.slice(3), at);
  });
  const byContig = new Map<string, DraftJunction[]>();
  for (const [name, contig] of [...(await joinFiles(files, pause))].sort(([a], [b]) =>
    compareContigs(a, b),
  )) {
    const junctions = inOutputOrder(contig);
    // Here featureCounts tries the prefix on names of any length.
    const target = contig.target >= 0 ? contig.target : prefixed.get(name);
    if (target !== undefined) spans.nameGenes(target, junctions);
    byContig.set(name, junctions);
    await pause();
  }
  const warnings = genome === undefined ? [] : await findStrands(genome, byContig, signal);
  return { rows: [...byContig.values()].flat(), warnings };
}
