// What the benchmark runs.
import { join } from 'node:path';
import type { Layout } from '../generate/reads.js';
import { moleculeCases } from '../molecules/cases.js';
import { QC_BAM, qcPeerCommands } from '../qc/peers.js';
import { type DerivedInputs, SMALL_BAM_COUNT } from './derived-inputs.js';
import { type Command, inflateFloorCommand, tallyseqCount } from './measure.js';
import type { Bam, Workload } from './workload.js';

const TABLE_FILE = 'counts.txt';
/** htseq-count chooses its format by the extension. */
export const HTSEQ_TABLE_FILE = 'counts.tsv';

export type Peer =
  | 'featureCounts'
  | 'htseq-count'
  | 'htseq-count-barcodes'
  | 'counting reads'
  | 'samtools into featureCounts'
  | 'featureCounts, samtools, Picard and bedtools';

export interface Commands {
  readonly tallyseq: Command;
  /** Run one after another, they give what tallyseq gives. */
  readonly peer: readonly Command[];
  /** The part of the work that no counter can avoid, such as decompression. */
  readonly floor?: Command;
}

export interface Case {
  readonly name: string;
  /** Cases that differ only in their threads share a group. */
  readonly group: string;
  readonly kind: 'headline' | 'start-up' | 'other';
  readonly threads: number;
  readonly peer: Peer;
  /** How many times as fast as the peer tallyseq should be. */
  readonly targetRatio?: number;
  /** How many times the floor's wall time tallyseq may take. */
  readonly targetOverFloor?: number;
  /** If it is not that of counting with any options. */
  readonly targetMegabytes?: number;
  /** Makes any input that is not cached yet. */
  readonly prepare: () => Promise<Commands>;
}

export interface CaseSettings {
  readonly workload: Workload;
  readonly example: () => Promise<Workload>;
  readonly droplets: () => Promise<Workload>;
  readonly derived: DerivedInputs;
  readonly threadCounts: readonly number[];
}

/** Stands in for one of the workload's own inputs. */
interface Variation {
  readonly flags?: readonly string[];
  readonly annotation?: () => Promise<string>;
  readonly isIndexed?: boolean;
  readonly files?: () => Promise<string[]>;
}

const HEADLINE_TARGETS: Record<Layout, [fromGtf: number, fromIndex: number]> = {
  'paired-sorted': [4, 4.5],
  'paired-by-name': [4, 4.5],
  'single-sorted': [3.7, 4.3],
};
const HEADLINE_MEGABYTES = 130;
/** htslib's mask of the fields that counting reads: all but the bases and their qualities. */
const CRAM_FIELDS = 'required_fields=0x19ff';
const OPTION_TARGET = 2.5;
const OPTION_FLAGS = {
  fraction: ['-M', '-O', '--fraction'],
  'largest-overlap': ['--largestOverlap'],
  'frac-overlap': ['--fracOverlap', '0.5'],
  exons: ['-f'],
  junctions: ['-J'],
  'report-bam': ['-R', 'BAM'],
};
const FURTHER_COUNTINGS = [
  ['-o', 'exons.txt', '-f', '-O'],
  ['-o', 'biotypes.txt', '-g', 'gene_biotype'],
];

function sharedFlags({ layout }: Bam, annotation: string, threads: number): string[] {
  const pairing = layout === 'single-sorted' ? [] : ['-p', '--countReadPairs'];
  return [...pairing, '-T', String(threads), '-a', annotation];
}

/** featureCounts reads the GTF in any case. */
function bothWith(flags: readonly string[], files: readonly string[], index?: string): Commands {
  const args = [...flags, '-o', TABLE_FILE, ...files];
  const ours = index === undefined ? args : args.with(args.indexOf('-a') + 1, index);
  return { tallyseq: tallyseqCount(ours), peer: [['featureCounts', ...args]] };
}

