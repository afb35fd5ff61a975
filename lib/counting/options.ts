import { annotationSource, READ_OPTIONS, SELECTION_OPTIONS } from '../annotation/options.js';
import { ENCODING_OPTION } from '../io/text-encoding.js';
import {
  byteSize,
  checkedOnUse,
  type Declarations,
  fraction,
  inGroup,
  kindOf,
  oneOf,
  onOff,
  type OptionsOf,
  progressCallback,
  SIGNAL_OPTION,
  text,
  wholeNumber,
} from '../option-kinds.js';
import { THREADS_OPTION } from '../parallel/default-threads.js';
import { CELL_OPTIONS, UMI_OPTIONS } from './molecules/options.js';
// Every option of counting is declared here once. Its flag, its type, its validation and its row in
// docs/count-options.md follow from the declaration.

/** featureCounts' `-s`: 0 is unstranded, 1 forward and 2 reverse. */
export type Strandedness = 0 | 1 | 2;
export type StrandSetting = Strandedness | 'auto';

const strandSetting = oneOf([0, 1, 2, 'auto']);
const strandSettings = kindOf<StrandSetting | readonly StrandSetting[]>(
  '0, 1, 2 or auto, or a list of these with one for each file',
  (value) => [value].flat().every((each) => strandSetting.accepts(each)),
  (argument) => {
    const settings = argument.split(',').map((each) => strandSetting.parse?.(each));
    return settings.length === 1 ? settings[0] : settings;
  },
);

const anyWholeNumber = wholeNumber(-(2 ** 31) + 1);

/** These say how to read an annotation file, so they do not go with one that is already parsed. */
export const ANNOTATION_OPTIONS = {
  annotationFormat: {
    flag: '-F <format>',
    kind: READ_OPTIONS.format,
    group: 'Annotation',
    help: 'GTF, GFF3, SAF or BED. By default it is detected.',
  },
  ...SELECTION_OPTIONS,
} satisfies Declarations;

