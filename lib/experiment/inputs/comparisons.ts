// The options with which the commands are told what to test.
import { DE_OPTIONS, type DeOptions, PAIRWISE_FLAG, STUDY_OPTIONS } from '../../de/options.js';
import { type Plan, planAnalysis } from '../../de/plan.js';
import type { DesignMatrix, SampleTable } from '../../design/design.js';
import { DESIGN_OPTIONS, SAMPLES_GROUP } from '../../design/options.js';
import { invalidOption, type Warning } from '../../errors.js';
import { checkInput } from '../../io/paths.js';
import { repeatedNames } from '../../matrix/name-lists.js';
import { pickOptions } from '../../option-checks.js';
import {
  type Declarations,
  inGroup,
  kindOf,
  type OptionsOf,
  repeated,
  text,
} from '../../option-kinds.js';
import { readDesignMatrix, readSizeFactors } from './sample-numbers.js';
import { FORMULA_OPTIONS, SHEET_OPTIONS } from './samples.js';

export const QUESTION_OPTIONS = inGroup(SAMPLES_GROUP, {
  contrasts: {
    flag: '--contrast <comparison>',
    kind: repeated(text),
    help:
      "condition,treated,control, a coefficient, or an expression such as 'groupA - groupB'. " +
      'Start with NAME= to name it. Repeatable.',
  },
  pairwise: PAIRWISE_FLAG,
  reduced: {
    flag: '--reduced <formula>',
    kind: text,
    help: "Test all that --design has beyond this one, as with '~ batch'. A --contrast then only picks the fold change.",
  },
  reducedMatrix: {
    flag: '--reduced-matrix <file>',
    kind: text,
    help: 'A model matrix in place of --reduced.',
  },
});

export const DESIGN_MATRIX_OPTION = inGroup(SAMPLES_GROUP, {
  designMatrix: {
    flag: '--design-matrix <file>',
    kind: text,
    help: "A model matrix in place of --design: the samples' names, and a column for each coefficient.",
  },
});

export const SIZE_FACTORS_OPTION = inGroup(STUDY_OPTIONS.controlGenes.group, {
  sizeFactors: {
    flag: '--size-factors <column|file>',
    kind: kindOf<string | ArrayLike<number>>(
      'a column of the sample sheet, a path, or a number for each sample',
      (value) => text.accepts(value) || Array.isArray(value) || ArrayBuffer.isView(value),
      text.parse,
    ),
    help: 'Divide the counts by these, which include the depth: a column of the sheet, or a table of samples.',
  },
});

const { samples, encoding, decimal, ...SHEET_DETAILS } = SHEET_OPTIONS;

/** In the order of the help. */
export const COMPARISON_OPTIONS = {
  samples,
  design: FORMULA_OPTIONS.design,
  ...DESIGN_MATRIX_OPTION,
  ...QUESTION_OPTIONS,
  ...DESIGN_OPTIONS,
  ...SHEET_DETAILS,
  ...DE_OPTIONS,
  ...SIZE_FACTORS_OPTION,
  encoding,
  decimal,
} satisfies Declarations;

type ComparisonInput = OptionsOf<typeof COMPARISON_OPTIONS> & { readonly signal?: AbortSignal };

export interface Comparisons extends Plan {
  /** For differentialExpression. */
  readonly options: DeOptions;
  /** About the files that were read. */
  readonly warnings: readonly Warning[];
}

/** The files that a comparison may read, by role. `sizeFactors` may name a column instead. */
export function comparisonPaths(input: ComparisonInput): [role: string, path: string][] {
  const { designMatrix, reducedMatrix, controlGenes, sizeFactors } = input;
  return Object.entries({ designMatrix, reducedMatrix, controlGenes, sizeFactors }).filter(
    (entry): entry is [string, string] => typeof entry[1] === 'string',
  );
}

/** A command calls this before it reads the counts, which may take long. */
export function requireDesign({ design, designMatrix }: ComparisonInput): void {
  if ((design ?? designMatrix) === undefined)
    throw invalidOption("Give the design, such as --samples samples.csv --design '~ condition'.");
}

/** Checks what is to be tested. It needs only the samples, so it can come before any counting. */
export async function planComparisons(
  table: SampleTable,
  input: ComparisonInput,
): Promise<Comparisons> {
  const warnings: Warning[] = [];
  const formulaOrMatrix = async (
    role: 'design' | 'reduced',
  ): Promise<string | DesignMatrix | undefined> => {
    const [formula, path] = [input[role], input[`${role}Matrix`]];
    if (path === undefined) return formula;
    if (formula) throw invalidOption(`Give --${role} or --${role}-matrix, not both.`);
    const read = await readDesignMatrix(path, table, input);
    warnings.push(...read.warnings);
    return read.values;
  };
  const factors =
    typeof input.sizeFactors === 'string'
      ? await readSizeFactors(input.sizeFactors, table, input)
      : { values: input.sizeFactors, warnings: [] };
  if (typeof input.controlGenes === 'string') checkInput(input.controlGenes);
  const { contrasts, pairwise } = input;
  const options = {
    ...pickOptions(input, { ...DESIGN_OPTIONS, ...DE_OPTIONS, encoding }),
    ...{ contrasts, pairwise, sizeFactors: factors.values },
    design: (await formulaOrMatrix('design')) ?? '',
    reduced: await formulaOrMatrix('reduced'),
  };
  const plan = planAnalysis(table, options);
  // They name files and worksheets, where case may be ignored.
  const clash = repeatedNames(plan.questions.map(({ name }) => name.toLowerCase())).at(0);
  if (clash === undefined)
    return { ...plan, options, warnings: [...warnings, ...factors.warnings] };
  throw invalidOption(
    `Two contrasts would both be named ${clash}, but for case. Remove one, or start it with NAME=.`,
  );
}