function headlineCases({ workload, derived, threadCounts }: CaseSettings): Case[] {
  const { annotation } = workload;
  const headline = (bam: Bam, isIndexed: boolean, threads: number): Case => {
    const group = isIndexed ? `${bam.name}-index` : bam.name;
    return {
      ...{ name: `${group}-T${threads}`, group, kind: 'headline', threads, peer: 'featureCounts' },
      targetRatio: HEADLINE_TARGETS[bam.layout][Number(isIndexed)],
      targetMegabytes: HEADLINE_MEGABYTES,
      prepare: async () => {
        const index = isIndexed ? await derived.index(annotation) : undefined;
        const commands = bothWith(sharedFlags(bam, annotation, threads), [bam.path], index);
        return { ...commands, floor: inflateFloorCommand(bam.path) };
      },
    };
  };
  return workload.bams.flatMap((bam) =>
    [false, true].flatMap((isIndexed) =>
      threadCounts.map((each) => headline(bam, isIndexed, each)),
    ),
  );
}

function singleCase(
  name: string,
  threads: number,
  prepare: Case['prepare'],
  targetRatio?: number,
): Case {
  return { name, group: name, kind: 'other', threads, peer: 'featureCounts', targetRatio, prepare };
}

function variedCases({ workload, derived, threadCounts }: CaseSettings): Case[] {
  const { annotation } = workload;
  const [bam] = workload.bams;
  const most = Math.max(...threadCounts);
  const vary = (name: string, threads: number, variation: Variation, target?: number): Case => {
    const prepare = async (): Promise<Commands> => {
      const flags = sharedFlags(bam, (await variation.annotation?.()) ?? annotation, threads);
      const files = (await variation.files?.()) ?? [bam.path];
      const index = variation.isIndexed ? await derived.index(annotation) : undefined;
      return bothWith([...flags, ...(variation.flags ?? [])], files, index);
    };
    return singleCase(name, threads, prepare, target);
  };
  const alone = (derive: () => Promise<string>): Variation => ({
    annotation: derive,
    files: async () => (await derived.smallBams(bam.path)).slice(0, 1),
  });
  const plain = alone(() => derived.plainAnnotation(annotation));
  const gzipped = alone(() => derived.gzippedAnnotation(annotation));
  const tenth = alone(() => derived.tenthOfAnnotation(annotation));
  return [
    vary('gtf-plain', 1, plain, 4),
    vary('index', 1, { ...plain, isIndexed: true }, 15),
    vary('gtf-gzipped', 1, gzipped, 2.5),
    ...Object.entries(OPTION_FLAGS).map(([name, flags]) =>
      vary(name, most, { flags }, OPTION_TARGET),
    ),
    vary('sam-input', most, { files: async () => [await derived.sam(bam.path)] }, OPTION_TARGET),
    vary(`${SMALL_BAM_COUNT}-files`, most, { files: () => derived.smallBams(bam.path) }, 3),
    vary('tenth-of-reads', most, { files: async () => [await derived.tenthOfReads(bam.path)] }),
    vary('tenth-of-features', 1, tenth),
  ];
}

function cramCases({ workload, derived, threadCounts }: CaseSettings): Case[] {
  const {
    annotation,
    bams: [bam],
  } = workload;
  return threadCounts.map((threads) => {
    const prepare = async (): Promise<Commands> => {
      const cram = await derived.cram(bam.path);
      // Without a REF_PATH, it would look for the genome on the network.
      const decode = `REF_PATH=none samtools view -u -@ ${threads > 1 ? threads : 0} --input-fmt-option ${CRAM_FIELDS} "$0"`;
      const inBash = (script: string, ...words: string[]): Command => [
        'bash',
        '-o',
        'pipefail',
        '-c',
        script,
        cram,
        ...words,
      ];
      const flags = sharedFlags(bam, annotation, threads);
      const { tallyseq } = bothWith(flags, [cram], await derived.index(annotation));
      return {
        tallyseq: [...tallyseq, '--sample-names', 'STDIN'],
        peer: [inBash(`${decode} | featureCounts "$@"`, ...flags, '-o', TABLE_FILE)],
        // With -c, samtools would ignore the fields, and decode the flags alone.
        floor: inBash(`${decode} -o /dev/null`),
      };
    };
    return {
      ...singleCase(`cram-T${threads}`, threads, prepare),
      ...{ group: 'cram', peer: 'samtools into featureCounts', targetOverFloor: 1.15 },
    };
  });
}

