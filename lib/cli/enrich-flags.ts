import type { Command } from 'commander';

import { READ_SHEET_OPTIONS } from '../design/sheet/options.js';
import {
  COUNT_METHODS,
  type GeneSetMethod,
  MATCH_OPTIONS,
  METHOD_OPTIONS,
  READ_SETS_OPTIONS,
  RESULT_METHODS,
  SETS_GROUP,
  TEST_GROUP,
} from '../enrich/options.js';
import { ANNOTATE_OPTIONS } from '../matrix/annotate.js';
import { LIBRARY_FACTOR_METHODS } from '../normalize/library-factors.js';
import { bareFlag, invalidOption } from '../option-checks.js';
import { type Declarations, oneOf, onOff, text } from '../option-kinds.js';
import { COUNT_INPUT_OPTIONS } from './count-input.js';
import { declaredValues, onlyOnce } from './declared-flags.js';
import { THREADS_FLAG } from './threads-flag.js';
import { REPORTING_OPTIONS } from './reporting.js';
import { CONTRAST_FLAGS, DESIGN_FLAGS, SHEET_FLAGS } from './sample-input.js';
import { TABLE_OUTPUT_OPTIONS } from './table-output.js';

export const SET_FLAGS = {
  sets: {
    flag: '--sets <file>',
    kind: onlyOnce('--sets', 'Join the files, or run once for each.'),
    group: SETS_GROUP,
    help: 'GMT, a table of sets and genes, or GO annotations (GAF, with --obo).',
  },
  ...READ_SETS_OPTIONS,
  mapping: {
    flag: '--mapping <file>',
    kind: text,
    group: SETS_GROUP,
    help: "A table with a column of the sets' kind of gene ID and a column of yours.",
  },
  ...MATCH_OPTIONS,
} satisfies Declarations;

export const RESULT_FLAGS = {
  results: {
    flag: '--results <file>',
    kind: text,
    group: 'Results',
    help: 'For ora and camera-pr: a table from tallyseq de, DESeq2, edgeR or limma, of all genes.',
  },
  resultsWorksheet: {
    flag: '--results-worksheet <name>',
    kind: READ_SHEET_OPTIONS.worksheet.kind,
    group: 'Results',
    help: 'The worksheet of xlsx results, by name or number. Default: the first.',
  },
} satisfies Declarations;

export const VOOM_FLAGS = {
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
} satisfies Declarations;

const METHOD_FLAG = {
  method: {
    flag: '--method <method>',
    kind: oneOf([...RESULT_METHODS, ...COUNT_METHODS], { camerapr: 'camera-pr', mroast: 'roast' }),
    group: TEST_GROUP,
    help: 'With --results: ora (default) or camera-pr. With --counts: camera (default), fry, roast or romer.',
  },
} satisfies Declarations;

const COUNT_FLAGS = {
  ...COUNT_INPUT_OPTIONS,
  ...VOOM_FLAGS,
  ...SHEET_FLAGS,
  ...DESIGN_FLAGS,
  contrasts: {
    ...CONTRAST_FLAGS.contrasts,
    help: "condition,treated,control, a coefficient, or an expression such as 'groupA - groupB'.",
  },
} satisfies Declarations;

export const ENRICH_FLAGS = {
  ...SET_FLAGS,
  ...METHOD_FLAG,
  ...METHOD_OPTIONS,
  ...RESULT_FLAGS,
  ...COUNT_FLAGS,
  ...TABLE_OUTPUT_OPTIONS,
  ...THREADS_FLAG,
  ...REPORTING_OPTIONS,
} satisfies Declarations;

export function takesResults(method: GeneSetMethod): method is (typeof RESULT_METHODS)[number] {
  return (RESULT_METHODS as readonly string[]).includes(method);
}

/** The method, once its inputs are known to be there, and no others. */
export function chooseMethod(command: Command): GeneSetMethod {
  const given = declaredValues(command, ENRICH_FLAGS);
  const { method = given.counts && !given.results ? 'camera' : 'ora' } = given;
  const onResults = takesResults(method);
  const needs = onResults
    ? 'a table of results (--results)'
    : '--counts, --samples, --design and one --contrast';
  const isComplete = onResults
    ? given.results
    : given.counts && given.design && given.contrasts?.length === 1;
  const unused: Declarations = onResults ? COUNT_FLAGS : RESULT_FLAGS;
  // Either kind of table has a column of IDs, and may need an annotation for its lengths and names.
  const shared = ['idColumn', 'annotation', ...Object.keys(ANNOTATE_OPTIONS)];
  const stray = Object.keys(declaredValues(command, unused)).find((name) => !shared.includes(name));
  if (stray) {
    const others = onResults ? 'camera, fry, roast or romer' : 'ora or camera-pr';
    throw invalidOption(
      `${method} takes ${needs}, and has no use for ${bareFlag(unused[stray])}. Leave that out, ` +
        `or choose --method ${others}.`,
    );
  }
  if (!isComplete) throw invalidOption(`${method} needs ${needs}.`);
  return method;
}
