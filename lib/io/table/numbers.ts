// Numbers as people write them. Only `1,234` and `1.234` can mean two things.
import { invalidInput, TallyseqError } from '../../errors.js';
import { excerpt } from '../../wording.js';

export type DecimalMark = 'point' | 'comma';

/** What a cell is worth if the file's decimal mark is a point, and if it is a comma. */
export type Readings = Readonly<Record<DecimalMark, number | undefined>>;

const MISSING = /^(|na|n\/a|#n\/a|nan|null|<na>)$/i;
const INFINITE = /^[+-]?inf(inity)?$/i;
const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** Groups of three, or of two and then three as in India. */
const GROUPED = /^[+-]?[1-9]\d{0,2}(?:([,'’\s])(?:\d{3}\1|\d{2}\1)*\d{3})(\.\d*)?$/;
export const AMBIGUOUS_NUMBER = /^[+\-−]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Whether a cell says that there is no value: empty, `NA`, `NaN`, `N/A`, `#N/A` or `null`. */
export function isMissing(text: string): boolean {
  return text.length <= 4 && MISSING.test(text);
}

function withPoint(text: string): number | undefined {
  if (PLAIN.test(text)) return Number(text);
  if (GROUPED.test(text)) return Number(text.replace(/[,'’\s]/g, ''));
  if (INFINITE.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return undefined;
}

export function readingsOf(cell: string): Readings {
  const text = cell
    .replace('−', '-')
    .replace(/[，-９]/g, (fullWidth) => fullWidth.normalize('NFKC'));
  const point = withPoint(text);
  if (!/[.,]/.test(text)) return { point, comma: point };
  return { point, comma: withPoint(text.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'))) };
}

export function looksNumeric(text: string): boolean {
  const { point, comma } = readingsOf(text);
  return (point ?? comma) !== undefined;
}

/** The decimal mark that a cell proves, as `0,5` and `1,234,567` do. */
export function markShownBy({ point, comma }: Readings): DecimalMark | undefined {
  if ((point === undefined) === (comma === undefined)) return undefined;
  return point === undefined ? 'comma' : 'point';
}

/** A number that is not ambiguous, NaN for a missing value, and `undefined` for other text. */
export function parseUnambiguous(text: string): number | undefined {
  if (PLAIN.test(text)) return Number(text);
  if (isMissing(text)) return NaN;
  const { point, comma } = readingsOf(text);
  return point ?? comma;
}

export function ambiguousNumber(place: string, text: string, remedy: string): TallyseqError {
  return invalidInput(
    `${place}: ${excerpt(text)} may be ${text.replace(/[.,]/, '')} or ` +
      `${text.replace(',', '.')}0, and the file does not show which. ${remedy}`,
  );
}
