import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { type SampleOptions, placeFragments } from './fragments.js';
import type { Genome } from './genome.js';
import { writeGtf } from './gtf.js';
import { type Layout, writeBam } from './reads.js';

export interface Sample extends SampleOptions {
  readonly name: string;
  readonly layout: Layout;
}

/** Writes genes.gtf and one NAME.bam per sample into `folder`. */
export async function writeExperiment(
  folder: string,
  genome: Genome,
  samples: readonly Sample[],
): Promise<void> {
  await mkdir(folder, { recursive: true });
  await writeGtf(join(folder, 'genes.gtf'), genome);
  for (const sample of samples) {
    await writeBam(
      join(folder, `${sample.name}.bam`),
      placeFragments(genome, sample),
      sample.layout,
    );
  }
}
