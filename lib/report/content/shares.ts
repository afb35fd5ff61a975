// How each sample's reads divide by their fate, and its counts by biotype.
import {
  ALL_STATUSES,
  type KnownSummary,
  type LabelStatus,
  type Status,
} from '../../counting/result.js';
import { sum } from '../../math/moments.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import { storedValues } from '../../matrix/storage.js';
import type { Share } from '../shared/data.js';

const MOST_SHARES = 6;

const STATUS_NAMES: Record<Status | LabelStatus, string> = {
  Assigned: 'Assigned',
  Unassigned_Unmapped: 'Unmapped',
  Unassigned_Read_Type: 'Wrong read type',
  Unassigned_Singleton: 'Mate unmapped',
  Unassigned_MappingQuality: 'Low mapping quality',
  Unassigned_Chimera: 'Chimeric',
  Unassigned_FragmentLength: 'Fragment length',
  Unassigned_Duplicate: 'Duplicate',
  Unassigned_MultiMapping: 'Multi-mapping',
  Unassigned_Secondary: 'Secondary',
  Unassigned_NonSplit: 'Not split',
  Unassigned_Split: 'Split',
  Unassigned_NoFeatures: 'In no gene',
  Unassigned_Overlapping_Length: 'Overlap too short',
  Unassigned_Ambiguity: 'In several genes',
  Unassigned_NoBarcode: 'No barcode',
  Unassigned_NoUMI: 'No UMI',
  Unassigned_UnlistedBarcode: 'Unlisted barcode',
};

/** The largest, and the rest as one. Each sample counts alike, so one bad sample's share shows. */
function leading(shares: readonly Share[], most: number): Share[] {
  const totals = shares[0].amounts.map(
    (_, at) => sum(shares.map(({ amounts }) => amounts[at])) || 1,
  );
  const weight = ({ amounts }: Share): number =>
    sum(amounts.map((amount, at) => amount / totals[at]));
  const sorted = shares.filter((share) => weight(share) > 0).sort((a, b) => weight(b) - weight(a));
  if (sorted.length <= most) return sorted;
  const amounts = totals.map((_, at) => sum(sorted.slice(most).map((share) => share.amounts[at])));
  return [...sorted.slice(0, most), { name: 'Other', amounts }];
}

export function assignmentShares(summary: readonly KnownSummary[]): Share[] {
  const [assigned, ...lost] = ALL_STATUSES.map((status) => ({
    name: STATUS_NAMES[status],
    amounts: summary.map(({ statuses }) => statuses[status] ?? 0),
  }));
  return [assigned, ...leading(lost, MOST_SHARES - 1)];
}

export function biotypeShares(counts: CountMatrix): Share[] | undefined {
  const { genes, geneIds, sampleNames } = counts;
  const column = ['gene_biotype', 'gene_type'].find(
    (name) => name in genes && genes[name].some(Boolean),
  );
  if (!column) return undefined;
  const values = storedValues(counts);
  const names = genes[column].map((cell) => String(cell ?? '').replaceAll('_', ' ') || 'unknown');
  const amounts = new Map(Array.from(new Set(names), (name) => [name, sampleNames.map(() => 0)]));
  names.forEach((name, gene) => {
    const totals = amounts.get(name) ?? [];
    for (let at = 0; at < totals.length; at++) totals[at] += values[at * geneIds.length + gene];
  });
  return leading(
    Array.from(amounts, ([name, totals]) => ({ name, amounts: totals })),
    MOST_SHARES,
  );
}
