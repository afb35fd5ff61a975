// The arithmetic of normal-equations.ts, written out for one small layout. With a handful of columns,
// following the plan's indices costs several times as much as the arithmetic. The same operations come
// in the same order, so the results are the same. The source holds nothing but numbers from the layout.
import type { SparseMatrix } from '../math/sparse-matrix.js';
import type { Layout } from './layout.js';

/** V8 does not optimize a longer function well. */
const MOST_TERMS = 600;
const MOST_KEPT = 32;

/** The arrays of a NormalEquations. */
type Factor = Readonly<Record<'lower' | 'diagonal' | 'inversePivots' | 'ridge', Float64Array>>;

export interface UnrolledEquations {
  factor(factor: Factor, weights: Float64Array, tolerance: number): number;
  regress(factor: Factor, sums: Float64Array, coefficients: Float64Array): number;
  predict(coefficients: Float64Array, predictions: Float64Array): void;
  cellVariances(factor: Factor, variances: Float64Array): void;
}

/** By their source, so that the stages of an analysis share the optimized code. */
const kept = new Map<string, UnrolledEquations>();

const range = (from: number, to: number): number[] =>
  Array.from({ length: to - from }, (_, at) => from + at);

/** Declares `${name}0`, `${name}1` and so on. */
function locals(name: string, count: number, valueOf: (at: number) => string): string {
  return range(0, count)
    .map((at) => `let ${name}${at} = ${valueOf(at)};`)
    .join('');
}

function rowTimes({ starts, columns, values }: SparseMatrix, row: number, name: string): string {
  const terms = range(starts[row], starts[row + 1]).map(
    (at) => `${values[at]} * ${name}${columns[at]}`,
  );
  return terms.join(' + ') || '0';
}

/** The places of the links from a column to later ones. */
function linksOf({ elimination: { starts } }: Layout, column: number): number[] {
  return range(starts[column] + 1, starts[column + 1]);
}

function* factorOf(layout: Layout): Generator<string> {
  const { order, starts, links, terms } = layout.elimination;
  yield `const { lower, diagonal, inversePivots, ridge } = factor; let rank = 0, pivot, inverse, multiple;`;
  yield locals('w', layout.cells, (cell) => `weights[${cell}]`);
  yield locals('a', links.length, (at) => rowTimes(terms, at, 'w'));
  yield locals('d', layout.columns, (column) => `diagonal[${column}] = a${starts[column]}`);
  for (const column of order) {
    yield `pivot = a${starts[column]} + ridge[${column}];
      inverse = pivot > tolerance * d${column} && pivot > 1e-300 ? 1 / pivot : 0;
      inversePivots[${column}] = inverse;
      if (inverse > 0) rank++;`;
    for (const at of linksOf(layout, column)) {
      yield `lower[${at}] = multiple = a${at} * inverse;`;
      for (const from of range(at, starts[column + 1])) {
        yield `a${links.indexOf(links[from], starts[links[at]])} -= multiple * a${from};`;
      }
    }
  }
  yield 'return rank;';
}

function loadFactor({ columns, elimination: { links } }: Layout): string {
  return (
    'const { lower, inversePivots } = factor; let value, total = 0;' +
    locals('l', links.length, (at) => `lower[${at}]`) +
    locals('p', columns, (column) => `inversePivots[${column}]`)
  );
}

function* regressOf(layout: Layout): Generator<string> {
  const { order, links } = layout.elimination;
  yield loadFactor(layout) + locals('s', layout.cells, (cell) => `sums[${cell}]`);
  yield locals('v', layout.columns, (column) => rowTimes(layout.transposed, column, 's'));
  for (const column of order) {
    yield `value = v${column}; total += value * (v${column} = value * p${column});`;
    for (const at of linksOf(layout, column)) yield `v${links[at]} -= l${at} * value;`;
  }
  for (const column of order.toReversed()) {
    for (const at of linksOf(layout, column)) yield `v${column} -= l${at} * v${links[at]};`;
    yield `coefficients[${column}] = v${column};`;
  }
  yield 'return total;';
}

function* predictOf({ cells, columns, rows }: Layout): Generator<string> {
  yield locals('c', columns, (column) => `coefficients[${column}]`);
  for (const cell of range(0, cells)) yield `predictions[${cell}] = ${rowTimes(rows, cell, 'c')};`;
}

function* cellVariancesOf(layout: Layout): Generator<string> {
  const { links, filledCells } = layout.elimination;
  yield loadFactor(layout) + locals('s', layout.columns, () => '0');
  for (const cell of range(0, layout.cells)) {
    for (const entry of range(filledCells.starts[cell], filledCells.starts[cell + 1])) {
      const column = filledCells.columns[entry];
      yield `value = ${filledCells.values[entry]} + s${column}; s${column} = 0; total += value * value * p${column};`;
      for (const at of linksOf(layout, column)) yield `s${links[at]} -= l${at} * value;`;
    }
    yield `variances[${cell}] = total; total = 0;`;
  }
}

/** An upper bound on the multiplications of any one of the functions. */
function termsOf({ cells, columns, elimination: { terms, links } }: Layout): number {
  return terms.values.length + Math.max(cells, columns) * links.length;
}

/** `undefined` for a layout that is too large. */
export function unrollEquations(layout: Layout): UnrolledEquations | undefined {
  if (termsOf(layout) > MOST_TERMS) return undefined;
  const bodyOf = (write: (layout: Layout) => Generator<string>): string =>
    [...write(layout)].join('');
  const source = `return {
    factor(factor, weights, tolerance) { ${bodyOf(factorOf)} },
    regress(factor, sums, coefficients) { ${bodyOf(regressOf)} },
    predict(coefficients, predictions) { ${bodyOf(predictOf)} },
    cellVariances(factor, variances) { ${bodyOf(cellVariancesOf)} },
  }`;
  if (kept.size > MOST_KEPT) kept.clear();
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- generated above, from numbers
  if (!kept.has(source)) kept.set(source, (new Function(source) as () => UnrolledEquations)());
  return kept.get(source);
}
