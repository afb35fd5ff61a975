import { type Declarations, inGroup, text, textList } from '../option-kinds.js';
import { TRACK_OPTIONS } from '../qc/options.js';
import { REPORTING_OPTIONS } from './reporting.js';

export const OUTPUT_OPTION = inGroup('Required', {
  output: {
    flag: '-o, --output <file>',
    kind: text,
    help: 'The table of counts; - for standard output. OUTPUT.summary is written beside a file. With barcodes, a folder.',
  },
});

export const SAMPLE_NAMES_OPTION = inGroup('Library', {
  sampleNames: {
    flag: '--sample-names <names>',
    kind: textList,
    help: 'A name for each file, in order, separated by commas. Default: its path, as given.',
  },
});

/** The flags of `count` that are not among the library's declarations. */
export const COUNT_COMMAND_OPTIONS = {
  ...OUTPUT_OPTION,
  ...SAMPLE_NAMES_OPTION,
  multiqc: {
    flag: '--multiqc <prefix>',
    kind: text,
    group: 'Further outputs',
    help: 'Write sections for MultiQC to PREFIX.strandedness_mqc.json and PREFIX.biotypes_mqc.json.',
  },
  qc: {
    flag: '--qc <folder>',
    kind: text,
    group: 'Further outputs',
    help: 'In the same pass, write what tallyseq qc does into this folder.',
  },
  ...TRACK_OPTIONS,
  ...REPORTING_OPTIONS,
} satisfies Declarations;

export const ALSO_FLAG = {
  flag: '--also <flags>',
  group: 'Further outputs',
  help: "Fill another table in the same pass. The flags add to the others: --also '-o exons.txt -f -O'. Repeatable.",
};