/** These decide the numbers. One pass over the files can fill several countings. */
export const COUNTING_OPTIONS = {
  annotation: {
    flag: '-a, --annotation <file>',
    kind: annotationSource,
    group: 'Required',
    help: 'The annotation: GTF, GFF3, SAF or BED, plain or gzipped, or its index.',
  },
  ...ANNOTATION_OPTIONS,
  aliases: {
    flag: '-A <file>',
    kind: text,
    group: 'Annotation',
    help: "Contig aliases. Each line has the annotation's name, a comma and the reads' name.",
  },
  perFeature: {
    flag: '-f',
    kind: onOff,
    group: 'Annotation',
    help: 'Count each feature, such as an exon, rather than each gene.',
  },
  exonBins: {
    flag: '--exon-bins',
    kind: onOff,
    group: 'Annotation',
    help: "Cut each gene's exons into disjoint bins such as GENE:E001, and count a read in every bin that it overlaps.",
  },

  ...inGroup('Library', {
    strand: {
      flag: '-s, --strand <strand>',
      kind: strandSettings,
      help: '0 unstranded, 1 forward, 2 reverse, or auto to infer it; or a list with one for each file. Default: 0.',
    },
    paired: {
      flag: '-p',
      kind: onOff,
      help: 'The reads are paired. Alone, it counts each mate as a read. Without it, paired files are recognised and counted as fragments.',
    },
    countReadPairs: {
      flag: '--countReadPairs',
      kind: onOff,
      help: 'With -p, count each pair once, as a fragment.',
    },
    donotsort: {
      flag: '--donotsort',
      kind: onOff,
      help: 'Take each two consecutive records as a pair, whatever their names. No order needs it.',
    },
    longReads: {
      flag: '-L',
      kind: onOff,
      help: 'Long reads. They are counted without it too, so all it does is to cancel --maxMOp.',
    },
    byReadGroup: {
      flag: '--byReadGroup',
      kind: onOff,
      help: 'Give each read group a column of its own.',
    },
  }),

  ...inGroup('Which reads count', {
    minMappingQuality: {
      flag: '-Q <quality>',
      kind: wholeNumber(0, 255),
      help: 'The least mapping quality; one end of a pair must reach it. Default: 0.',
    },
    multiMapping: {
      flag: '-M',
      kind: onOff,
      help: 'Count every alignment of a multi-mapping read (one whose NH tag is above 1).',
    },
    primary: {
      flag: '--primary',
      kind: onOff,
      help: 'Leave out secondary alignments.',
    },
    ignoreDup: {
      flag: '--ignoreDup',
      kind: onOff,
      help: 'Leave out reads marked as duplicates, and their mates.',
    },
    splitOnly: {
      flag: '--splitOnly',
      kind: onOff,
      help: 'Count only spliced alignments.',
    },
    nonSplitOnly: {
      flag: '--nonSplitOnly',
      kind: onOff,
      help: 'Count only unspliced alignments.',
    },
    requireBothEnds: {
      flag: '-B',
      kind: onOff,
      help: 'Count only pairs with both ends mapped.',
    },
    excludeChimeras: {
      flag: '-C',
      kind: onOff,
      help: 'Leave out pairs whose ends lie on different contigs or on the same strand.',
    },
    checkFragmentLength: {
      flag: '-P',
      kind: onOff,
      help: 'Leave out pairs whose template length is outside -d to -D.',
    },
    minFragmentLength: {
      flag: '-d <bases>',
      kind: anyWholeNumber,
      help: 'The shortest template for -P. Default: 50.',
    },
    maxFragmentLength: {
      flag: '-D <bases>',
      kind: anyWholeNumber,
      help: 'The longest template for -P. Default: 600.',
    },
  }),

  ...inGroup('Overlap', {
    mode: {
      flag: '--mode <mode>',
      kind: oneOf(['union', 'intersection-strict', 'intersection-nonempty']),
      help: 'Follow htseq-count: union, intersection-strict or intersection-nonempty. Its defaults are -s 1 and -Q 10.',
    },
    multiOverlap: {
      flag: '-O',
      kind: onOff,
      help: 'Count a read for every gene that it overlaps, rather than call it ambiguous.',
    },
    fraction: {
      flag: '--fraction',
      kind: onOff,
      help: 'With -M or -O, divide one count among the alignments and the genes.',
    },
    largestOverlap: {
      flag: '--largestOverlap',
      kind: onOff,
      help: 'Count a read for the gene with which it shares the most bases.',
    },
    minOverlap: {
      flag: '--minOverlap <bases>',
      kind: anyWholeNumber,
      help: 'The fewest shared bases. Zero or less allows a gap of that many. Default: 1.',
    },
    fracOverlap: {
      flag: '--fracOverlap <fraction>',
      kind: fraction,
      help: "The least share of the read's bases that must overlap. Default: 0.",
    },
    fracOverlapFeature: {
      flag: '--fracOverlapFeature <fraction>',
      kind: fraction,
      help: "The least share of the feature's bases that must overlap. Default: 0.",
    },
    nonOverlap: {
      flag: '--nonOverlap <bases>',
      kind: wholeNumber(0),
      help: 'The most bases of a read that may lie outside the feature.',
    },
    nonOverlapFeature: {
      flag: '--nonOverlapFeature <bases>',
      kind: wholeNumber(0),
      help: 'The most bases of a feature that may lie outside the read.',
    },
  }),

  ...inGroup('Reshaping reads', {
    readShiftSize: {
      flag: '--readShiftSize <bases>',
      kind: wholeNumber(0),
      help: 'Move each read by this many bases.',
    },
    readShiftType: {
      flag: '--readShiftType <direction>',
      kind: oneOf(['upstream', 'downstream', 'left', 'right']),
      help: 'upstream, downstream, left or right. Default: upstream.',
    },
    readExtension5: {
      flag: '--readExtension5 <bases>',
      kind: wholeNumber(0),
      help: "Lengthen each read at its 5' end.",
    },
    readExtension3: {
      flag: '--readExtension3 <bases>',
      kind: wholeNumber(0),
      help: "Lengthen each read at its 3' end.",
    },
    read2pos: {
      flag: '--read2pos <end>',
      kind: oneOf([5, 3]),
      help: "Reduce each read to its 5' base (5) or its 3' base (3).",
    },
    maxMOp: {
      flag: '--maxMOp <blocks>',
      kind: wholeNumber(1),
      help: 'Use only this many aligned blocks of a read. Default: all.',
    },
  }),

  ...UMI_OPTIONS,
  ...CELL_OPTIONS,

  ...inGroup('Further outputs', {
    junctions: {
      flag: '-J',
      kind: onOff,
      help: 'Count the reads that support each splice junction, into OUTPUT.jcounts.',
    },
    genome: {
      flag: '-G <fasta>',
      kind: text,
      help: 'With -J, the genome from which to tell the strand of each junction.',
    },
    readReport: {
      flag: '-R <format>',
      kind: oneOf(['CORE', 'SAM', 'BAM']),
      help: 'Write what became of each read to FILE.featureCounts, as CORE, SAM or BAM.',
    },
    readReportDir: {
      flag: '--Rpath <folder>',
      kind: text,
      help: "The folder for -R. Default: OUTPUT's folder; in the library, the current one.",
    },
  }),
} satisfies Declarations;

