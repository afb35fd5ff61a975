import type { Annotation } from '../../annotation/annotation.js';
import { fromNameLines, type NameLines } from '../../annotation/native.js';
import type { Warning } from '../../errors.js';
import type { Junction } from '../result.js';
import type { DraftJunction } from './draft-junction.js';
import { GeneSpans } from './gene-spans.js';
import { compareContigs, compareSites } from './output-order.js';
import { findStrands } from './splice-strands.js';

/** One file's junctions, as the addon gives them. */
export interface NativeJunctions {
  /** Five numbers each: the contig's index in the file, the two sites, the column and the count. */
  readonly junctions: Float64Array;
  readonly contigTargets: Int32Array;
}

export interface FileJunctions {
  readonly contigNames: NameLines;
  readonly result: NativeJunctions;
  readonly columnCount: number;
}

interface Contig {
  readonly name: string;
  /** Its index in the annotation, if it has one. */
  readonly target: number | undefined;
  /** Each file's part of the addon's numbers. */
  readonly parts: { readonly numbers: Float64Array; readonly firstColumn: number }[];
}

const [CONTIG, LEFT, RIGHT, COLUMN, COUNT, WIDTH] = [0, 1, 2, 3, 4, 5];
const NO_GENES: readonly string[] = [];

function groupByContig(files: readonly FileJunctions[], { contigNames }: Annotation): Contig[] {
  // Here featureCounts tries the prefix on names of any length.
  const prefixed = new Map(
    contigNames.flatMap((name, at) =>
      name.startsWith('chr') ? [[name.slice(3), at] as const] : [],
    ),
  );
  const contigs = new Map<string, Contig>();
  let firstColumn = 0;
  for (const file of files) {
    const names = fromNameLines(file.contigNames);
    const { junctions: numbers, contigTargets } = file.result;
    for (let start = 0, end = 0; start < numbers.length; start = end) {
      const index = numbers[start + CONTIG];
      while (end < numbers.length && numbers[end + CONTIG] === index) end += WIDTH;
      const name = names[index];
      const target = contigTargets[index] >= 0 ? contigTargets[index] : prefixed.get(name);
      const contig = contigs.get(name) ?? { name, target, parts: [] };
      contigs.set(name, contig);
      contig.parts.push({ numbers: numbers.subarray(start, end), firstColumn });
    }
    firstColumn += file.columnCount;
  }
  return [...contigs.values()].sort((a, b) => compareContigs(a.name, b.name));
}

/** The junctions of one contig in all files, still without genes and strands. */
function joinFiles({ name, parts }: Contig, columns: number): DraftJunction[] {
  let joined: DraftJunction[] = [];
  // Each part is ordered by its sites, so joining is merging.
  for (const { numbers, firstColumn } of parts) {
    const earlier = joined;
    joined = [];
    let next = 0;
    for (let at = 0; at < numbers.length; at += WIDTH) {
      const left = numbers[at + LEFT];
      const right = numbers[at + RIGHT];
      while (
        next < earlier.length &&
        (earlier[next].left - left || earlier[next].right - right) <= 0
      ) {
        joined.push(earlier[next++]);
      }
      let junction = joined.at(-1);
      if (junction?.left !== left || junction.right !== right) {
        const counts = new Array<number>(columns).fill(0);
        junction = { contig: name, left, right, strand: null, genes: NO_GENES, counts };
        joined.push(junction);
      }
      junction.counts[firstColumn + numbers[at + COLUMN]] += numbers[at + COUNT];
    }
    while (next < earlier.length) joined.push(earlier[next++]);
  }
  return joined.sort(compareSites);
}

/**
 * Joins the junctions of all files, and adds their genes and strands. The rows are made as they are
 * iterated, a contig at a time, since all of them at once could take gigabytes.
 */
export async function tabulateJunctions(
  files: readonly FileJunctions[],
  annotation: Annotation,
  genome: string | undefined,
  signal: AbortSignal | undefined,
): Promise<{ junctions: Iterable<Junction>; warnings: Warning[] }> {
  const contigs = groupByContig(files, annotation);
  const columns = files.reduce((sum, { columnCount }) => sum + columnCount, 0);
  const spans = new GeneSpans(annotation);
  function* byContig(): Generator<DraftJunction[]> {
    for (const contig of contigs) yield joinFiles(contig, columns);
  }
  const strands = genome === undefined ? undefined : await findStrands(genome, byContig(), signal);
  function* rows(): Generator<Junction> {
    for (const contig of contigs) {
      const junctions = joinFiles(contig, columns);
      if (contig.target !== undefined) spans.nameGenes(contig.target, junctions);
      strands?.applyTo(junctions);
      yield* junctions;
    }
  }
  return { junctions: { [Symbol.iterator]: rows }, warnings: strands?.warnings ?? [] };
}
