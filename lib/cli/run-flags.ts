import type { Command } from 'commander';

import { COUNTING_OPTIONS, RUN_OPTIONS } from '../counting/options.js';
import { COUNT_METHODS, METHOD_OPTIONS, RESULT_METHODS, SETS_GROUP } from '../enrich/options.js';
import { type Declarations, oneOf, repeated, text } from '../option-kinds.js';
import { COUNT_INPUT_OPTIONS } from './count-input.js';
import { addTestFlags } from './de-flags.js';
import { addDeclaredFlags } from './declared-flags.js';
import { SET_FLAGS } from './enrich-flags.js';
import { REPORTING_OPTIONS } from './reporting.js';
import { THREADS_FLAG } from './threads-flag.js';

function without<Table extends Declarations, Name extends keyof Table & string>(
  table: Table,
  names: readonly Name[],
): Omit<Table, Name> {
  const kept = Object.entries(table).filter(([name]) => !names.includes(name as Name));
  return Object.fromEntries(kept) as Omit<Table, Name>;
}

const MAIN = 'Input and output';

export const RUN_FLAGS = {
  output: {
    flag: '-o, --output <folder>',
    kind: text,
    group: MAIN,
    help: 'The folder for the tables and the report. It is made if need be.',
  },
  annotation: {
    ...COUNT_INPUT_OPTIONS.annotation,
    group: MAIN,
    help: "GTF, GFF3, SAF or BED to count against. With --counts it gives the genes' names and biotypes.",
  },
  counts: {
    ...COUNT_INPUT_OPTIONS.counts,
    group: MAIN,
    help: "Start from counts, in any form that merge reads, rather than from the sheet's files.",
  },
  summaries: {
    flag: '--summaries <files...>',
    kind: repeated(text),
    group: MAIN,
    help: 'With --counts: .summary files, or what count --json printed. Default: COUNTS.summary, if it is there.',
  },
  title: { flag: '--title <text>', kind: text, group: MAIN, help: "The report's title." },
} satisfies Declarations;

/** These mean the same for counts that are read and for those that are made. */
export const SHARED_COUNT_FLAGS = {
  strand: {
    ...COUNTING_OPTIONS.strand,
    help: '0 or unstranded, 1 or forward, 2 or reverse; or one for each row of the sheet. Default: auto.',
  },
  featureTypes: COUNT_INPUT_OPTIONS.featureTypes,
  geneAttribute: COUNT_INPUT_OPTIONS.geneAttribute,
  skipMissingAttribute: COUNT_INPUT_OPTIONS.skipMissingAttribute,
} satisfies Declarations;

/** Here the strand is detected in any mode. */
const MODE_FLAG = {
  ...COUNTING_OPTIONS.mode,
  help: 'Follow htseq-count: union, intersection-strict or intersection-nonempty. It implies -Q 10.',
};

/** Those of `count` that leave one row for each gene and one column for each file. */
export const COUNTING_FLAGS = without({ ...COUNTING_OPTIONS, mode: MODE_FLAG }, [
  ...['annotation', 'strand', 'featureTypes', 'geneAttribute', 'skipMissingAttribute'],
  ...['perFeature', 'extraAttributes', 'byReadGroup'],
  ...['junctions', 'genome', 'readReport', 'readReportDir'],
] as const);

export const PASS_FLAGS = without(RUN_OPTIONS, ['threads', 'cramReference', 'encoding']);

export const TABLE_READING_FLAGS = without(COUNT_INPUT_OPTIONS, [
  ...['counts', 'annotation', 'strand', 'featureTypes', 'geneAttribute', 'skipMissingAttribute'],
  ...['encoding', 'decimal'],
] as const);

export const RUN_SET_FLAGS = {
  ...SET_FLAGS,
  setsMethod: {
    flag: '--sets-method <method>',
    kind: oneOf([...RESULT_METHODS, ...COUNT_METHODS]),
    group: SETS_GROUP,
    help: 'ora (the default), camera-pr, camera, fry, roast or romer.',
  },
  bias: { ...METHOD_OPTIONS.bias, group: SETS_GROUP },
} satisfies Declarations;

export function addRunFlags(command: Command): void {
  addDeclaredFlags(command, RUN_FLAGS);
  addTestFlags(command);
  addDeclaredFlags(command, {
    ...RUN_SET_FLAGS,
    ...SHARED_COUNT_FLAGS,
    ...COUNTING_FLAGS,
    ...TABLE_READING_FLAGS,
    ...THREADS_FLAG,
    ...PASS_FLAGS,
    ...REPORTING_OPTIONS,
  });
}
