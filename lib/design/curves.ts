// ns() and poly() in a formula.
import { type CurveBasis, naturalSplineBasis, orthogonalPolynomials } from '../math/curve-bases.js';
import { quantile } from '../math/order-statistics.js';
import { counted } from '../wording.js';
import type { Curve } from './design.js';
import { type Call, printSyntax, type Refuse, type Syntax } from './syntax.js';

/** Beyond this, a curve follows noise and its columns lose their precision. */
const MOST_COLUMNS = 20;
/** Observed in R: a knot on an end of the range moves this share of the way to the next knot. */
const SHOVE = 1 / 8;
const USAGE =
  'Write a curve as ns(x, df = 3), ns(x, knots = c(6, 12)), poly(x, 2) or poly(x, 2, raw = TRUE).';

function functionOf({ callee }: Call): string {
  return callee.replace(/^\w+::/, '');
}

export function isCurve(call: Call): boolean {
  return ['ns', 'poly'].includes(functionOf(call));
}

function numbersIn(syntax: Syntax): number[] {
  if (syntax.type === 'call' && syntax.callee === 'c') {
    return [syntax.inner, ...syntax.more.map(({ value }) => value)].flatMap(numbersIn);
  }
  return [Number(printSyntax(syntax))];
}

function knotsAtQuantiles(
  values: readonly number[],
  count: number,
  [least, most]: number[],
): number[] {
  const knots = Array.from({ length: count }, (_, at) => quantile(values, (at + 1) / (count + 1)));
  const within = knots.filter((knot) => knot > least && knot < most);
  return knots.map((knot) => {
    if (knot === least) return least + SHOVE * (within[0] - least);
    return knot === most ? most - SHOVE * (most - within[within.length - 1]) : knot;
  });
}

/** Reads what follows the first argument. */
function settingsOf(
  call: Call,
  refuse: Refuse,
): { size: number; knots?: number[]; isRaw: boolean } {
  const [first, other] = functionOf(call) === 'ns' ? ['df', 'knots'] : ['degree', 'raw'];
  const given = new Map(call.more.map(({ name = first, value }) => [name, value]));
  const [sizeSyntax, knotSyntax, rawSyntax] = [first, 'knots', 'raw'].map((name) =>
    given.get(name),
  );
  const knots = knotSyntax && numbersIn(knotSyntax).sort((a, b) => a - b);
  const sizes = sizeSyntax ? numbersIn(sizeSyntax) : [knots && knots.length + 1];
  const [size = NaN] = sizes;
  const raw = rawSyntax ? printSyntax(rawSyntax).replaceAll('`', '') : 'FALSE';
  const isUnderstood =
    given.size === call.more.length &&
    [...given.keys()].every((name) => name === first || name === other) &&
    !(sizeSyntax && knots) &&
    sizes.length === 1 &&
    Number.isInteger(size) &&
    size >= 1 &&
    /^(T|TRUE|F|FALSE)$/.test(raw);
  if (!isUnderstood) refuse(`${printSyntax(call)} is not understood. ${USAGE}`);
  if (size > MOST_COLUMNS) refuse(`A curve can have up to ${MOST_COLUMNS} degrees of freedom.`);
  return { size, knots, isRaw: raw.startsWith('T') };
}

export function createCurve(call: Call, values: readonly number[], refuse: Refuse): Curve {
  const { size, knots, isRaw } = settingsOf(call, refuse);
  const [name, of] = [call, call.inner].map(printSyntax);
  const distinct = [...new Set(values)].sort((a, b) => a - b);
  if (distinct.length <= size) {
    refuse(
      `${name} needs ${size + 1} different values of ${of}, and the samples have ` +
        `${counted(distinct.length, 'value')}. Ask for fewer degrees of freedom, or compare the values ` +
        `as groups with factor(${of}).`,
    );
  }
  if (functionOf(call) === 'poly') return { of, kind: isRaw ? 'powers' : 'polynomial', size };
  const ends = [distinct[0], distinct[distinct.length - 1]];
  const inner = knots ?? knotsAtQuantiles(values, size - 1, ends);
  if (!inner.every((knot) => knot > ends[0] && knot < ends[1])) {
    refuse(
      `The knots of ${name} must lie between ${ends.join(' and ')}, the least and the greatest ${of}` +
        `${knots ? '' : ', but most samples have one of those two values'}. Choose others with knots = c(...).`,
    );
  }
  return { of, kind: 'spline', size, knots: inner };
}

/** `values` are those of the samples. */
export function basisOf({ kind, size, knots = [] }: Curve, values: readonly number[]): CurveBasis {
  if (kind === 'polynomial') return orthogonalPolynomials(values, size);
  if (kind === 'powers') return (x) => Array.from({ length: size }, (_, at) => x ** (at + 1));
  return naturalSplineBasis([Math.min(...values), Math.max(...values)], knots);
}
