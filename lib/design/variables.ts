// Gives the variables of a formula their values.
import { invalidOption, type Warning } from '../errors.js';
import { AMBIGUOUS_NUMBER } from '../io/table/numbers.js';
import type { Cell } from '../matrix/metadata.js';
import { choices } from '../suggestions.js';
import { named } from '../wording.js';
import { checkTextColumn, judgeNumbers, looksMissing } from './column-checks.js';
import { createCurve, isCurve } from './curves.js';
import type { Covariate, Factor, SampleTable } from './design.js';
import { createFactor } from './factors.js';
import type { DesignOptions } from './options.js';
import { mangledByR } from './r-names.js';
import { printSyntax, type Refuse, type Syntax } from './syntax.js';
import { whyUnusable } from './unusable-columns.js';

type Values = readonly number[];

function standardized(values: Values): Values {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return values.map((value) => (value - mean) / Math.sqrt(squares / (values.length - 1)));
}

const FUNCTIONS = new Map<string, (values: Values) => Values>([
  ['I', (values) => values],
  ['scale', standardized],
  ...(['log', 'log2', 'log10', 'log1p', 'sqrt', 'exp'] as const).map(
    (name) => [name, (values: Values) => values.map((value) => Math[name](value))] as const,
  ),
]);

const OPERATORS = new Map<string, (a: number, b: number) => number>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => a / b],
  ['^', (a, b) => a ** b],
]);

function isMissing(cell: Cell | undefined): boolean {
  return cell === null || cell === undefined || cell === '' || Number.isNaN(cell);
}

export class Variables {
  readonly warnings: Warning[] = [];
  /** The columns that were fitted as factors, or that the user has declared independent. */
  readonly accountedFor: Set<string>;
  private readonly factors: readonly string[];
  private readonly references: ReadonlyMap<string, string | number>;

  constructor(
    private readonly table: SampleTable,
    private readonly options: DesignOptions,
    private readonly refuse: Refuse,
  ) {
    const { factors = [], referenceLevels = {}, independent = [] } = options;
    this.accountedFor = new Set(
      independent.map((name) => this.columnNamed(name, ', which --independent names')),
    );
    this.factors = factors.map((name) => this.columnNamed(name, ', which --factors names'));
    this.references = new Map(
      Object.entries(referenceLevels).map(([name, level]) => [
        this.columnNamed(name, ', which --reference names'),
        level,
      ]),
    );
  }

  /** Refuses a name that is no column, without asking that the column be fit for use. */
  checkExists(syntax: Syntax): void {
    if (syntax.type === 'name') this.columnNamed(syntax.name);
  }

  evaluate(syntax: Syntax): Factor | Covariate {
    if (syntax.type === 'name') return this.plainColumn(syntax.name);
    const name = printSyntax(syntax);
    if (syntax.type !== 'call') return this.covariate(name, this.arithmetic(syntax));
    if (isCurve(syntax)) {
      const covariate = this.covariate(name, this.arithmetic(syntax.inner));
      return { ...covariate, curve: createCurve(syntax, covariate.values, this.refuse) };
    }
    if (syntax.more.length > 0 || !['factor', 'as.factor'].includes(syntax.callee)) {
      return this.covariate(name, this.arithmetic(syntax));
    }
    if (syntax.inner.type !== 'name') this.refuse(`In ${name}, give the name of one column.`);
    return this.factor(name, this.columnNamed(syntax.inner.name));
  }

  block(name: string): Factor {
    const column = this.columnNamed(name, ', which is to be the block');
    const cells = this.cellsOf(column);
    const unknown = this.table.sampleNames.filter((_, at) => looksMissing(String(cells[at])));
    if (unknown.length === 0) return this.factor(column, column);
    return this.refuse(
      `The '${column}' of ${named('sample', unknown)} is not known. Fill it in, with a name of its ` +
        'own for a sample that belongs with no other.',
    );
  }

