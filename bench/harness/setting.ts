// Records what a figure was measured on.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { basename } from 'node:path';
import type { Peer } from './cases.js';
import type { Workload } from './workload.js';

interface Program {
  readonly asking: readonly [program: string, ...flags: string[]];
  readonly debian: string;
  readonly bioconda: string;
}

const FEATURECOUNTS: Program = {
  asking: ['featureCounts', '-v'],
  debian: 'subread',
  bioconda: 'subread',
};
const SAMTOOLS: Program = {
  asking: ['samtools', '--version'],
  debian: 'samtools',
  bioconda: 'samtools',
};
const PEERS: Record<Peer, readonly Program[]> = {
  featureCounts: [FEATURECOUNTS],
  'htseq-count': [
    { asking: ['htseq-count', '--version'], debian: 'python3-htseq', bioconda: 'htseq' },
  ],
  'htseq-count-barcodes': [
    {
      asking: ['htseq-count-barcodes', '--version'],
      debian: 'python3-htseq python3-scipy',
      bioconda: 'htseq',
    },
  ],
  'counting reads': [],
  'samtools into featureCounts': [SAMTOOLS, FEATURECOUNTS],
  'featureCounts, samtools, Picard and bedtools': [
    FEATURECOUNTS,
    SAMTOOLS,
    {
      asking: ['PicardCommandLine', 'MarkDuplicates', '--version'],
      debian: 'picard-tools',
      bioconda: '',
    },
    { asking: ['bedtools', '--version'], debian: 'bedtools', bioconda: 'bedtools' },
  ],
};

export function describeMachine(): Record<string, string> {
  return {
    Machine: `${cpus()[0].model}, ${availableParallelism()} cores, ${process.platform}-${process.arch}`,
    Node: process.versions.node,
  };
}

function versionOf({ asking: [program, ...flags], debian, bioconda }: Program): string {
  const { error, stdout, stderr } = spawnSync(program, flags, { encoding: 'utf8' });
  if (error) {
    throw new Error(
      `${program} is not on PATH. Install it with "sudo apt-get install ${debian}"` +
        `${bioconda && ` or "conda install -c conda-forge -c bioconda ${bioconda}"`}.`,
    );
  }
  return /\d+(\.\d+)+/.exec(stdout + stderr)?.[0] ?? 'unknown version';
}

/** Throws if the peer is not installed. */
export function peerVersion(peer: Peer): string {
  return PEERS[peer].map(versionOf).join(', ') || 'tallyseq itself';
}

export function describeInputs({ annotation, bams }: Workload): string {
  return [annotation, ...bams.map(({ path }) => path)]
    .map((path) => `${basename(path)} (${(statSync(path).size / 1e6).toFixed(1)} MB)`)
    .join(', ');
}
