// Expands a formula into terms, by the rules of Wilkinson and Rogers (1973) and R's ?formula.
import { invalidOption } from '../errors.js';
import { parseSyntax, printSyntax, type Refuse, type Syntax } from './syntax.js';

/** Ascending indices of variables. */
type TermVariables = readonly number[];

export interface Formula {
  /** Names and calls, in order of appearance. Some may be in no term, having been subtracted. */
  readonly variables: readonly Syntax[];
  /** Main effects first, then interactions of two variables, and so on. */
  readonly terms: readonly TermVariables[];
  readonly hasIntercept: boolean;
  /** The `donor` of `(1 | donor)`. */
  readonly block?: string;
}

const MOST_TERMS = 1000;

const UNSUPPORTED: readonly (readonly [RegExp, string])[] = [
  [
    /^\s*(\/|[A-Z]:\\)/,
    "It looks like a path. Put it in quotes, or the shell replaces the ~: '~ condition'.",
  ],
  [/~/, 'It must start with ~ and have only one. The counts are the response: ~ condition.'],
  [/^\s*$/, 'It has no terms. Name a column of the sample sheet: ~ condition.'],
  [/\b(bs|s)\s*\(/, 'For a spline, write ns(x, df = 3). Other kinds are not supported.'],
  [/\brelevel\s*\(/, 'In place of relevel(), use --reference (referenceLevels).'],
  [/(^|[\s(+*:-])\.($|[\s)+*:^-])/, 'A dot for all columns is not supported. Name the columns.'],
];

function union(terms: readonly TermVariables[]): TermVariables {
  return [...new Set(terms.flat())].sort((a, b) => a - b);
}

function distinct(terms: readonly TermVariables[]): TermVariables[] {
  return [...new Map(terms.map((term) => [term.join(), term])).values()];
}

class Expansion {
  readonly variables = new Map<string, Syntax>();
  hasIntercept = true;
  block: string | undefined;

  constructor(private readonly refuse: Refuse) {}

  /** `adding` is false to the right of a minus, where 0 and 1 swap their meanings. */
  termsOf(syntax: Syntax, adding: boolean): TermVariables[] {
    switch (syntax.type) {
      case 'number':
        if (syntax.value !== 0 && syntax.value !== 1) {
          this.refuse(`The only numbers that can be terms are 0 and 1, not ${syntax.value}.`);
        }
        this.hasIntercept = (syntax.value === 1) === adding;
        return [];
      case 'group':
        return adding && this.takesAsBlock(syntax.inner) ? [] : this.termsOf(syntax.inner, adding);
      case 'sign':
        if (syntax.operator === '+') return this.termsOf(syntax.inner, adding);
        this.termsOf(syntax.inner, !adding);
        return [];
      case 'binary':
        return distinct(this.combine(syntax, adding));
      default: {
        const label = printSyntax(syntax);
        this.variables.set(label, syntax);
        return [[[...this.variables.keys()].indexOf(label)]];
      }
    }
  }

  private takesAsBlock(syntax: Syntax): boolean {
    if (syntax.type !== 'binary' || syntax.operator !== '|' || this.block) return false;
    if (printSyntax(syntax.left) !== '1' || syntax.right.type !== 'name') return false;
    this.block = syntax.right.name;
    return true;
  }

  private combine(syntax: Syntax & { type: 'binary' }, adding: boolean): TermVariables[] {
    const { operator } = syntax;
    if (operator === '|') {
      this.refuse(
        'It can have one random effect, in the form + (1 | donor). Random slopes, and nested or ' +
          'further random effects, are not supported: add those as plain terms.',
      );
    }
    const left = this.termsOf(syntax.left, adding);
    if (operator === '^') return this.power(left, syntax.right);
    const right = this.termsOf(syntax.right, operator === '-' ? !adding : adding);
    if (operator === '+') return [...left, ...right];
    if (operator === '-') {
      return left.filter((term) => !right.some((other) => other.join() === term.join()));
    }
    if (left.length === 0 || right.length === 0) {
      this.refuse(`In ${printSyntax(syntax)}, ${operator} needs a variable on each side.`);
    }
    if (operator === ':') return this.cross(left, right);
    if (operator === '*') return [...left, ...right, ...this.cross(left, right)];
    if (operator === '/') return [...left, ...this.cross([union(left)], right)];
    return this.cross(left, [union(right)]);
  }

  private cross(left: TermVariables[], right: TermVariables[]): TermVariables[] {
    const terms = distinct(left.flatMap((one) => right.map((other) => union([one, other]))));
    if (terms.length > MOST_TERMS) this.refuse(`It has more than ${MOST_TERMS} terms.`);
    return terms;
  }

  private power(base: TermVariables[], exponent: Syntax): TermVariables[] {
    if (exponent.type !== 'number' || !Number.isInteger(exponent.value) || exponent.value < 2) {
      this.refuse('The power after ^ must be a whole number from 2 up. For arithmetic, use I().');
    }
    if (base.length === 1) {
      this.refuse('^ crosses terms, and does nothing to a single one. For a square, write I(x^2).');
    }
    let terms = base;
    for (let order = 1; order < Math.min(exponent.value, base.length + 1); order++) {
      terms = this.cross(base, terms);
    }
    return terms;
  }
}

export function refuseFormula(formula: string): Refuse {
  return (problem) => {
    throw invalidOption(`The design '${formula}' cannot be used. ${problem}`);
  };
}

export function parseFormula(formula: string): Formula {
  const refuse = refuseFormula(formula);
  const body = formula.replace(/^\s*~/, '');
  const outsideBackticks = body.replace(/`[^`]+`/g, 'x');
  for (const [pattern, problem] of UNSUPPORTED) if (pattern.test(outsideBackticks)) refuse(problem);
  const expansion = new Expansion(refuse);
  const terms = expansion.termsOf(parseSyntax(body, refuse), true);
  const { hasIntercept, variables, block } = expansion;
  if (terms.length === 0 && !hasIntercept) refuse('It has neither a term nor an intercept.');
  terms.sort((a, b) => a.length - b.length);
  return { variables: [...variables.values()], terms, hasIntercept, block };
}