/** These belong to the pass over the files, and change no number. */
export const RUN_OPTIONS = {
  ...THREADS_OPTION,
  ...inGroup('Running', {
    maxMemory: {
      flag: '--max-memory <size>',
      kind: byteSize,
      help: 'Memory for reads that wait for their mates, and for UMIs; the rest go to --tmpDir. Default: 512M, or 32M with QC.',
    },
    tmpDir: {
      flag: '--tmpDir <folder>',
      kind: text,
      help: "The folder for temporary files. Default: OUTPUT's folder; in the library, the system's.",
    },
    cramReference: {
      flag: '--cram-reference <fasta>',
      kind: text,
      help: 'The indexed FASTA that CRAM files were written with. Only the bases in -R SAM and -R BAM, and their figures in QC, need it.',
    },
    ignoreMissingEof: {
      flag: '--ignore-missing-eof',
      kind: onOff,
      help: 'Accept a file that lacks its end-of-file mark but is otherwise whole.',
    },
  }),
  ...ENCODING_OPTION,
} satisfies Declarations;

export interface Progress {
  /** Of the alignment files, as they are stored. */
  readonly bytesRead: number;
  /** `undefined` if any file is a pipe. */
  readonly totalBytes: number | undefined;
  readonly recordsRead: number;
  readonly filesDone: number;
  readonly totalFiles: number;
}

/** One way of counting. docs/count-options.md describes each option. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- so that editors show its name
export interface CountingOptions extends OptionsOf<typeof COUNTING_OPTIONS> {}

export const FILE_OPTIONS = {
  /** Paths of SAM, BAM or CRAM files or pipes; `-` is standard input. */
  files: checkedOnUse<readonly string[]>(),
  /** A name for each file's column. The default is its path, as given. */
  sampleNames: checkedOnUse<readonly string[]>(),
  /** Called a few times a second, and once at the end. If it throws, counting stops. */
  onProgress: progressCallback<(progress: Progress) => void>(),
  ...SIGNAL_OPTION,
};

/** What to read, and how. docs/count-options.md describes each option. */
export interface RunOptions extends OptionsOf<typeof RUN_OPTIONS & typeof FILE_OPTIONS> {
  /** Paths of SAM, BAM or CRAM files or pipes; `-` is standard input. */
  readonly files: readonly string[];
  /** @internal Files of one name are lanes, and the first of them gets the molecules of all. */
  readonly poolsLanes?: boolean;
}
