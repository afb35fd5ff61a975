// Records what a figure was measured on.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { basename } from 'node:path';
import type { Peer } from './cases.js';
import type { Workload } from './workload.js';

const PEERS: Record<Peer, { versionFlag: string; debian: string; bioconda: string }> = {
  featureCounts: { versionFlag: '-v', debian: 'subread', bioconda: 'subread' },
  'htseq-count': { versionFlag: '--version', debian: 'python3-htseq', bioconda: 'htseq' },
};

export function describeMachine(): Record<string, string> {
  return {
    Machine: `${cpus()[0].model}, ${availableParallelism()} cores, ${process.platform}-${process.arch}`,
    Node: process.versions.node,
  };
}

/** Throws if the peer is not installed. */
export function peerVersion(peer: Peer): string {
  const { versionFlag, debian, bioconda } = PEERS[peer];
  const { error, stdout, stderr } = spawnSync(peer, [versionFlag], { encoding: 'utf8' });
  if (error) {
    throw new Error(
      `${peer} is not on PATH. Install it with "sudo apt-get install ${debian}" or ` +
        `"conda install -c conda-forge -c bioconda ${bioconda}".`,
    );
  }
  return /\d+(\.\d+)+/.exec(stdout + stderr)?.[0] ?? 'unknown version';
}

export function describeInputs({ annotation, bams }: Workload): string {
  return [annotation, ...bams.map(({ path }) => path)]
    .map((path) => `${basename(path)} (${(statSync(path).size / 1e6).toFixed(1)} MB)`)
    .join(', ');
}
