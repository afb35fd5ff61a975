import { type Declarations, onOff, text } from '../option-kinds.js';

export const OUTPUT_OPTION = {
  output: {
    flag: '-o <file>',
    kind: text,
    group: 'Required',
    help: 'The table of counts; - for standard output. OUTPUT.summary is written beside a file.',
  },
} satisfies Declarations;

export const QUIET_OPTION = {
  quiet: {
    flag: '--quiet',
    kind: onOff,
    group: 'Running',
    help: 'Print only warnings and errors.',
  },
} satisfies Declarations;

/** The flags of `count` that the library has no use for. */
export const COUNT_COMMAND_OPTIONS = {
  ...OUTPUT_OPTION,
  ...QUIET_OPTION,
  verbose: {
    flag: '--verbose',
    kind: onOff,
    group: 'Running',
    help: 'Also list the contigs that only the reads or only the annotation have, and every warning.',
  },
} satisfies Declarations;

export const ALSO_FLAG = {
  flag: '--also <flags>',
  group: 'Further outputs',
  help: "Fill another table in the same pass. The flags add to the others: --also '-o exons.txt -f -O'. Repeatable.",
};
