import { annotationSource } from '../../annotation/options.js';
import { invalidOption } from '../../errors.js';
import { checkDeclaredOptions, refuseWithout } from '../../option-checks.js';
import {
  type Declarations,
  inGroup,
  kindOf,
  oneOf,
  onOff,
  type OptionsOf,
  repeated,
  SIGNAL_OPTION,
  text,
  textList,
  wholeNumber,
} from '../../option-kinds.js';
import { rolesKind } from '../../tables/choose-columns.js';
import { ANNOTATE_OPTIONS } from '../annotate.js';
import { GENE_TABLE_OPTIONS } from '../gene-table.js';

export const READ_COUNTS_OPTIONS = {
  ...inGroup('Counts', {
    sampleNames: {
      flag: '--sample-names <names>',
      kind: textList,
      help: "Names for all the samples, in order, separated by commas. Default: the tables' headings, or the files' names.",
    },
    shortNames: {
      flag: '--short-names',
      kind: onOff,
      help: 'Shorten headings that are paths, such as bam/wt1.sorted.bam to wt1.',
    },
    idColumn: {
      flag: '--id-column <name>',
      kind: text,
      help: 'The column of gene IDs, by heading or number. Default: found by its heading or its values.',
    },
    countsRoles: {
      flag: '--counts-roles <role=column,...>',
      kind: rolesKind(['name', 'length', 'sample', 'count']),
      help: "The columns of the genes' name and length, and in a long table of the sample and the count.",
    },
    annotationColumns: {
      flag: '--annotation-columns <names>',
      kind: textList,
      help: 'Numeric columns that are not samples, besides those known by name, such as Length.',
    },
    countColumns: {
      flag: '--count-columns <names>',
      kind: textList,
      help: 'Columns that are samples, though named like annotation.',
    },
    fillMissing: {
      flag: '--fill-missing',
      kind: onOff,
      help: 'Count 0 for a gene that some files lack, rather than fail.',
    },
    sumDuplicates: {
      flag: '--sum-duplicates',
      kind: onOff,
      help: 'Add up rows that have the same ID, rather than fail.',
    },
    assumeCounts: {
      flag: '--assume-counts',
      kind: onOff,
      help: 'Take the values for plain counts, though they look like TPM, FPKM or logarithms, or could be scaledTPM.',
    },
    strand: {
      flag: '-s, --strand <strand>',
      kind: oneOf([0, 1, 2, 'auto'], { unstranded: 0, no: 0, forward: 1, yes: 1, reverse: 2 }),
      help: "STAR's column: 0 or unstranded, 1 or forward, 2 or reverse. Default: auto, from the counts.",
    },
    worksheet: {
      flag: '--counts-worksheet <name>',
      kind: kindOf<string | number>(
        "a worksheet's name, or its number from 1",
        (value) => text.accepts(value) || wholeNumber(1).accepts(value),
        (argument) => argument,
      ),
      help: 'The worksheet of an xlsx file of counts, by name or number. Default: the first.',
    },
    layer: {
      flag: '--layer <name>',
      kind: text,
      help: 'The matrix of an h5ad file: X, raw or a layer. Default: a layer named counts, or else X, or raw if only that has whole numbers.',
    },
    decimal: {
      flag: '--decimal <point|comma>',
      kind: oneOf(['point', 'comma'], { '.': 'point', ',': 'comma' }),
      help: 'The decimal mark, where a table does not show what 1,234 or 1.234 means.',
    },
  }),
  ...inGroup('Transcripts', {
    tx2gene: {
      flag: '--tx2gene <file>',
      kind: text,
      help: 'A table of transcript IDs and gene IDs, by which transcripts are summed to genes.',
    },
    tx2geneRoles: {
      flag: '--tx2gene-roles <role=column,...>',
      kind: rolesKind(['transcript', 'gene', 'name']),
      help: 'The columns of --tx2gene, by heading or number, as in transcript=1,gene=3,name=Symbol.',
    },
    countsFromAbundance: {
      flag: '--counts-from-abundance <method>',
      kind: oneOf(['no', 'scaledTPM', 'lengthScaledTPM']),
      help: 'scaledTPM or lengthScaledTPM: make counts that need no correction for length. Default: no.',
    },
    keepTranscripts: {
      flag: '--keep-transcripts',
      kind: onOff,
      help: 'Keep a row for each transcript.',
    },
    averageLengths: {
      flag: '--average-lengths <file>',
      kind: text,
      help: 'The average lengths that belong to a table of counts, as merge --write-lengths wrote them.',
    },
  }),
  ...inGroup('Cells', {
    cells: {
      flag: '--cells <file>',
      kind: text,
      help: 'A table with a row for each cell of the folders of matrix.mtx. Those that it lacks are left out.',
    },
    groupBy: {
      flag: '--group-by <columns>',
      kind: repeated(text, textList.parse),
      help: 'Add up the cells that agree in these columns of --cells, as in donor,cell_type, to one sample.',
    },
    cellsRoles: {
      flag: '--cells-roles <role=column,...>',
      kind: rolesKind(['cell', 'folder']),
      help: 'The columns of --cells, by heading or number, as in cell=1,folder=library.',
    },
  }),
  ...GENE_TABLE_OPTIONS,
  ...ANNOTATE_OPTIONS,
} satisfies Declarations;

const OPTIONS = {
  ...READ_COUNTS_OPTIONS,
  /** `-a`: gives lengths, names, biotypes and, without `tx2gene`, the transcripts' genes. */
  annotation: annotationSource,
  /** The rows are exon bins, exons, junctions or transcripts. They are kept, with their genes in the column `gene_id`. */
  asFeatures: onOff,
  /** Divides transcripts that are not summed by their overdispersions, if the quantifier left bootstraps. */
  useBootstraps: onOff,
  ...SIGNAL_OPTION,
};
export type ReadCountsOptions = OptionsOf<typeof OPTIONS>;

export function checkReadCountsOptions(given: ReadCountsOptions): ReadCountsOptions {
  const options = checkDeclaredOptions(given, OPTIONS);
  const { annotation, keepTranscripts, tx2gene, geneAttribute, featureTypes } = options;
  if (keepTranscripts && (tx2gene ?? annotation)) {
    throw invalidOption(
      '--keep-transcripts leaves no use for --tx2gene or -a. Give one or the other.',
    );
  }
  if (options.tx2geneRoles && !tx2gene) throw invalidOption('--tx2gene-roles needs --tx2gene.');
  const { groupBy, cellsRoles } = OPTIONS;
  if (options.cells === undefined) refuseWithout(options, '--cells', { groupBy, cellsRoles });
  const { countsFromAbundance: method = 'no', averageLengths } = options;
  if (method !== 'no' && averageLengths !== undefined) {
    throw invalidOption(`Counts made by ${method} need no --average-lengths.`);
  }
  if ((geneAttribute ?? featureTypes) && typeof annotation !== 'string') {
    throw invalidOption(
      '--gene-attribute and --feature-types need the path of an annotation (-a).',
    );
  }
  return options;
}
