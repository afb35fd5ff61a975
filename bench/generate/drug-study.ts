// A small experiment with known effects: cells of several donors, with and without a drug.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Random } from './random.js';
import { writeExperiment } from './experiment.js';
import { drawExpression, generateGenome } from './genome.js';

export interface DrugStudy {
  readonly genes: number;
  readonly donors: number;
  /** Of each sample, roughly. */
  readonly fragments: number;
}

/** The share of the expressed genes that the drug changes. */
const CHANGED_SHARE = 0.14;
/** Standard deviations of a gene's log expression. */
const BETWEEN_DONORS = 0.2;
const BETWEEN_REPLICATES = 0.12;
const PLANTED_SETS = 6;
const OTHER_SETS = 40;

/** The planted sets hold many genes that change in one direction. The others are random. */
function setsText(
  ids: readonly string[],
  changes: Float64Array,
  expressed: readonly number[],
  random: Random,
): string {
  const some = (rows: readonly number[], count: number): string[] =>
    Array.from({ length: count }, () => ids[rows[random.below(rows.length)]]);
  const lines = Array.from({ length: PLANTED_SETS + OTHER_SETS }, (_, set) => {
    const sign = set % 2 === 0 ? 1 : -1;
    const changed = expressed.filter((gene) => changes[gene] * sign > 0);
    const isPlanted = set < PLANTED_SETS;
    const name = isPlanted
      ? `planted_${sign > 0 ? 'up' : 'down'}_${(set >> 1) + 1}`
      : `random_${set - PLANTED_SETS + 1}`;
    const members = [
      ...some(changed, isPlanted ? 14 + 3 * set : 0),
      ...some(expressed, 10 + random.below(25)),
    ];
    return `${[name, '', ...new Set(members)].join('\t')}\n`;
  });
  return lines.join('');
}

/** Writes the BAMs, genes.gtf, samples.csv and sets.gmt. Returns the true log2 fold change by gene. */
export async function writeDrugStudy(
  folder: string,
  { genes, donors, fragments }: DrugStudy,
): Promise<Map<string, number>> {
  const genome = generateGenome(genes, 1);
  const typical = drawExpression(genome, 2);
  const random = new Random(3);
  const changes = typical.map((level) =>
    level > 0 && random.chance(CHANGED_SHARE)
      ? (random.chance(0.5) ? 1 : -1) * (0.7 + random.logNormal(0.7, 0.7))
      : 0,
  );
  const samples = Array.from({ length: donors }, (_, donor) => {
    const own = typical.map((level) => random.logNormal(level, BETWEEN_DONORS));
    return ['control', 'drug'].map((treatment, dose) => ({
      name: `${treatment}${donor + 1}`,
      row: `donor${donor + 1},${treatment}`,
      layout: 'paired-sorted' as const,
      fragments: Math.round(random.logNormal(fragments, 0.12)),
      expression: own.map((level, gene) =>
        random.logNormal(level * 2 ** ((dose - 0.5) * changes[gene]), BETWEEN_REPLICATES),
      ),
      seed: 10 + 2 * donor + dose,
    }));
  }).flat();
  await writeExperiment(folder, genome, samples);
  const rows = samples.map(({ name, row }) => `${name},${name}.bam,${row}\n`);
  await writeFile(join(folder, 'samples.csv'), `sample,file,donor,treatment\n${rows.join('')}`);
  const ids = genome.genes.map(({ id }) => id);
  const expressed = [...typical.keys()].filter((gene) => typical[gene] > 0);
  await writeFile(join(folder, 'sets.gmt'), setsText(ids, changes, expressed, random));
  return new Map(ids.map((id, gene) => [id, changes[gene]]));
}
