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

/** In the ranking, a third of the genes of so many sets move up or down. */
const CHANGED_SETS = 500;

/** Random sets, and a ranking of the genes in which some of them stand out. */
function setTexts(geneIds: readonly string[], seed: number): Record<string, string> {
  const random = new Random(seed);
  const sets = Array.from({ length: SETS }, () => {
    const size = Math.min(1000, 20 + Math.round(random.logNormal(50, 0.9)));
    return [...new Set(Array.from({ length: size }, () => random.below(geneIds.length)))];
  });
  const scores = geneIds.map(() => Math.log(random.logNormal(1, 1)));
  sets.slice(0, CHANGED_SETS).forEach((members, set) => {
    for (const gene of members.slice(0, members.length / 3)) scores[gene] += set % 2 ? 2 : -2;
  });
  return {
    'sets.gmt': sets
      .map(
        (members, set) =>
          `${[`set${set + 1}`, 'random', ...members.map((gene) => geneIds[gene])].join('\t')}\n`,
      )
      .join(''),
    'genes.rnk': geneIds.map((id, gene) => `${id}\t${scores[gene]}\n`).join(''),
  };
}

/** A folder with counts.tsv, sets.gmt, genes.rnk, and samples.tsv: three batches, three conditions, and cages of four. */
export function simulatedTables(
  cache: Cache,
  { genes, samples }: Size,
  seed: number,
): Promise<string> {
  return cache.folder('tables', [genes, samples, seed, CAGE, CHANGED_SETS], async (folder) => {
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
    for (const [name, text] of Object.entries(setTexts(geneIds, seed)))
      await writeFile(join(folder, name), text);
  });
}
