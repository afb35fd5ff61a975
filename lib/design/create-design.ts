import { invalidOption } from '../errors.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { rankProblem } from './confounding.js';
import type { ColumnPart, Covariate, Design, Factor, SampleTable, Term } from './design.js';
import { type Formula, parseFormula, refuseFormula } from './formula.js';
import { codeTerms, combinations, fillModelMatrix, type TermCoding } from './model-matrix.js';
import { DESIGN_OPTIONS, type DesignOptions } from './options.js';
import { findSubjects } from './repeated-measures.js';
import { printSyntax } from './syntax.js';
import { Variables } from './variables.js';

/** Beyond this excess of coefficients over samples, the matrix is not built to look for a cause. */
const MOST_SURPLUS_COLUMNS = 2000;

function checkArguments(formula: unknown, table: Partial<SampleTable> | undefined): void {
  if (typeof formula !== 'string') {
    throw invalidOption("A design's formula must be text, such as '~ batch + condition'.");
  }
  if (!Array.isArray(table?.sampleNames) || !table.samples) {
    throw invalidOption(
      "A design needs a matrix, or samples such as {sampleNames: ['a', 'b'], samples: {group: ['x', 'y']}}.",
    );
  }
  if (table.sampleNames.length === 0) throw invalidOption('A design needs at least one sample.');
}

function widthOf(coding: TermCoding): number {
  return coding.reduce((product, parts) => product * parts.length, 1);
}

function layOutColumns(
  formula: Formula,
  codings: readonly TermCoding[],
): Pick<Design, 'coefficients' | 'columnParts' | 'terms'> {
  const coefficients = formula.hasIntercept ? ['(Intercept)'] : [];
  const columnParts: ColumnPart[][] = formula.hasIntercept ? [[]] : [];
  const terms = codings.map((coding, position): Term => {
    const labels = formula.terms[position].map((at) => printSyntax(formula.variables[at]));
    const columns = combinations(coding).map((parts) => {
      coefficients.push(parts.map(({ level = '' }, at) => labels[at] + level).join(':'));
      return columnParts.push(parts) - 1;
    });
    return { label: labels.join(':'), variables: coding.map(([part]) => part.variable), columns };
  });
  return { coefficients, columnParts, terms };
}

/** A variable that `known` has by name is taken from there. */
export function applyFormula(
  formula: string,
  samples: SampleTable,
  options: DesignOptions,
  known: Design['variables'],
): Design {
  checkArguments(formula, samples);
  checkDeclaredOptions(options, DESIGN_OPTIONS);
  const refuse = refuseFormula(formula);
  const parsed = parseFormula(formula);
  const source = new Variables(samples, options, refuse);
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
    parsed.hasIntercept,
  );
  const sampleNames = [...samples.sampleNames];
  const width = codings.reduce((sum, coding) => sum + widthOf(coding), Number(parsed.hasIntercept));
  if (width > sampleNames.length + MOST_SURPLUS_COLUMNS) {
    refuse(`It has ${width} coefficients for ${sampleNames.length} samples. Remove interactions.`);
  }
  const columns = layOutColumns(parsed, codings);
  const variables = [...used.values()];
  const design: Design = {
    formula,
    sampleNames,
    ...columns,
    modelMatrix: fillModelMatrix(columns.columnParts, variables, sampleNames.length),
    hasIntercept: parsed.hasIntercept,
    variables,
    unusedSubjects: findSubjects(samples, source.accountedFor),
    warnings: source.warnings,
  };
  const problem = rankProblem(design);
  if (!problem) return design;
  const asFactors = source.warnings.filter(({ code }) => code === 'LABELS_AS_FACTOR');
  return refuse([problem, ...asFactors.map(({ message }) => message)].join(' '));
}

/**
 * Applies an R formula such as `~ batch + condition` to samples, and gives the matrix of R's
 * model.matrix. Columns of text are factors and columns of numbers are covariates.
 */
export function createDesign(
  formula: string,
  samples: SampleTable,
  options: DesignOptions = {},
): Design {
  return applyFormula(formula, samples, options, []);
}
