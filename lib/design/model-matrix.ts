// Codes terms as columns, by the rules of Chambers and Hastie (1992), with treatment contrasts.
import { columnOf, type DenseMatrix, denseMatrix, selectColumns } from '../math/dense-matrix.js';
import { basisOf } from './curves.js';
import type { ColumnPart, Covariate, Design, Factor } from './design.js';
import type { Formula } from './formula.js';
import { printSyntax } from './syntax.js';

type Variable = Factor | Covariate;

/** For each variable of a term, the parts that its columns choose from. */
export type TermCoding = readonly (readonly ColumnPart[])[];

function partsOfCovariate({ name: variable, curve }: Covariate): ColumnPart[] {
  if (!curve) return [{ variable }];
  return Array.from({ length: curve.size }, (_, curveColumn) => ({ variable, curveColumn }));
}

export function widthOf(coding: TermCoding): number {
  return coding.reduce((product, parts) => product * parts.length, 1);
}

/**
 * A factor drops its reference level if the rest of the term is spanned by an earlier term or by
 * the intercept. Without an intercept, the first factor keeps all its levels in its place.
 */
export function codeTerms(
  terms: readonly (readonly Variable[])[],
  hasIntercept: boolean,
): TermCoding[] {
  let needsIntercept = !hasIntercept;
  return terms.map((term, position) =>
    term.map((variable) => {
      if (variable.kind === 'covariate') return partsOfCovariate(variable);
      const rest = term.filter((other) => other !== variable);
      const isSpanned =
        rest.length === 0 ||
        terms.slice(0, position).some((earlier) => rest.every((other) => earlier.includes(other)));
      const levels = variable.levels.slice(isSpanned && !needsIntercept ? 1 : 0);
      needsIntercept = false;
      return levels.map((level) => ({ variable: variable.name, level }));
    }),
  );
}

/** Every way to take one item from each list. The first list varies fastest. */
export function combinations<Item>(lists: readonly (readonly Item[])[]): Item[][] {
  return lists.reduce<Item[][]>(
    (heads, list) => list.flatMap((item) => heads.map((head) => [...head, item])),
    [[]],
  );
}

/** The rows that the samples would have, if `setting` gave them all one value of a covariate. */
export function fillModelMatrix(
  columnParts: readonly (readonly ColumnPart[])[],
  variables: readonly Variable[],
  samples: number,
  setting?: { readonly variable: string; readonly value: number },
): DenseMatrix {
  const readerOf = (variable: Variable): ((part: ColumnPart, sample: number) => number) => {
    if (variable.kind === 'factor') {
      return ({ level }, sample) => +(variable.levels[variable.levelOfSample[sample]] === level);
    }
    const { name, values, curve } = variable;
    const columnsAt = curve ? basisOf(curve, values) : (x: number) => [x];
    const fixed = setting?.variable === name ? columnsAt(setting.value) : undefined;
    const rows = values.map((value) => fixed ?? columnsAt(value));
    return ({ curveColumn = 0 }, sample) => rows[sample][curveColumn];
  };
  const readers = Object.fromEntries(variables.map((each) => [each.name, readerOf(each)]));
  const valueOf = (part: ColumnPart, sample: number): number =>
    readers[part.variable](part, sample);
  // Adding 0 turns -0 into 0.
  return denseMatrix(samples, columnParts.length, (sample, column) =>
    columnParts[column].reduce((product, part) => product * valueOf(part, sample) + 0, 1),
  );
}

type Columns = 'coefficients' | 'columnParts' | 'emptyColumns' | 'terms' | 'modelMatrix';

/** An interaction's columns of zeros are left out, as they are by hand in DESeq2's vignette. */
export function layOutColumns(
  formula: Formula,
  codings: readonly TermCoding[],
  variables: readonly Variable[],
  samples: number,
): Pick<Design, Columns> & { emptyNames: string[] } {
  const labels = formula.terms.map((term) => term.map((at) => printSyntax(formula.variables[at])));
  const ofTerms = codings.flatMap((coding, term) =>
    combinations(coding).map((parts) => {
      const endings = parts.map(({ level = '', curveColumn }, at) =>
        curveColumn === undefined || coding[at].length === 1 ? level : curveColumn + 1,
      );
      const name = endings.map((ending, at) => `${labels[term][at]}${ending}`).join(':');
      return { name, parts, term };
    }),
  );
  const all = [
    ...(formula.hasIntercept ? [{ name: '(Intercept)', parts: [], term: -1 }] : []),
    ...ofTerms,
  ];
  const whole = fillModelMatrix(
    all.map(({ parts }) => parts),
    variables,
    samples,
  );
  const isKept = all.map(({ parts }, at) => parts.length < 2 || columnOf(whole, at).some(Boolean));
  const [kept, empty] = [true, false].map((wanted) => all.filter((_, at) => isKept[at] === wanted));
  return {
    coefficients: kept.map(({ name }) => name),
    columnParts: kept.map(({ parts }) => parts),
    emptyColumns: empty.map(({ parts }) => parts),
    emptyNames: empty.map(({ name }) => name),
    terms: codings.map((coding, term) => ({
      label: labels[term].join(':'),
      variables: coding.map(([part]) => part.variable),
      columns: [...kept.keys()].filter((at) => kept[at].term === term),
    })),
    modelMatrix: selectColumns(
      whole,
      [...all.keys()].filter((at) => isKept[at]),
    ),
  };
}
