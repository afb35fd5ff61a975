// What the plot of a gene needs to draw its curve, in a design that has one.
import type { Covariate, Design, Factor } from '../../design/design.js';
import { factorsIn } from '../../design/level-means.js';
import { fillModelMatrix } from '../../design/model-matrix.js';
import { membersOf, shownName } from '../../explore/groupings.js';
import { columnsOf } from '../../math/dense-matrix.js';
import { mean } from '../../math/moments.js';
import { valuesAt } from '../../math/subsets.js';
import { contrastOfSamples } from '../../model/contrasts.js';
import { createLayout } from '../../model/layout.js';
import type { CurveData, SampleVariable } from '../shared/data.js';
import { significant } from './rounding.js';

const POINTS = 40;
const MOST_LINES = 8;

/** The factor whose levels each get a line: one that the curve interacts with, or else the last. */
function groupingOf(design: Design, { name }: Covariate): Factor | undefined {
  const factors = factorsIn(design).filter(({ levels }) => levels.length <= MOST_LINES);
  const interacts = (factor: Factor): boolean =>
    design.terms.some(({ variables }) =>
      [name, factor.name].every((each) => variables.includes(each)),
    );
  return factors.findLast(interacts) ?? factors.at(-1);
}

/** The first of `variables` that is a curve. Each line is averaged over the samples of its group. */
export function curveData(
  design: Design,
  variables: readonly SampleVariable[],
): CurveData | undefined {
  const curve = variables
    .map(({ name }) => design.variables.find((each) => shownName(each) === name))
    .find((each): each is Covariate => each?.kind === 'covariate' && each.curve !== undefined);
  if (!curve) return undefined;
  const { name: variable, values } = curve;
  const layout = createLayout(design.modelMatrix);
  const factor = groupingOf(design, curve);
  const grouping = variables.findIndex(({ name }) => name === factor?.name);
  const groups = factor
    ? variables[grouping].levels.map((_, level) => membersOf(variables[grouping], level))
    : [[...values.keys()]];
  const lines = groups.map((members) => {
    const own = valuesAt(values, members);
    const [least, most] = [Math.min(...own), Math.max(...own)];
    const x = Array.from({ length: POINTS }, (_, at) =>
      Math.min(most, least + ((most - least) * at) / (POINTS - 1)),
    );
    const shares = x.map((value) => {
      const rows = fillModelMatrix(design.columnParts, design.variables, values.length, {
        variable,
        value,
      });
      const average = columnsOf(rows).map((column) => mean(valuesAt(column, members)));
      return significant(contrastOfSamples(layout, average));
    });
    return { x, shares };
  });
  const indexOfCurve = variables.findIndex(({ name }) => name === shownName(curve));
  return { variable: indexOfCurve, x: values, ...(factor && { grouping }), lines };
}
