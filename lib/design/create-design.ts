import { invalidOption, type Warning } from '../errors.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { counted, listed } from '../wording.js';
import { blockProblem, blockTerm } from './blocks.js';
import { rankProblem } from './confounding.js';
import type { Covariate, Design, DesignMatrix, Factor, SampleTable } from './design.js';
import { parseFormula, refuseFormula } from './formula.js';
import { formulaWith, withCovariates } from './given-columns.js';
import { codeTerms, layOutColumns, widthOf } from './model-matrix.js';
import { DESIGN_OPTIONS, type DesignOptions } from './options.js';
import { findSubjects } from './repeated-measures.js';
import { printSyntax } from './syntax.js';
import { Variables } from './variables.js';

/** Beyond this excess of coefficients over samples, the matrix is not built to look for a cause. */
const MOST_SURPLUS_COLUMNS = 2000;

/** A design's fixed effects, with the names of the columns that were left out for being all zero. */
interface Draft {
  readonly design: Design;
  readonly emptyNames: readonly string[];
  /** The column that the formula makes a block. */
  readonly block?: string;
}

function checkArguments(given: unknown, table: Partial<SampleTable> | undefined): void {
  if (!Array.isArray(table?.sampleNames) || !table.samples) {
    throw invalidOption(
      "A design needs a matrix, or samples such as {sampleNames: ['a', 'b'], samples: {group: ['x', 'y']}}.",
    );
  }
  const { length } = table.sampleNames;
  if (length === 0) throw invalidOption('A design needs at least one sample.');
  if (typeof given === 'string') return;
  const columns = Object.values(Object(given) as Record<string, ArrayLike<unknown> | undefined>);
  const isColumn = (column?: ArrayLike<unknown>): boolean =>
    column?.length === length && Array.from(column).every(Number.isFinite);
  if (!Array.isArray(given) && columns.length > 0 && columns.every(isColumn)) return;
  throw invalidOption(
    "A design's formula must be text, such as '~ batch + condition'. In its place, a model " +
      `matrix is an object of named columns, each of ${length} finite numbers.`,
  );
}

function fromFormula(
  formula: string,
  sampleNames: readonly string[],
  source: Variables,
  known: Design['variables'],
): Draft {
  const parsed = parseFormula(formula);
  const { hasIntercept, block } = parsed;
  const used = new Map<number, Factor | Covariate>();
  parsed.variables.forEach((syntax, at) => {
    if (!parsed.terms.some((term) => term.includes(at))) {
      source.checkExists(syntax);
      return;
    }
    const name = syntax.type === 'name' ? syntax.name : printSyntax(syntax);
    used.set(at, known.find((each) => each.name === name) ?? source.evaluate(syntax));
  });
  const codings = codeTerms(
    parsed.terms.map((term) => term.map((at) => used.get(at) as Factor | Covariate)),
    hasIntercept,
  );
  const width = codings.reduce((sum, coding) => sum + widthOf(coding), Number(hasIntercept));
  if (width > sampleNames.length + MOST_SURPLUS_COLUMNS) {
    refuseFormula(formula)(
      `It has ${width} coefficients for ${sampleNames.length} samples. Remove interactions.`,
    );
  }
  const variables = [...used.values()];
  const { emptyNames, ...columns } = layOutColumns(parsed, codings, variables, sampleNames.length);
  const design = { formula, sampleNames, ...columns, hasIntercept, variables, warnings: [] };
  return { design, emptyNames, block };
}

function covariatesOf(columns: DesignMatrix): Covariate[] {
  return Object.entries(columns).map(([name, values]) => ({
    kind: 'covariate',
    name,
    values: Array.from(values),
  }));
}

function fromMatrix(
  columns: DesignMatrix,
  sampleNames: readonly string[],
  source: Variables,
): Draft {
  const all = covariatesOf(columns);
  const intercept = all[0].values.every((value) => value === 1) ? all.shift() : undefined;
  const base = fromFormula('~ 1', sampleNames, source, []).design;
  const none = { rows: sampleNames.length, columns: 0, data: new Float64Array(0) };
  const start = intercept
    ? { ...base, coefficients: [intercept.name] }
    : { ...base, formula: '~ 0', coefficients: [], columnParts: [], modelMatrix: none };
  const filled = all.filter(({ values }) => values.some(Boolean));
  return {
    design: withCovariates({ ...start, hasIntercept: Boolean(intercept) }, filled),
    emptyNames: all.filter((column) => !filled.includes(column)).map(({ name }) => name),
  };
}

function emptyColumnNotices(names: readonly string[]): Warning[] {
  if (names.length === 0) return [];
  const message =
    `The design is fitted without ${counted(names.length, 'column')} of zeros, for ` +
    `which there is no sample: ${listed(names)}.`;
  return [{ code: 'EMPTY_COLUMNS_DROPPED', level: 'notice', message }];
}

/** Refuses a design that cannot be fitted. `afterword` is for what may have led to that. */
export function checkEstimable(design: Design, afterword: readonly string[] = []): void {
  const problem = rankProblem(design) ?? blockProblem(design);
  if (problem) refuseFormula(design.formula)([problem, ...afterword].join(' '));
}

/** A variable that `known` has by name is taken from there. */
export function applyFormula(
  given: string | DesignMatrix,
  samples: SampleTable,
  options: DesignOptions,
  known: Design['variables'],
): Design {
  checkArguments(given, samples);
  checkDeclaredOptions(options, DESIGN_OPTIONS);
  const isFormula = typeof given === 'string';
  const refuse = refuseFormula(isFormula ? given : formulaWith('~ 0', covariatesOf(given)));
  const source = new Variables(samples, options, refuse);
  const sampleNames = [...samples.sampleNames];
  const draft = isFormula
    ? fromFormula(given, sampleNames, source, known)
    : fromMatrix(given, sampleNames, source);
  const [name, other] = new Set([draft.block, options.block].filter((each) => each !== undefined));
  if (other) refuse(`It can have one block, not both '${name}' and '${other}'.`);
  const block = name ? source.block(name) : undefined;
  const { formula } = draft.design;
  const design: Design = {
    ...draft.design,
    ...(block && { block, formula: draft.block ? formula : `${formula} + ${blockTerm(block)}` }),
    unusedSubjects: findSubjects(samples, source.accountedFor, block),
    warnings: [...source.warnings, ...emptyColumnNotices(draft.emptyNames)],
  };
  const asFactors = source.warnings.filter(({ code }) => code === 'LABELS_AS_FACTOR');
  checkEstimable(
    design,
    asFactors.map(({ message }) => message),
  );
  return design;
}

/**
 * Applies an R formula such as `~ batch + condition` to samples, and gives the matrix of R's
 * model.matrix. Columns of text are factors and columns of numbers are covariates. In place of the
 * formula, it takes the columns of a model matrix.
 */
export function createDesign(
  formula: string | DesignMatrix,
  samples: SampleTable,
  options: DesignOptions = {},
): Design {
  return applyFormula(formula, samples, options, []);
}
