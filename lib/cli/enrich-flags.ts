import { STUDY_OPTIONS } from '../de/options.js';
import { READ_SHEET_OPTIONS } from '../design/sheet/options.js';
import {
  COUNT_METHODS,
  type GeneSetMethod,
  METHOD_OPTIONS,
  RESULT_METHODS,
  takesResults,
  TEST_GROUP,
} from '../enrich/options.js';
import { RESULT_ROLES_OPTION } from '../enrich/read/read-results.js';
import { invalidOption } from '../errors.js';
import {
  DESIGN_MATRIX_OPTION,
  QUESTION_OPTIONS,
  SIZE_FACTORS_OPTION,
} from '../experiment/inputs/comparisons.js';
import { COUNT_INPUT_OPTIONS } from '../experiment/inputs/counts.js';
import { SET_INPUT_OPTIONS } from '../experiment/inputs/gene-sets.js';
import { FORMULA_OPTIONS, SHEET_OPTIONS } from '../experiment/inputs/samples.js';
import { ANNOTATE_OPTIONS } from '../matrix/annotate.js';
import { LIBRARY_FACTOR_METHODS } from '../normalize/library-factors.js';
import { bareFlag, pickOptions } from '../option-checks.js';
import { type Declarations, inGroup, oneOf, onOff, type OptionsOf, text } from '../option-kinds.js';
import { THREADS_OPTION } from '../parallel/default-threads.js';
import { REPORTING_OPTIONS } from './reporting.js';
import { TABLE_OUTPUT_OPTIONS } from './table-output.js';

const RESULT_FLAGS = inGroup('Results', {
  results: {
    flag: '--results <file>',
    kind: text,
    help: 'For ora, camera-pr and gsea: a table from tallyseq de, DESeq2, edgeR or limma, of all genes.',
  },
  resultsWorksheet: {
    flag: '--results-worksheet <name>',
    kind: READ_SHEET_OPTIONS.worksheet.kind,
    help: 'The worksheet of xlsx results, by name or number. Default: the first.',
  },
  ...RESULT_ROLES_OPTION,
});

const LIST_FLAGS = inGroup('Results', {
  ranks: {
    flag: '--ranks <file>',
    kind: text,
    help: "For gsea, in place of --results: genes and their scores, as in GSEA's .rnk.",
  },
  genes: {
    flag: '--genes <file>',
    kind: text,
    help: 'For ora, in place of --results: a list of chosen genes. It needs --background.',
  },
  background: {
    flag: '--background <file>',
    kind: text,
    help: 'A list of all the genes that could have been chosen.',
  },
});

const COUNT_FLAGS = {
  ...COUNT_INPUT_OPTIONS,
  scaling: {
    flag: '--scaling <method>',
    kind: oneOf(LIBRARY_FACTOR_METHODS),
    group: 'Counts',
    help: `How library sizes are corrected: ${LIBRARY_FACTOR_METHODS.join(', ')}. Default: tmm.`,
  },
  keepAllGenes: {
    flag: '--keep-all-genes',
    kind: onOff,
    group: 'Counts',
    help: 'Test weakly expressed genes too.',
  },
  ...SHEET_OPTIONS,
  ...FORMULA_OPTIONS,
  ...DESIGN_MATRIX_OPTION,
  contrasts: {
    ...QUESTION_OPTIONS.contrasts,
    help: "condition,treated,control, a coefficient, or an expression such as 'groupA - groupB'.",
  },
  ...STUDY_OPTIONS,
  ...SIZE_FACTORS_OPTION,
} satisfies Declarations;

export const ENRICH_FLAGS = {
  ...SET_INPUT_OPTIONS,
  method: {
    flag: '--method <method>',
    kind: oneOf([...RESULT_METHODS, ...COUNT_METHODS], { camerapr: 'camera-pr', mroast: 'roast' }),
    group: TEST_GROUP,
    help: 'With --results: ora (default), camera-pr or gsea. With --counts: camera (default), fry, roast or romer.',
  },
  ...METHOD_OPTIONS,
  ...RESULT_FLAGS,
  ...LIST_FLAGS,
  ...COUNT_FLAGS,
  ...TABLE_OUTPUT_OPTIONS,
  ...THREADS_OPTION,
  ...REPORTING_OPTIONS,
} satisfies Declarations;

/** Any input may need an annotation for its lengths and names. */
const FOR_ANNOTATION = ['annotation', ...Object.keys(ANNOTATE_OPTIONS)];

export type EnrichFlags = OptionsOf<typeof ENRICH_FLAGS>;

/** A ranking and a list each have one method, and take no flag of a table. */
function methodOfList(given: EnrichFlags): GeneSetMethod {
  const [flag, method, own] = given.ranks
    ? (['--ranks', 'gsea', ['ranks']] as const)
    : (['--genes', 'ora', ['genes', 'background']] as const);
  const { alpha, direction } = METHOD_OPTIONS;
  const others: Declarations = { ...RESULT_FLAGS, ...LIST_FLAGS, ...COUNT_FLAGS, alpha, direction };
  const allowed = [...own, ...FOR_ANNOTATION];
  const stray = Object.keys(pickOptions(given, others)).find((name) => !allowed.includes(name));
  if (stray)
    throw invalidOption(
      `${flag} has no use for ${bareFlag(others[stray])}. Leave out one of them.`,
    );
  if ((given.method ?? method) !== method)
    throw invalidOption(`${flag} is for --method ${method}. Leave out --method.`);
  if (given.ranks ?? (given.genes && given.background)) return method;
  throw invalidOption(
    'Give both --genes, the chosen ones, and --background, all that could have been chosen.',
  );
}

/** The method, once its inputs are known to be there, and no others. */
export function chooseMethod(given: EnrichFlags): GeneSetMethod {
  if (given.ranks ?? given.genes ?? given.background) return methodOfList(given);
  const { method = given.counts && !given.results ? 'camera' : 'ora' } = given;
  const onResults = takesResults(method);
  const needs = onResults
    ? 'a table of results (--results)'
    : '--counts, --samples, --design and one --contrast';
  const isComplete = onResults
    ? given.results
    : given.counts && (given.design ?? given.designMatrix) && given.contrasts?.length === 1;
  const unused: Declarations = onResults ? COUNT_FLAGS : RESULT_FLAGS;
  const shared = ['idColumn', ...FOR_ANNOTATION];
  const stray = Object.keys(pickOptions(given, unused)).find((name) => !shared.includes(name));
  if (stray) {
    const others = onResults ? 'camera, fry, roast or romer' : 'ora, camera-pr or gsea';
    throw invalidOption(
      `${method} takes ${needs}, and has no use for ${bareFlag(unused[stray])}. Leave that out, ` +
        `or choose --method ${others}.`,
    );
  }
  if (!isComplete) throw invalidOption(`${method} needs ${needs}.`);
  return method;
}
