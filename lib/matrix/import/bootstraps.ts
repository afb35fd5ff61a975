// A read that fits several transcripts makes their counts vary more than counting alone would. The
// quantifier's bootstraps measure by how much, and dividing by that restores the usual relation of
// mean and variance (Baldoni et al. 2024).
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

import { invalidInput, type Warning } from '../../errors.js';
import { type Hdf5, readHdf5 } from '../../io/hdf5.js';
import { readToEnd, withInput } from '../../io/text-file.js';
import { median } from '../../math/order-statistics.js';
import { fQuantile } from '../../math/quantiles.js';
import { counted } from '../../wording.js';
import type { Block } from '../block.js';
import { type CountFile, readCountFile } from './count-file.js';
import { haveSameOrder } from './join.js';

/** How many degrees of freedom the typical overdispersion counts for. */
const PRIOR_DF = 3;

type Options = Readonly<{ signal?: AbortSignal }>;

function bytesOf(path: string, { signal }: Options): Promise<Buffer> {
  return withInput(path, { expected: 'bootstraps', signal }, readToEnd);
}

function misfit(path: string, file: string): Error {
  return invalidInput(
    `${path} is cut short, or is not of the transcripts of ${file}. Copy the sample's whole folder again.`,
  );
}

async function ofSalmon({ file, block }: CountFile, options: Options): Promise<Float64Array[]> {
  const path = join(dirname(file), 'aux_info/bootstrap/bootstraps.gz');
  if (!existsSync(path)) return [];
  const bytes = await bytesOf(path, options);
  const names = String(await bytesOf(join(dirname(path), 'names.tsv.gz'), options))
    .trim()
    .split('\t');
  const size = Float64Array.BYTES_PER_ELEMENT * names.length;
  if (bytes.length % size !== 0 || !haveSameOrder(names, block.geneIds)) throw misfit(path, file);
  // A copy, since the bytes need not be aligned.
  return Array.from(
    { length: bytes.length / size },
    (_, at) => new Float64Array(new Uint8Array(bytes.subarray(at * size, (at + 1) * size)).buffer),
  );
}

async function ofKallisto({ file, block }: CountFile, options: Options): Promise<Float64Array[]> {
  // A table that was renamed may lie beside another sample's bootstraps.
  if (!basename(file).startsWith('abundance.')) return [];
  const folder = dirname(file);
  const path = join(folder, 'abundance.h5');
  if (existsSync(path)) {
    return readHdf5(path, await bytesOf(path, options), (root) => {
      const group = root.keys().includes('bootstrap')
        ? (root.get('bootstrap') as Hdf5.Group)
        : undefined;
      const draws = (group?.keys() ?? []).map((name) =>
        Float64Array.from((group?.get(name) as Hdf5.Dataset).value as Float64Array),
      );
      if (draws.some(({ length }) => length !== block.geneIds.length)) throw misfit(path, file);
      return draws;
    });
  }
  const draws: Float64Array[] = [];
  for (const name of readdirSync(folder)
    .filter((each) => /^bs_abundance_\d+\.tsv(\.gz)?$/.test(each))
    .sort()) {
    const drawn = (await readCountFile(join(folder, name), { signal: options.signal }, [])).block;
    if (!haveSameOrder(drawn.geneIds, block.geneIds)) throw misfit(join(folder, name), file);
    draws.push(drawn.values);
  }
  return draws;
}

function overdispersionsOf(squares: Float64Array, df: Float64Array): Float64Array {
  const measured = squares.map((sum, row) => sum / df[row]).filter(Number.isFinite);
  const typicalDf = median(df.filter(Boolean));
  const typical = Math.max(1, median(measured) / fQuantile(-Math.LN2, typicalDf, PRIOR_DF, false));
  return squares.map((sum, row) => Math.max(1, (PRIOR_DF * typical + sum) / (PRIOR_DF + df[row])));
}

/** Divides the joined counts of the files by each transcript's overdispersion, if any file has bootstraps. */
export async function divideByOverdispersion(
  block: Block,
  files: readonly CountFile[],
  options: Options,
  warnings: Warning[],
): Promise<Block> {
  const { geneIds, values } = block;
  const rows = new Map(geneIds.map((id, row) => [id, row]));
  const [squares, df] = [0, 1].map(() => new Float64Array(geneIds.length));
  let samples = 0;
  for (const read of files.filter(({ isTranscripts }) => isTranscripts)) {
    const draws =
      read.kind === 'Salmon'
        ? await ofSalmon(read, options)
        : read.kind === 'kallisto'
          ? await ofKallisto(read, options)
          : [];
    if (draws.length < 2) continue;
    samples++;
    read.block.geneIds.forEach((id, at) => {
      const mean = draws.reduce((sum, draw) => sum + draw[at], 0) / draws.length;
      const row = rows.get(id);
      if (!(mean > 0) || row === undefined) return;
      squares[row] += draws.reduce((sum, draw) => sum + (draw[at] - mean) ** 2, 0) / mean;
      df[row] += draws.length - 1;
    });
  }
  if (!df.some(Boolean)) return block;
  const overdispersion = overdispersionsOf(squares, df);
  const message = `The transcripts' counts were divided by their overdispersions (median ${median(overdispersion).toFixed(2)}), from the bootstraps of ${counted(samples, 'sample')}.`;
  warnings.push({ code: 'OVERDISPERSION_REMOVED', level: 'notice', message });
  return {
    ...block,
    values: values.map((count, at) => count / overdispersion[at % geneIds.length]),
    // As in the paper, these counts are tested as they are.
    ...{ averageLengths: undefined, abundances: undefined, doubt: undefined },
    genes: { ...block.genes, overdispersion: Array.from(overdispersion) },
  };
}
