import { type Declarations, type OptionsOf, text, textList } from '../option-kinds.js';
import { THREADS_OPTION } from '../parallel/default-threads.js';
import { COMPUTE_OPTIONS } from '../parallel/run-kernel.js';
import type { FlagNames } from './flag-names.js';
import { COMPARISON_OPTIONS } from './inputs/comparisons.js';
import {
  ASSIGNING_OPTIONS,
  MAIN_GROUP,
  PASS_OPTIONS,
  SHARED_OPTIONS,
  SOURCE_OPTIONS,
  TABLE_READING_OPTIONS,
} from './source/options.js';
import { GENE_SET_OPTIONS } from './steps/gene-sets.js';

/** The flags of `run`, in the order of its help. */
export const EXPERIMENT_FLAGS = {
  output: {
    flag: '-o, --output <folder>',
    kind: text,
    group: MAIN_GROUP,
    help: 'The folder for the tables and the report. It is made if need be.',
  },
  ...SOURCE_OPTIONS,
  title: { flag: '--title <text>', kind: text, group: MAIN_GROUP, help: "The report's title." },
  ...COMPARISON_OPTIONS,
  ...GENE_SET_OPTIONS,
  ...SHARED_OPTIONS,
  ...ASSIGNING_OPTIONS,
  ...TABLE_READING_OPTIONS,
  ...THREADS_OPTION,
  ...PASS_OPTIONS,
} satisfies Declarations;

export const EXPERIMENT_OPTIONS = {
  ...EXPERIMENT_FLAGS,
  ...COMPUTE_OPTIONS,
  /** The words of a command, for the report and run.json to show. */
  command: textList,
};

export interface ExperimentOptions extends OptionsOf<typeof EXPERIMENT_OPTIONS>, FlagNames {
  /** The folder for the tables and the report. It is made if need be. */
  readonly output: string;
}
