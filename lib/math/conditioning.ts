// A covariate such as a year is almost parallel to the intercept, and one in tiny or huge units has
// a huge or tiny coefficient. Either defeats the tolerances, bounds and priors of a fit. So models
// are fitted with other columns, which span the same space whatever the origin and the unit.
import { columnOf, type DenseMatrix, identity, multiply, selectColumns } from './dense-matrix.js';
import { dot, sum } from './moments.js';
import { DEPENDENCE, lengthFrom, QrDecomposition } from './qr.js';

/** A column is replaced by its residual if the others leave less than this share of its length. */
const COLLINEAR = 0.1;
/** A smaller share of a column's given length is rounding error. */
const ROUNDING = 1e-13;
/** Covariates are moderate if conditioning shifts and scales them by less than this factor. */
const MODERATE = 100;

export interface Conditioned {
  readonly matrix: DenseMatrix;
  /** The given matrix times this is `matrix`, so it turns coefficients into the given units. */
  readonly transform: DenseMatrix;
}

/** Samples whose indicator is a sum of the model's columns, with these shares. */
interface Group {
  readonly indicator: Float64Array;
  readonly shares: Float64Array;
}

/** The group of each column and, if the columns add up to it, that of all samples. Small ones first. */
function groupsOf(indicators: DenseMatrix, decomposition: QrDecomposition): Group[] {
  const { rows, columns } = indicators;
  const shares = decomposition.solve(new Float64Array(rows).fill(1)).map((x) => Math.round(x) || 0);
  const groups = Array.from({ length: columns }, (_, at): Group => ({
    indicator: columnOf(indicators, at),
    shares: new Float64Array(columns).fill(1, at, at + 1),
  }));
  const { data } = multiply(indicators, { rows: columns, columns: 1, data: shares });
  if (data.every((value) => value === 1)) groups.push({ indicator: data, shares });
  return groups.sort((a, b) => sum(a.indicator) - sum(b.indicator));
}

/**
 * Columns of 0 and 1 stay. Any other is centred within the smallest group that holds its values,
 * which keeps an interaction sparse, and is scaled to a standard deviation of 1, as by R's scale.
 * Equal rows stay equal, and a column that depends on the others still does.
 */
export function conditionColumns(given: DenseMatrix): Conditioned {
  const { rows, columns } = given;
  const transform = identity(columns);
  const all = Array.from({ length: columns }, (_, column) => column);
  const settled = all.filter((at) => columnOf(given, at).every((x) => x === 0 || x === 1));
  if (settled.length === columns) return { matrix: given, transform };
  const matrix = { ...given, data: given.data.slice() };
  const indicators = selectColumns(given, settled);
  const decomposition = new QrDecomposition(indicators);
  const groups = groupsOf(indicators, decomposition);
  const indicatorRank = decomposition.rank;
  for (const column of all.filter((at) => !settled.includes(at))) {
    const values = columnOf(matrix, column);
    const subtract = (shares: Float64Array): void => {
      for (const each of [matrix, transform]) {
        const { data } = multiply(selectColumns(each, settled.slice(0, shares.length)), {
          rows: shares.length,
          columns: 1,
          data: shares,
        });
        columnOf(each, column).forEach((value, at, own) => (own[at] = value - data[at]));
      }
    };
    const noise = ROUNDING * lengthFrom(values);
    const group = groups.find(({ indicator }) => values.every((x, at) => !x || indicator[at]));
    if (group) {
      const centre = dot(values, group.indicator) / sum(group.indicator);
      const spread = lengthFrom(values.map((x, at) => x - centre * group.indicator[at]));
      if (spread > noise) subtract(group.shares.map((share) => share * centre));
    }
    const rotated = decomposition.rotate(values.slice());
    const own = lengthFrom(rotated, decomposition.rank);
    if (!(own > Math.max(noise, DEPENDENCE * lengthFrom(rotated, indicatorRank)))) {
      // Once centred, its rounding error could pass for a variable of its own.
      decomposition.residuals(values).forEach((error, at) => (values[at] -= error));
      continue;
    }
    if (own < COLLINEAR * lengthFrom(values))
      subtract(decomposition.solve(values).map((share) => share || 0));
    const deviation = lengthFrom(values) / Math.sqrt(Math.max(1, rows - 1));
    for (const each of [values, columnOf(transform, column)])
      each.forEach((value, at) => (each[at] = value / deviation));
    decomposition.append(values);
    settled.push(column);
  }
  return { matrix, transform };
}

/** Conditioned columns that span what these do, less those that depend on earlier ones. */
export function independentColumns(given: DenseMatrix): DenseMatrix {
  const { matrix } = conditionColumns(given);
  return selectColumns(matrix, new QrDecomposition(matrix).independent);
}

/** For results that follow a peer's only with its own columns, as long as those serve it well. */
export function conditionUnlessModerate(given: DenseMatrix): Conditioned {
  const conditioned = conditionColumns(given);
  const unchanged = identity(given.columns);
  const isModerate = conditioned.transform.data.every(
    (value, at) => Math.abs(value) < MODERATE && (!unchanged.data[at] || value > 1 / MODERATE),
  );
  return isModerate ? { matrix: given, transform: unchanged } : conditioned;
}

/** The weights of the conditioned coefficients that equal these weights of the given ones. */
export function conditionWeights(
  { transform }: Pick<Conditioned, 'transform'>,
  weights: ArrayLike<number>,
): Float64Array {
  return multiply({ rows: 1, columns: weights.length, data: Float64Array.from(weights) }, transform)
    .data;
}
