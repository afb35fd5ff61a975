// Simulated tables for the benchmarks of the statistics.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { CountMatrix, writeMatrix } from '../../lib/index.js';
import { Random } from '../generate/random.js';
import { simulateCounts } from '../generate/counts.js';
import type { Cache } from '../harness/cache.js';

export interface Size {
  readonly genes: number;
  readonly samples: number;
}

const SETS = 10_000;
const CAGE = 4;
/** Like a human annotation's: two fifths of the genes are silent, and the rest span six decades. */
const EXPRESSION = { silentShare: 0.4, medianCount: 30, changedShare: 0.1 };
/** A table of 20,000 genes is one that was filtered already. */
const FILTERED_UP_TO = 30_000;

function setsText(geneIds: readonly string[], seed: number): string {
  const random = new Random(seed);
  const lines = Array.from({ length: SETS }, (_, set) => {
    const size = Math.min(1000, 20 + Math.round(random.logNormal(50, 0.9)));
    const members = new Set(
      Array.from({ length: size }, () => geneIds[random.below(geneIds.length)]),
    );
    return `${[`set${set + 1}`, 'random', ...members].join('\t')}\n`;
  });
  return lines.join('');
}

/** A folder with counts.tsv, sets.gmt, and samples.tsv: three batches, three conditions, and cages of four. */
export function simulatedTables(
  cache: Cache,
  { genes, samples }: Size,
  seed: number,
): Promise<string> {
  return cache.folder('tables', [genes, samples, seed, CAGE], async (folder) => {
    const conditions = Array.from({ length: samples }, (_, sample) => sample % 3);
    const batches = conditions.map((_, sample) => Math.floor(sample / 3) % 3);
    const effects = [conditions, batches].flatMap((levels) =>
      [1, 2].map((level) => levels.map((each) => Number(each === level))),
    );
    const expression = genes > FILTERED_UP_TO ? EXPRESSION : {};
    const { geneIds, sampleNames, counts } = simulateCounts({
      genes,
      effects,
      seed,
      ...expression,
    });
    await writeMatrix(
      new CountMatrix({ geneIds, sampleNames, counts }),
      join(folder, 'counts.tsv'),
    );
    const rows = sampleNames.map(
      (name, at) =>
        `${name}\tb${batches[at] + 1}\t${'ABC'[conditions[at]]}\tc${Math.floor(at / CAGE)}\n`,
    );
    await writeFile(
      join(folder, 'samples.tsv'),
      `sample\tbatch\tcondition\tcage\n${rows.join('')}`,
    );
    await writeFile(join(folder, 'sets.gmt'), setsText(geneIds, seed));
  });
}
