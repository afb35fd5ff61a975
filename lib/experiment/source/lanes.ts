// A sample's reads may lie in several files, whose counts and summaries are added up.
import { ALL_STATUSES, type Assignment } from '../../counting/result.js';
import { positionsByKey } from '../../lists-by-key.js';
import { sum } from '../../math/moments.js';

/** The first lane stands for all in whatever cannot be added, such as the strandedness. */
function sumAssignments<Summary extends Assignment>(
  sample: string,
  lanes: readonly Summary[],
): Summary {
  const total = (amountOf: (lane: Summary) => number): number => sum(lanes.map(amountOf));
  const statuses = ALL_STATUSES.filter((status) =>
    lanes.some((lane) => status in lane.statuses),
  ).map((status) => [status, total((lane) => lane.statuses[status] ?? 0)]);
  const molecules = total((lane) => lane.molecules ?? NaN);
  const readsOfMolecules = total(
    (lane) => (lane.molecules ?? 0) * (lane.readsPerMolecule ?? 0) || 0,
  );
  return {
    ...lanes[0],
    sample,
    total: total((lane) => lane.total),
    assigned: total((lane) => lane.assigned),
    statuses: Object.fromEntries(statuses) as Assignment['statuses'],
    ...(molecules >= 0 && { molecules, readsPerMolecule: readsOfMolecules / molecules }),
  };
}

/** Adds up the summaries that have the same sample, which keep the order of their first. */
export function sumBySample<Summary extends Assignment>(summaries: readonly Summary[]): Summary[] {
  return Array.from(positionsByKey(summaries.map(({ sample }) => sample)), ([sample, lanes]) =>
    sumAssignments(
      sample,
      lanes.map((lane) => summaries[lane]),
    ),
  );
}
