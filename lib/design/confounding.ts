// Explains why a model matrix is not of full rank.
import { conditionColumns } from '../math/conditioning.js';
import { columnOf } from '../math/dense-matrix.js';
import { QrDecomposition } from '../math/qr.js';
import { listed, quoted } from '../wording.js';
import type { Design, Factor, Term } from './design.js';
import { namesSubjects } from './headings.js';
import { columnName } from './level-means.js';
import { combinations } from './model-matrix.js';
import { betweenSubjectsRemedy } from './repeated-measures.js';

/** A smaller share of a column is rounding error. */
const NEGLIGIBLE = 1e-6;

function factorsOf(design: Design, term: Term): Factor[] {
  return design.variables.filter(
    (variable): variable is Factor =>
      variable.kind === 'factor' && term.variables.includes(variable.name),
  );
}

function emptyCells(factors: readonly Factor[]): string[] {
  const filled = new Set(
    factors[0].levelOfSample.map((_, sample) =>
      factors.map((each) => each.levelOfSample[sample]).join(),
    ),
  );
  return combinations(factors.map(({ levels }) => levels.map((_, at) => at)))
    .filter((cell) => !filled.has(cell.join()))
    .map((cell) =>
      factors.map(({ name, levels }, at) => `${name} '${levels[cell[at]]}'`).join(' with '),
    );
}

function isNestedIn(inner: Factor, outer: Factor): boolean {
  const pairs = inner.levelOfSample.map(
    (level, sample) => `${level} ${outer.levelOfSample[sample]}`,
  );
  return new Set(pairs).size === inner.levels.length;
}

/** Two of these main effects, of which each level of the first occurs with one level of the second. */
function nesting(design: Design, terms: readonly Term[]): [Factor, Factor] | undefined {
  const factors = terms.flatMap((term) =>
    term.variables.length === 1 ? factorsOf(design, term) : [],
  );
  for (const inner of factors) {
    const outer = factors.find((other) => other !== inner && isNestedIn(inner, other));
    if (outer) return [inner, outer];
  }
  return undefined;
}

/** Without the subjects in the model, their repeated rows would pass for replicates. */
function remedyFor(inner: Factor | undefined, outer: Factor | undefined): string {
  const isRepeated = inner && inner.levels.length < inner.levelOfSample.length;
  if (!isRepeated || !outer || !namesSubjects(columnName(inner)))
    return 'Remove one of these terms.';
  return (
    `To test what varies within a subject, keep '${inner.name}' and remove '${outer.name}', which it ` +
    `accounts for. To compare such changes between groups, number the subjects from 1 within each ` +
    `group, in a column n, and fit ~ ${outer.name} + ${outer.name}:factor(n) + ${outer.name}:TREATMENT. ${betweenSubjectsRemedy(columnName(inner))}`
  );
}

/** The other terms whose columns add up to this column. */
function partnersOf(design: Design, qr: QrDecomposition, column: number): Term[] {
  const { modelMatrix, terms } = design;
  const size = (at: number): number => Math.hypot(...columnOf(modelMatrix, at));
  const weights = qr.solve(columnOf(modelMatrix, column));
  const contributes = (at: number): boolean =>
    Math.abs(weights[at]) * size(at) > NEGLIGIBLE * size(column);
  return terms.filter(({ columns }) => !columns.includes(column) && columns.some(contributes));
}

function explain(design: Design, qr: QrDecomposition, term: Term, dependent: number[]): string {
  const factors = factorsOf(design, term);
  const empty = factors.length > 1 ? emptyCells(factors) : [];
  if (empty.length > 0) {
    return (
      `The interaction '${term.label}' has combinations that no sample has: ${listed(empty, 4)}. ` +
      'If it stands for subjects within groups, number them from 1 in each group. ' +
      'Otherwise join its factors in one column of the sample sheet and compare those groups.'
    );
  }
  const found = new Set(dependent.slice(0, 50).flatMap((column) => partnersOf(design, qr, column)));
  const partners = design.terms.filter((other) => found.has(other));
  if (term.variables.length > 1 && partners.length === 0) {
    return (
      `The columns of '${term.label}' are confounded with each other or with the intercept. ` +
      'Add the main effects (a * b), remove the intercept (~ 0 + a:b), or remove the term.'
    );
  }
  if (partners.length === 0) {
    return `'${term.label}' is the same in every sample, and is confounded with the intercept. Remove it.`;
  }
  const [inner, outer] = nesting(design, [...partners, term]) ?? [];
  const cause =
    inner && outer
      ? `each level of '${inner.name}' occurs with only one level of '${outer.name}'`
      : `the column '${design.coefficients[dependent[0]]}' follows from the other columns`;
  return (
    `'${term.label}' is confounded with ${quoted(partners.map(({ label }) => label))}: ${cause}, ` +
    `so their effects cannot be told apart. ${remedyFor(inner, outer)}`
  );
}

/** What is wrong with a design that is not of full rank, in whole sentences. */
export function rankProblem(given: Design): string | undefined {
  const design = { ...given, modelMatrix: conditionColumns(given.modelMatrix).matrix };
  const { rows, columns } = design.modelMatrix;
  const qr = new QrDecomposition(design.modelMatrix);
  if (qr.rank === columns) return undefined;
  const independent = new Set(qr.independent);
  const problems = design.terms
    .map((term) => ({ term, dependent: term.columns.filter((at) => !independent.has(at)) }))
    .filter(({ dependent }) => dependent.length > 0)
    .slice(0, 3)
    .map(({ term, dependent }) => explain(design, qr, term, dependent));
  const excess = columns > rows ? `, with ${columns} coefficients for ${rows} samples` : '';
  return `Its model matrix is not of full rank${excess}. ${problems.join(' ')}`;
}
