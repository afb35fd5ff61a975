// The options with which `de` and `run` are told what to test.
import { DE_OPTIONS, type DeOptions } from '../../de/options.js';
import { type Plan, planAnalysis } from '../../de/plan.js';
import type { SampleTable } from '../../design/design.js';
import { DESIGN_OPTIONS, SAMPLES_GROUP } from '../../design/options.js';
import { invalidOption } from '../../errors.js';
import { repeatedNames } from '../../matrix/name-lists.js';
import { pickOptions } from '../../option-checks.js';
import { type Declarations, inGroup, type OptionsOf, repeated, text } from '../../option-kinds.js';
import { FORMULA_OPTIONS, SHEET_OPTIONS } from './samples.js';

export const QUESTION_OPTIONS = inGroup(SAMPLES_GROUP, {
  contrasts: {
    flag: '--contrast <comparison>',
    kind: repeated(text),
    help:
      "condition,treated,control, a coefficient, or an expression such as 'groupA - groupB'. " +
      'Start with NAME= to name it. Repeatable.',
  },
  reduced: {
    flag: '--reduced <formula>',
    kind: text,
    help: "Test all that --design has beyond this one, as with '~ batch'. A --contrast then only picks the fold change.",
  },
});

const { samples, encoding, decimal, ...SHEET_DETAILS } = SHEET_OPTIONS;

/** In the order of the help. */
export const COMPARISON_OPTIONS = {
  samples,
  design: FORMULA_OPTIONS.design,
  ...QUESTION_OPTIONS,
  ...DESIGN_OPTIONS,
  ...SHEET_DETAILS,
  ...DE_OPTIONS,
  encoding,
  decimal,
} satisfies Declarations;

export interface Comparisons extends Plan {
  /** For differentialExpression. */
  readonly options: DeOptions;
}

/** Checks what is to be tested. It needs only the samples, so it can come before any counting. */
export function planComparisons(
  table: SampleTable,
  input: OptionsOf<typeof COMPARISON_OPTIONS> & { readonly design: string },
): Comparisons {
  const options = {
    ...pickOptions(input, { ...QUESTION_OPTIONS, ...DESIGN_OPTIONS, ...DE_OPTIONS }),
    design: input.design,
  };
  const plan = planAnalysis(table, options);
  // They name files and worksheets, where case may be ignored.
  const clash = repeatedNames(plan.questions.map(({ name }) => name.toLowerCase())).at(0);
  if (clash === undefined) return { ...plan, options };
  throw invalidOption(
    `Two contrasts would both be named ${clash}, but for case. Remove one, or start it with NAME=.`,
  );
}
