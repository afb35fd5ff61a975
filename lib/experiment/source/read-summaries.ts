// What became of the reads, for counts that were made elsewhere.
import { withoutMarkup } from '../../counting/labels.js';
import {
  ALL_STATUSES,
  type Assignment,
  READS_PER_MOLECULE,
  type SampleSummary,
  STATUSES,
} from '../../counting/result.js';
import { indexNames, pairNames } from '../../design/sheet/pair-names.js';
import { invalidInput, TallyseqError, type Warning } from '../../errors.js';
import { readTable } from '../../io/table/read-table.js';
import { readText } from '../../io/text-file.js';
import { sum } from '../../math/moments.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import { excerpt, named, quoted } from '../../wording.js';

const EXPECTED = 'a summary of counting';

function invalid(place: string, problem: string): TallyseqError {
  const remedy = 'Give a .summary file as it was written, or what tallyseq count --json printed.';
  return invalidInput(`${place}: ${problem}. ${remedy}`);
}

function assignmentOf(
  place: string,
  sample: string,
  amountOf: (status: (typeof ALL_STATUSES)[number]) => unknown,
): Assignment {
  const present = ALL_STATUSES.filter(
    (status, at) => at < STATUSES.length || amountOf(status) !== undefined,
  );
  const amounts = present.map((status) => {
    const amount = amountOf(status) ?? 0;
    if (typeof amount === 'number' && amount >= 0 && amount < Infinity) return amount;
    throw invalid(place, `${status} of ${excerpt(sample)} is not a count`);
  });
  return {
    sample,
    total: sum(amounts),
    assigned: amounts[0],
    statuses: Object.fromEntries(
      present.map((status, at) => [status, amounts[at]]),
    ) as Assignment['statuses'],
  };
}

function fromJson(path: string, text: string): Assignment[] {
  let samples: unknown;
  try {
    // JSON has null for the fractions of a file without informative reads, and the like.
    const revive = (key: string, value: unknown): unknown =>
      /Fraction$|^readsPerMolecule$/.test(key) ? (value ?? NaN) : value;
    ({ samples } = JSON.parse(text, revive) as { samples?: unknown });
  } catch {
    throw invalid(path, 'its JSON is cut short or damaged');
  }
  if (!Array.isArray(samples)) throw invalid(path, 'it lists no samples');
  return (samples as (Partial<SampleSummary> | null)[]).map((summary) => {
    const { sample, statuses } = summary ?? {};
    if (typeof sample !== 'string' || !statuses)
      throw invalid(path, 'its samples have no statuses');
    return { ...summary, ...assignmentOf(path, sample, (status) => statuses[status]) };
  });
}

async function fromTable(path: string, encoding?: string): Promise<Assignment[]> {
  const table = await readTable(path, { expected: EXPECTED, encoding });
  const rowOf = (status: string): number => table.rows.findIndex(([name]) => name === status);
  const foreign = table.rows.findIndex(
    ([name], row) => ![...ALL_STATUSES, READS_PER_MOLECULE].includes(name) || rowOf(name) !== row,
  );
  if (foreign >= 0)
    throw invalid(
      table.place(foreign),
      `${excerpt(table.rows[foreign][0])} is repeated, or is no status`,
    );
  // The last row of featureCounts', so a file that has it is whole.
  for (const status of ['Assigned', 'Unassigned_Ambiguity']) {
    if (rowOf(status) < 0) throw invalid(path, `it has no row ${status}`);
  }
  return table.header.slice(1).map((sample, at) => {
    const amountOf = (name: string): number | undefined =>
      rowOf(name) < 0 ? undefined : (table.numberAt(rowOf(name), at + 1) ?? NaN);
    const assignment = assignmentOf(path, sample, amountOf);
    const readsPerMolecule = amountOf(READS_PER_MOLECULE);
    if (readsPerMolecule === undefined) return assignment;
    return {
      ...assignment,
      readsPerMolecule,
      molecules: Math.round(assignment.assigned / readsPerMolecule) || 0,
    };
  });
}

async function readSummary(path: string, encoding?: string): Promise<Assignment[]> {
  const { bytes } = await readText(path, { expected: EXPECTED, encoding });
  const text = bytes.toString().trimStart();
  return text.startsWith('{') ? fromJson(path, text) : fromTable(path, encoding);
}

/** One for each of `sampleNames`, matched as the rows of a sample sheet are. */
export async function readSummaries(
  paths: readonly string[],
  sampleNames: readonly string[],
  encoding?: string,
): Promise<Assignment[]> {
  const found: Assignment[] = [];
  for (const path of paths) found.push(...(await readSummary(path, encoding)));
  const names = found.map(({ sample }) => sample);
  const { pairs } = pairNames(
    indexNames(sampleNames.map(withoutMarkup)),
    indexNames(names.map(withoutMarkup)),
  );
  const rows = new Map(pairs.map(({ sample, row }) => [sample, row]));
  return sampleNames.map((sample, at) => {
    const row = rows.get(at);
    if (row !== undefined) return { ...found[row], sample };
    const lacking = sampleNames.filter((_, other) => !rows.has(other));
    throw invalidInput(
      `The summaries (${quoted(paths, 3)}) have no single match for ${named('sample', lacking)}. ` +
        `They are of ${quoted(names)}. Give one for each sample of the counts.`,
    );
  });
}

/** A sample's counts add up to its assigned reads or its molecules, unless the two files do not belong together. */
export function disagreements(summary: readonly Assignment[], matrix: CountMatrix): Warning[] {
  const totals = summary.map((_, sample) => sum(matrix.column(sample)));
  const at = summary.findIndex(
    ({ assigned, molecules = assigned }, sample) =>
      Math.abs(molecules - totals[sample]) > 0.01 * totals[sample],
  );
  if (at < 0) return [];
  const { assigned, molecules } = summary[at];
  const message =
    `The summary has ${molecules === undefined ? `${assigned} assigned` : `${molecules} molecules`} in sample '${summary[at].sample}', whose counts add up to ${Math.round(totals[at])}. ` +
    'Unless it was counted with -O, or genes were removed since, it is the summary of another counting.';
  return [{ code: 'SUMMARY_DISAGREES', level: 'warning', message }];
}