  private plainColumn(name: string): Factor | Covariate {
    const column = this.columnNamed(name);
    if (this.factors.includes(column)) return this.factor(name, column);
    const cells = this.cellsOf(column);
    if (!cells.every((cell) => typeof cell === 'number')) {
      this.warnings.push(...checkTextColumn(name, cells.map(String), this.table.sampleNames));
      return this.factor(name, column);
    }
    if (this.references.has(column)) return this.factor(name, column);
    const { areLabels, notices } = judgeNumbers(name, cells);
    this.warnings.push(...notices);
    return areLabels ? this.factor(name, column) : this.covariate(name, cells);
  }

  /** A formula from an R script has `cell.type` for the column `cell type`. */
  private columnNamed(name: string, source = ''): string {
    const columns = Object.keys(this.table.samples);
    if (columns.includes(name)) return name;
    const mangled = columns.filter((column) => mangledByR(column) === name);
    if (mangled.length === 1) return mangled[0];
    const remedy =
      columns.length > 0
        ? choices(name, 'columns', columns)
        : 'Give a sample sheet with --samples (attachSamples).';
    return this.refuse(`The samples have no column '${name}'${source}. ${remedy}`);
  }

  private cellsOf(column: string): (string | number)[] {
    const { sampleNames, samples } = this.table;
    const cells = samples[column];
    if (Object(cells) !== cells || cells.length !== sampleNames.length) {
      throw invalidOption(
        `The column '${column}' must have a value for each of the ${sampleNames.length} samples.`,
      );
    }
    const lacking = sampleNames.filter((_, at) => isMissing(cells[at]));
    if (lacking.length === 0) return Array.from(cells as readonly (string | number)[]);
    return this.refuse(
      whyUnusable.get(cells) ??
        `'${column}' has no value for ${named('sample', lacking)}. Fill it in, or leave the sample out.`,
    );
  }

  private factor(name: string, column: string): Factor {
    this.accountedFor.add(column);
    return createFactor(name, this.cellsOf(column), this.references.get(column), {
      sampleNames: this.table.sampleNames,
      levelCase: this.options.levelCase,
      warnings: this.warnings,
    });
  }

  private covariate(name: string, values: Values): Covariate {
    const undefinedIn = this.table.sampleNames.filter((_, at) => !Number.isFinite(values[at]));
    if (undefinedIn.length === 0) return { kind: 'covariate', name, values };
    return this.refuse(
      `${name} is not a finite number for ${named('sample', undefinedIn)}. ` +
        'Change the values or the expression: log(x + 1) allows zeros, and scale(x) needs x to vary.',
    );
  }

  private numbersOf(column: string): Values {
    const cells = this.cellsOf(column);
    const at = cells.findIndex(
      (cell) =>
        Number.isNaN(Number(cell)) || (typeof cell === 'string' && AMBIGUOUS_NUMBER.test(cell)),
    );
    if (at < 0) return cells.map(Number);
    return this.refuse(
      `It calculates with '${column}', which has '${cells[at]}' in sample ` +
        `'${this.table.sampleNames[at]}'. Every value must be a plain number.`,
    );
  }

  private arithmetic(syntax: Syntax): Values {
    switch (syntax.type) {
      case 'name':
        return this.numbersOf(this.columnNamed(syntax.name));
      case 'number':
        return this.table.sampleNames.map(() => syntax.value);
      case 'group':
        return this.arithmetic(syntax.inner);
      case 'sign':
        return this.arithmetic(syntax.inner).map((value) =>
          syntax.operator === '-' ? -value : value,
        );
      case 'call': {
        if (syntax.more.length > 0) {
          this.refuse(
            `${syntax.callee}() takes only one argument here, as in factor(x) or log2(x).`,
          );
        }
        const apply = FUNCTIONS.get(syntax.callee);
        if (apply) return apply(this.arithmetic(syntax.inner));
        const known = choices(syntax.callee, 'functions', [
          'factor',
          'ns',
          'poly',
          ...FUNCTIONS.keys(),
        ]);
        return this.refuse(`${syntax.callee}() is not supported here. ${known}`);
      }
      case 'binary': {
        const apply = OPERATORS.get(syntax.operator);
        if (!apply) this.refuse(`${syntax.operator} is not supported inside a function.`);
        const right = this.arithmetic(syntax.right);
        return this.arithmetic(syntax.left).map((value, at) => apply(value, right[at]));
      }
    }
  }
}
