// The annotation and BAM files that the cases run on: generated, or the user's own.
import { readdir } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { readFirstRecord } from '../bam/files.js';
import { FIELD, FLAG } from '../bam/format.js';
import { dropletTags } from '../generate/droplets.js';
import { writeExperiment } from '../generate/experiment.js';
import { placeFragments } from '../generate/fragments.js';
import { drawExpression, generateGenome } from '../generate/genome.js';
import { writeGtf } from '../generate/gtf.js';
import { LAYOUTS, type Layout, writeBam } from '../generate/reads.js';
import type { Cache } from './cache.js';

export interface Bam {
  readonly name: string;
  readonly path: string;
  /** Unsorted pairs count as grouped by name, and any single-end file as sorted. */
  readonly layout: Layout;
}

export interface Workload {
  readonly annotation: string;
  /** In the order of LAYOUTS. The cases that need one file take the first. */
  readonly bams: readonly Bam[];
}

/** Raise this when the generator's output changes, to retire cached workloads. */
const GENERATOR_VERSION = 1;
const FULL_SIZE = { genes: 60_000, fragments: 8_000_000 };
/** Each fragment gives two single reads. */
const DROPLET_SIZE = { genes: 60_000, fragments: 25_000_000, cells: 10_000, strays: 500_000 };
const EXAMPLE_SIZE = { genes: 20, fragments: 7000 };

async function describeBam(path: string): Promise<Bam> {
  const { header, record } = await readFirstRecord(path);
  const isPaired = (record.readUInt16LE(FIELD.flags) & FLAG.paired) !== 0;
  const pairedLayout = /^@HD.*\tSO:coordinate/.test(header.text)
    ? 'paired-sorted'
    : 'paired-by-name';
  return {
    name: basename(path, '.bam'),
    path: resolve(path),
    layout: isPaired ? pairedLayout : 'single-sorted',
  };
}

export async function workloadOfFiles(
  annotation: string,
  paths: readonly string[],
): Promise<Workload> {
  if (paths.length === 0) throw new Error(`No BAM file was given for ${annotation}.`);
  const bams = await Promise.all(paths.map(describeBam));
  if (new Set(bams.map(({ name }) => name)).size < bams.length) {
    throw new Error('The BAM files need different names, because the cases are named after them.');
  }
  bams.sort((a, b) => LAYOUTS.indexOf(a.layout) - LAYOUTS.indexOf(b.layout));
  return { annotation: resolve(annotation), bams };
}

export async function workloadInFolder(folder: string): Promise<Workload> {
  const files = (await readdir(folder)).sort().map((name) => join(folder, name));
  const annotations = files.filter((file) => /\.gtf(\.gz)?$/.test(file));
  if (annotations.length !== 1) {
    throw new Error(`${folder} should hold one GTF file, and holds ${annotations.length}.`);
  }
  return workloadOfFiles(
    annotations[0],
    files.filter((file) => file.endsWith('.bam')),
  );
}

async function generate(
  cache: Cache,
  name: string,
  { genes, fragments }: typeof FULL_SIZE,
  layouts: readonly Layout[],
  seed: number,
): Promise<Workload> {
  const key = [GENERATOR_VERSION, genes, fragments, seed];
  const folder = await cache.folder(name, key, (target) => {
    const genome = generateGenome(genes, seed);
    const shared = { fragments, expression: drawExpression(genome, seed + 1), seed: seed + 2 };
    const samples = layouts.map((layout) => ({ ...shared, name: layout, layout }));
    return writeExperiment(target, genome, samples);
  });
  return workloadInFolder(folder);
}

/** Scale 1 is a human annotation and one ordinary sequencing library. */
export function generateWorkload(cache: Cache, scale: number, seed: number): Promise<Workload> {
  const size = {
    genes: Math.ceil(FULL_SIZE.genes * scale),
    fragments: Math.ceil(FULL_SIZE.fragments * scale),
  };
  return generate(cache, 'workload', size, LAYOUTS, seed);
}

/** Scale 1 is 50 million reads of 10,000 cells and 500,000 stray barcodes. */
export async function generateDroplets(
  cache: Cache,
  scale: number,
  seed: number,
): Promise<Workload> {
  const [genes, fragments, cells, strays] = Object.values(DROPLET_SIZE).map((full) =>
    Math.ceil(full * scale),
  );
  const key = [GENERATOR_VERSION, genes, fragments, cells, strays, seed];
  const folder = await cache.folder('droplets', key, async (target) => {
    const genome = generateGenome(genes, seed);
    await writeGtf(join(target, 'genes.gtf'), genome);
    const expression = drawExpression(genome, seed + 1);
    const placements = placeFragments(genome, { fragments, expression, seed: seed + 2 });
    const tags = dropletTags(placements, { cells, strays });
    await writeBam(join(target, 'droplets.bam'), placements, 'single-sorted', tags);
  });
  return workloadInFolder(folder);
}

/** So small that counting it measures start-up. */
export function generateExample(cache: Cache, seed: number): Promise<Workload> {
  return generate(cache, 'example', EXAMPLE_SIZE, ['paired-sorted'], seed);
}
