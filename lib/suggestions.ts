// What the user may have meant by a name that matches nothing.
import { quoted } from './wording.js';

/** Insertions, deletions, substitutions and swaps of neighbours. */
export function editDistance(from: string, to: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: to.length + 1 }, (_, at) => at);
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      const swapped = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      row[j] = Math.min(
        last[j] + 1,
        row[j - 1] + 1,
        last[j - 1] + Number(from[i - 1] !== to[j - 1]),
        swapped ? beforeLast[j - 2] + 1 : Infinity,
      );
    }
    [beforeLast, last] = [last, row];
  }
  return last[to.length];
}

/** The candidate that `name` may have been meant for, unless several are as likely. */
export function closest(name: string, candidates: readonly string[]): string | undefined {
  const wanted = name.toLowerCase();
  const distances = candidates.map((candidate) => {
    const other = candidate.toLowerCase();
    const lengths = [wanted.length, other.length];
    const isPart = Math.min(...lengths) > 2 && (wanted.includes(other) || other.includes(wanted));
    const surplus = Math.abs(wanted.length - other.length);
    if (isPart) return surplus;
    const most = Math.max(...lengths) / 3;
    const distance = surplus > most ? Infinity : editDistance(wanted, other);
    return distance <= most ? distance : Infinity;
  });
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  const best = candidates.filter((_, at) => distances[at] === least);
  return least < Infinity && best.length === 1 ? best[0] : undefined;
}

/** `Did you mean 'x'? The levels are 'x' and 'y'.` */
export function choices(name: string, plural: string, candidates: readonly string[]): string {
  if (candidates.length === 0) return `There are no ${plural}.`;
  const likely = closest(name, candidates);
  const question = likely === undefined ? '' : `Did you mean '${likely}'? `;
  return `${question}The ${plural} are ${quoted(candidates, 20)}.`;
}