function threeCountingsCase({ workload, threadCounts }: CaseSettings): Case {
  const [bam] = workload.bams;
  const threads = Math.max(...threadCounts);
  const shared = sharedFlags(bam, workload.annotation, threads);
  const also = FURTHER_COUNTINGS.flatMap((flags) => ['--also', flags.join(' ')]);
  const first = ['-o', TABLE_FILE];
  const commands = {
    tallyseq: tallyseqCount([...shared, ...first, ...also, bam.path]),
    peer: [first, ...FURTHER_COUNTINGS].map((own) => [
      'featureCounts',
      ...shared,
      ...own,
      bam.path,
    ]),
  };
  return singleCase('three-countings', threads, () => Promise.resolve(commands), 8);
}

function startUpCase({ example, threadCounts }: CaseSettings): Case {
  const threads = Math.max(...threadCounts);
  const prepare = async (): Promise<Commands> => {
    const { annotation, bams } = await example();
    const commands = bothWith(sharedFlags(bams[0], annotation, threads), [bams[0].path]);
    return { ...commands, floor: [process.execPath, '-e', ''] };
  };
  return { ...singleCase('start-up', threads, prepare), kind: 'start-up' };
}

function htseqCase({ workload, derived }: CaseSettings): Case {
  const [whole] = workload.bams;
  const prepare = async (): Promise<Commands> => {
    const { annotation, bam } = await derived.oneContig(workload.annotation, whole.path);
    const order = whole.layout === 'paired-sorted' ? 'pos' : 'name';
    const ours = ['--mode', 'union', '-s', '0', ...sharedFlags(whole, annotation, 1)];
    const theirs = ['-q', '-m', 'union', '-s', 'no', '-r', order, '-c', HTSEQ_TABLE_FILE];
    return {
      tallyseq: tallyseqCount([...ours, '-o', HTSEQ_TABLE_FILE, bam]),
      peer: [['htseq-count', ...theirs, bam, annotation]],
    };
  };
  return { ...singleCase('htseq', 1, prepare), peer: 'htseq-count' };
}

function qcCase({ workload, derived, threadCounts }: CaseSettings): Case {
  const [bam] = workload.bams;
  const threads = Math.max(...threadCounts);
  const prepare = async (): Promise<Commands> => {
    const annotation = await derived.plainAnnotation(workload.annotation);
    const inputs = await derived.qcInputs(annotation, bam.path);
    const { tallyseq, peer } = bothWith(sharedFlags(bam, annotation, threads), [
      join(inputs, QC_BAM),
    ]);
    return {
      tallyseq: [...tallyseq, '--qc', '.', '--tracks', '--track-scale', 'none'],
      peer: [...peer, ...qcPeerCommands(inputs, 0, threads)],
      floor: inflateFloorCommand(join(inputs, QC_BAM)),
    };
  };
  const peer = 'featureCounts, samtools, Picard and bedtools';
  return { ...singleCase('qc', threads, prepare, 30), peer, targetMegabytes: 600 };
}

export function listCases(settings: CaseSettings): Case[] {
  return [
    ...headlineCases(settings),
    ...variedCases(settings),
    ...cramCases(settings),
    threeCountingsCase(settings),
    startUpCase(settings),
    htseqCase(settings),
    qcCase(settings),
    ...moleculeCases(settings),
  ];
}

/** Each of `names` is a case's name or group. */
export function selectCases<Named extends Pick<Case, 'name' | 'group'>>(
  cases: readonly Named[],
  names: readonly string[],
): Named[] {
  const unknown = names.find((name) => !cases.some((one) => [one.name, one.group].includes(name)));
  if (unknown !== undefined) {
    throw new Error(
      `There is no case "${unknown}". Choose from: ${cases.map(({ name }) => name).join(', ')}.`,
    );
  }
  return cases.filter(({ name, group }) => names.includes(name) || names.includes(group));
}
