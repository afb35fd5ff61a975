import { Call, type ContrastData } from './data.js';

/** From the least p-value to the greatest, and then by the size of the change. */
export function bySignificance({
  pvalue,
  log2FoldChange,
}: ContrastData): (a: number, b: number) => number {
  const size = (row: number): number => Math.abs(log2FoldChange?.[row] ?? 0);
  return (a, b) => (pvalue[a] ?? 2) - (pvalue[b] ?? 2) || size(b) - size(a);
}

/** The leading significant genes of each direction, in turn, so that one side does not take every place. */
export function leadingRows(contrast: ContrastData, count: number): number[] {
  const { calls } = contrast;
  const seen = Object.values(Call).map(() => 0);
  return [...calls.keys()]
    .filter((row) => calls[row] !== Call.None)
    .sort(bySignificance(contrast))
    .map((row) => ({ row, turn: seen[calls[row]]++ }))
    .sort((a, b) => a.turn - b.turn)
    .slice(0, count)
    .map(({ row }) => row);
}
