// The options that say where an experiment's counts come from.
import { CELL_OPTIONS } from '../../counting/molecules/options.js';
import { COUNTING_OPTIONS, RUN_OPTIONS } from '../../counting/options.js';
import { FILE_OPTION } from '../../design/sheet/options.js';
import { ANNOTATE_OPTIONS } from '../../matrix/annotate.js';
import { GENE_TABLE_OPTIONS } from '../../matrix/gene-table.js';
import { type Declarations, inGroup, onOff, repeated, text, without } from '../../option-kinds.js';
import { COUNT_INPUT_OPTIONS } from '../inputs/counts.js';

export const MAIN_GROUP = 'Input and output';

export const SOURCE_OPTIONS = {
  annotation: {
    ...COUNT_INPUT_OPTIONS.annotation,
    group: MAIN_GROUP,
    help: "GTF, GFF3, SAF or BED to count against. With --counts it gives the genes' names and biotypes.",
  },
  counts: {
    ...COUNT_INPUT_OPTIONS.counts,
    group: MAIN_GROUP,
    help: "Start from counts, in any form that merge reads, rather than from the sheet's files.",
  },
  summaries: {
    flag: '--summaries <files...>',
    kind: repeated(text),
    group: MAIN_GROUP,
    help: 'With --counts: .summary files, or what count --json printed. Default: COUNTS.summary, if it is there.',
  },
  ...inGroup(MAIN_GROUP, GENE_TABLE_OPTIONS),
  ...FILE_OPTION,
  usage: {
    flag: '--usage',
    kind: onOff,
    group: MAIN_GROUP,
    help: 'Also test for differential use of exon bins or, with --counts, of transcripts.',
  },
  qc: {
    flag: '--qc',
    kind: onOff,
    group: MAIN_GROUP,
    help: 'Check the alignments as the command qc does, in the pass that counts. This is the default.',
    negation: 'Only count them, which takes half the time and less memory.',
  },
} satisfies Declarations;

/** These mean the same for counts that are read and for those that are made. */
export const SHARED_OPTIONS = {
  strand: {
    ...COUNTING_OPTIONS.strand,
    help: '0 or unstranded, 1 or forward, 2 or reverse; or one for each row of the sheet. Default: auto.',
  },
  ...without(ANNOTATE_OPTIONS, ['encoding']),
} satisfies Declarations;

const NOT_THEIR_OWN = [
  'annotation',
  'strand',
  'featureTypes',
  'geneAttribute',
  'skipMissingAttribute',
] as const;

/** Here the strand is detected in any mode. */
const mode = {
  ...COUNTING_OPTIONS.mode,
  help: 'Follow htseq-count: union, intersection-strict or intersection-nonempty. It implies -Q 10.',
};

/** Those of `count` that leave one row for each gene and one column for each file. */
export const ASSIGNING_OPTIONS = without({ ...COUNTING_OPTIONS, mode }, [
  ...NOT_THEIR_OWN,
  ...['perFeature', 'exonBins', 'extraAttributes', 'byReadGroup'],
  ...['junctions', 'genome', 'readReport', 'readReportDir'],
  ...(Object.keys(CELL_OPTIONS) as (keyof typeof CELL_OPTIONS)[]),
] as const);

export const PASS_OPTIONS = without(RUN_OPTIONS, ['threads', 'encoding']);

export const TABLE_READING_OPTIONS = without(COUNT_INPUT_OPTIONS, [
  ...NOT_THEIR_OWN,
  ...['counts', 'encoding', 'decimal', 'geneTable', 'geneTableRoles'],
] as const);
