import { invalidInput, invalidOption, type Warning } from '../errors.js';
import { grouped } from '../wording.js';
import type { MatchedSet, MatchedSets } from './matched-sets.js';
import type { GeneSetMatchOptions, GeneSetMethod } from './options.js';

/** The sets that are tested, among the genes that are. */
export interface Universe extends MatchedSets {
  /** The rows of the tested genes. */
  readonly rows: Int32Array;
  /** For each set, its members as indices into `rows`. */
  readonly positions: readonly Int32Array[];
  readonly setsLeftOut: number;
}

/** These compare a set with the genes outside it, so there must be some. */
const COMPETITIVE: readonly GeneSetMethod[] = ['camera', 'camera-pr', 'romer', 'gsea'];

export function checkSizeLimits({ minSize = 1, maxSize = Infinity }: GeneSetMatchOptions): void {
  if (minSize <= maxSize) return;
  throw invalidOption(
    `--min-size (${minSize}) is above --max-size (${maxSize}), so no set can pass.`,
  );
}

/** Keeps each set's tested members, and the sets whose size is then within the limits. */
export function restrictSets(
  matched: MatchedSets,
  {
    rows,
    genes,
    method,
  }: { readonly rows: Int32Array; readonly genes: number; readonly method: GeneSetMethod },
  { minSize = 1, maxSize = Infinity }: GeneSetMatchOptions,
): Universe {
  const isCompetitive = COMPETITIVE.includes(method);
  if (isCompetitive && rows.length < 3) {
    const message = `${method} compares genes with one another, and only ${rows.length} were tested. Give all genes.`;
    throw invalidInput(message);
  }
  const most = Math.min(maxSize, rows.length - Number(isCompetitive));
  const positionOfRow = new Int32Array(genes).fill(-1);
  rows.forEach((row, position) => (positionOfRow[row] = position));
  const [keptRows, keptPositions] = [new Int32Array(rows.length), new Int32Array(rows.length)];
  const sets: MatchedSet[] = [];
  const positions: Int32Array[] = [];
  for (const set of matched.sets) {
    let size = 0;
    for (let at = 0; at < set.members.length; at++) {
      const row = set.members[at];
      if (positionOfRow[row] < 0) continue;
      keptRows[size] = row;
      keptPositions[size++] = positionOfRow[row];
    }
    if (size < minSize || size > most) continue;
    sets.push(size === set.members.length ? set : { ...set, members: keptRows.slice(0, size) });
    positions.push(keptPositions.slice(0, size));
  }
  const limits = `from ${grouped(minSize)} to ${grouped(most)} of the ${grouped(rows.length)} genes in this test`;
  if (sets.length === 0) {
    throw invalidInput(
      `None of the ${grouped(matched.sets.length)} sets has ${limits}. Change --min-size or ` +
        '--max-size, or use other sets.',
    );
  }
  const setsLeftOut = matched.sets.length - sets.length;
  const message = `Left out ${grouped(setsLeftOut)} of ${grouped(matched.sets.length)} sets, which do not have ${limits}.`;
  const notices: Warning[] =
    setsLeftOut > 0 ? [{ code: 'SETS_LEFT_OUT', level: 'notice', message }] : [];
  return {
    ...matched,
    sets,
    rows,
    positions,
    setsLeftOut,
    warnings: [...matched.warnings, ...notices],
  };
}
