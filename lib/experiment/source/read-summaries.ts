// What became of the reads, for counts that were made elsewhere.
import { withoutMarkup } from '../../counting/labels.js';
import {
  type Assignment,
  type SampleSummary,
  type Status,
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
  amountOf: (status: Status) => unknown,
): Assignment {
  const amounts = STATUSES.map((status) => {
    const amount = amountOf(status) ?? 0;
    if (typeof amount === 'number' && amount >= 0 && amount < Infinity) return amount;
    throw invalid(place, `${status} of ${excerpt(sample)} is not a count`);
  });
  return {
    sample,
    total: amounts.reduce((sum, amount) => sum + amount, 0),
    assigned: amounts[0],
    statuses: Object.fromEntries(STATUSES.map((status, at) => [status, amounts[at]])) as Record<
      Status,
      number
    >,
  };
}

function fromJson(path: string, text: string): Assignment[] {
  let samples: unknown;
  try {
    // JSON has null for the fractions of a file without informative reads.
    const revive = (key: string, value: unknown): unknown =>
      key.endsWith('Fraction') ? (value ?? NaN) : value;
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
    ([name], row) => !STATUSES.includes(name as Status) || rowOf(name) !== row,
  );
  if (foreign >= 0)
    throw invalid(
      table.place(foreign),
      `${excerpt(table.rows[foreign][0])} is repeated, or is no status`,
    );
  // The last row, so a file that has it is whole.
  for (const status of ['Assigned', 'Unassigned_Ambiguity']) {
    if (rowOf(status) < 0) throw invalid(path, `it has no row ${status}`);
  }
  return table.header
    .slice(1)
    .map((sample, at) =>
      assignmentOf(path, sample, (status) =>
        rowOf(status) < 0 ? 0 : (table.numberAt(rowOf(status), at + 1) ?? NaN),
      ),
    );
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

/** A sample's counts add up to its assigned reads, unless the two files do not belong together. */
export function disagreements(summary: readonly Assignment[], matrix: CountMatrix): Warning[] {
  const totals = summary.map((_, sample) => sum(matrix.column(sample)));
  const at = summary.findIndex(
    ({ assigned }, sample) => Math.abs(assigned - totals[sample]) > 0.01 * totals[sample],
  );
  if (at < 0) return [];
  const message =
    `The summary has ${summary[at].assigned} assigned in sample '${summary[at].sample}', whose counts add up to ${Math.round(totals[at])}. ` +
    'Unless it was counted with -O, or genes were removed since, it is the summary of another counting.';
  return [{ code: 'SUMMARY_DISAGREES', level: 'warning', message }];
}
