// A column was taken for a sample because it holds numbers. Here the other samples must bear that out.
import { invalidInput } from '../../errors.js';
import { quoteShellWords } from '../../shell-words.js';
import { commonest } from '../../io/table/delimiter.js';
import { dot, mean, sum } from '../../math/moments.js';
import { median } from '../../math/order-statistics.js';
import { excerpt } from '../../wording.js';
import type { Block } from '../block.js';
import { sampleView } from '../storage.js';
import type { ColumnPlan } from './column-plan.js';

const FEWEST_ROWS = 5;
/** To tell that a column lacks zeros, or that only it has fractions, takes this many. */
const FEWEST_SIGNS = 10;
/** On a log scale, even different tissues agree better. A gene's length agrees at about 0.4. */
const LEAST_CORRELATION = 0.7;
const MOST_ROWS_COMPARED = 2000;

type Samples = readonly Float64Array[];

function countOf(values: Float64Array, holds: (value: number) => boolean): number {
  return values.reduce((count, value) => count + Number(holds(value)), 0);
}

function isConstant(values: Float64Array): boolean {
  return values[0] > 0 && values.every((value) => value === values[0]);
}

/** As a total, a mean or a normalized copy is to what it was worked out from. */
function isProportional(values: Float64Array, otherAt: (row: number) => number): boolean {
  const top = values.indexOf(values.reduce((a, b) => Math.max(a, b)));
  const factor = values[top] / otherAt(top);
  const fits = (value: number, row: number): boolean =>
    Math.abs(value - factor * otherAt(row)) <= 1e-3 * value + (value % 1 === 0 ? 0 : 0.06);
  return values.every(fits) && countOf(values, Boolean) >= FEWEST_SIGNS;
}

function isCopy(values: Float64Array, others: Samples): boolean {
  return others.some((other) => other !== values && isProportional(values, (row) => other[row]));
}

function goesWith(values: Float64Array, others: Samples): boolean {
  const step = Math.ceil(values.length / MOST_ROWS_COMPARED);
  const [own, theirs] = [[values], others].map((columns) => {
    const logs = Float64Array.from({ length: Math.floor(values.length / step) }, (_, at) =>
      mean(columns.map((column) => Math.log1p(column[at * step]))),
    );
    const centre = mean(logs);
    return logs.map((log) => log - centre);
  });
  return dot(own, theirs) >= LEAST_CORRELATION * Math.sqrt(dot(own, own) * dot(theirs, theirs));
}

/** The samples outside the longest run that no annotation interrupts. */
function lyingApart({ counts, empty }: ColumnPlan): Set<number> {
  const runOf = counts.map((at, sample) => at - sample - empty.filter((gap) => gap < at).length);
  const longest = commonest(runOf);
  return new Set([...counts.keys()].filter((sample) => runOf[sample] !== longest));
}

/** For each sample, what is odd about it, if anything. */
function odditiesOf(plan: ColumnPlan, samples: Samples): (string | undefined)[] {
  const few = (holds: (values: Float64Array) => boolean): Set<Float64Array> => {
    const odd = samples.filter(holds);
    return new Set(odd.length * 2 <= samples.length ? odd : []);
  };
  const isFraction = (value: number): boolean => value % 1 !== 0;
  const fractional = few(
    (values) => countOf(values.subarray(0, MOST_ROWS_COMPARED), isFraction) >= FEWEST_SIGNS,
  );
  const zeroless = few((values) => !values.includes(0));
  const apart = lyingApart(plan);
  const usual = samples
    .filter((each, at) => !zeroless.has(each) && !fractional.has(each) && !apart.has(at))
    .slice(0, 50);
  const zeros =
    zeroless.size > 0 ? median(usual.map((each) => countOf(each, (count) => count === 0))) : 0;
  return samples.map((values, at) => {
    if (isConstant(values) && !samples.every(isConstant)) return `is ${values[0]} in every row`;
    const sumAt = (row: number): number => sum(samples.map((each) => each[row])) - values[row];
    const isAtEnd = samples.length > 2 && (at === 0 || at === samples.length - 1);
    if (isAtEnd && isProportional(values, sumAt) && !isCopy(values, usual)) {
      return 'is the sum or the mean of the others';
    }
    if (fractional.has(values) && isCopy(values, usual)) return 'is a scaled copy of another';
    const sign = [
      apart.has(at) && 'stands among the annotation',
      fractional.has(values) && samples.length > 2 && 'has fractions',
      zeros >= FEWEST_SIGNS && zeroless.has(values) && 'is never 0',
    ].find(Boolean);
    return sign && usual.length > 0 && !goesWith(values, usual)
      ? `${sign}, and does not vary as the others do`
      : undefined;
  });
}

export function checkGuessedSamples(file: string, plan: ColumnPlan, block: Block): void {
  const rows = block.geneIds.length;
  if (!plan.guessed?.length || plan.counts.length < 2 || rows < FEWEST_ROWS) return;
  const samples = plan.counts.map((_, sample) => sampleView(block.values, rows, sample));
  const odd = odditiesOf(plan, samples).flatMap((oddity, sample) => {
    const at = plan.counts[sample];
    return oddity && plan.headings[at] && plan.guessed?.includes(at)
      ? { oddity, heading: plan.headings[at] }
      : [];
  });
  if (odd.length === 0) return;
  const names = quoteShellWords([odd.map(({ heading }) => heading).join(',')]);
  throw invalidInput(
    `${file}: the column ${excerpt(odd[0].heading)} may be no sample, since it ${odd[0].oddity}. ` +
      `To leave it out, give --annotation-columns ${names}. If it is one, give --count-columns ${names}.`,
  );
}
