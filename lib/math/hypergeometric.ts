/** `drawn` items are taken at random from `total`, of which `marked` are marked. */
export interface Draw {
  readonly drawn: number;
  readonly marked: number;
  readonly total: number;
}

/** The chance of each number of marked items, from none to all that are drawn. */
function chancesOf({ drawn, marked, total }: Draw): Float64Array {
  const ratioToNext = (count: number): number =>
    ((marked - count) * (drawn - count)) / ((count + 1) * (total - marked - drawn + count + 1));
  const chances = new Float64Array(Math.min(drawn, marked) + 1);
  // The terms shrink on both sides of the mode, so none can overflow.
  const mode = Math.floor(((drawn + 1) * (marked + 1)) / (total + 2));
  let sum = (chances[mode] = 1);
  for (let count = mode + 1; count < chances.length; count++) {
    sum += chances[count] = chances[count - 1] * ratioToNext(count - 1);
  }
  for (let count = mode - 1; count >= Math.max(0, drawn - total + marked); count--) {
    sum += chances[count] = chances[count + 1] / ratioToNext(count);
  }
  return chances.map((chance) => chance / sum);
}

/** The exact chance that independent draws give at least `least` marked items between them. */
export function hypergeometricAtLeast(least: number, draws: readonly Draw[]): number {
  if (least === 0) return 1;
  // The chance of each sum that has not reached `least` yet.
  let below = Float64Array.of(1);
  let reached = 0;
  for (const draw of draws) {
    const chances = chancesOf(draw);
    const next = new Float64Array(Math.min(least, below.length + chances.length - 1));
    for (let sum = 0; sum < below.length; sum++) {
      if (below[sum] === 0) continue;
      for (let count = 0; count < chances.length; count++) {
        if (sum + count < least) next[sum + count] += below[sum] * chances[count];
        else reached += below[sum] * chances[count];
      }
    }
    below = next;
  }
  return Math.min(1, reached);
}
