import { invalidOption } from '../errors.js';
import { valuesAt } from '../math/subsets.js';
import { someNames } from '../wording.js';
import {
  type Block,
  blockOf,
  mapLayers,
  mapMetadata,
  type SameKind,
  toMatrixLike,
} from './block.js';
import type { GeneMatrix } from './gene-matrix.js';
import { repeatedNames } from './name-lists.js';
import { allocateValues, sampleView } from './storage.js';

/**
 * Genes or samples: their names or indices in the order wanted, a boolean for each of them, or a
 * function that says whether to keep one.
 */
export type MatrixSelection =
  | readonly (string | number)[]
  | Int32Array
  | Uint32Array
  | readonly boolean[]
  | ((name: string, index: number) => boolean);

function positionsOf(
  selection: MatrixSelection,
  names: readonly string[],
  kind: string,
  positionOf: (key: string | number) => number,
): number[] {
  if (typeof selection === 'function') {
    return [...names.keys()].filter((at) => selection(names[at], at));
  }
  const isIndexArray = selection instanceof Int32Array || selection instanceof Uint32Array;
  if (!isIndexArray && !Array.isArray(selection)) {
    throw invalidOption(
      `Select ${kind} with an array of names, indices or booleans, or a function.`,
    );
  }
  const keys = Array.from<string | number | boolean>(selection);
  if (keys.some((key) => typeof key === 'boolean')) {
    if (keys.length !== names.length || keys.some((key) => typeof key !== 'boolean')) {
      throw invalidOption(`A mask needs true or false for each of the ${names.length} ${kind}.`);
    }
    return [...names.keys()].filter((at) => keys[at]);
  }
  const positions = (keys as (string | number)[]).map(positionOf);
  if (new Set(positions).size < positions.length) {
    const repeated = repeatedNames(positions.map((at) => names[at]));
    throw invalidOption(`The selection of ${kind} has ${someNames(repeated)} more than once.`);
  }
  return positions;
}

/** A matrix of some of the genes, with all that is known of them. */
export function selectGenes<Source extends GeneMatrix>(
  matrix: Source,
  genes: MatrixSelection,
): SameKind<Source> {
  const block = blockOf(matrix);
  const { geneIds, sampleNames, lengths } = block;
  const rows = positionsOf(genes, geneIds, 'genes', (key) => matrix.geneIndex(key));
  const layers = mapLayers(block, (layer) => {
    const kept = allocateValues(rows.length * sampleNames.length);
    for (const sample of sampleNames.keys()) {
      valuesAt(
        sampleView(layer, geneIds.length, sample),
        rows,
        sampleView(kept, rows.length, sample),
      );
    }
    return kept;
  });
  return toMatrixLike(matrix, {
    ...block,
    ...layers,
    geneIds: rows.map((row) => geneIds[row]),
    lengths: lengths && valuesAt(lengths, rows, new Float64Array(rows.length)),
    genes: mapMetadata(block.genes, (cells) => rows.map((row) => cells[row])),
  });
}

export function columnsOf(block: Block, columns: readonly number[]): Block {
  const { sampleNames } = block;
  const rows = block.geneIds.length;
  const isWhole = columns.length === sampleNames.length && columns.every((each, at) => each === at);
  if (isWhole) return block;
  const layers = mapLayers(block, (layer) => {
    const kept = allocateValues(rows * columns.length);
    for (const [at, column] of columns.entries())
      kept.set(sampleView(layer, rows, column), at * rows);
    return kept;
  });
  return {
    ...block,
    ...layers,
    sampleNames: columns.map((column) => sampleNames[column]),
    samples: mapMetadata(block.samples, (cells) => columns.map((column) => cells[column])),
  };
}

/** A matrix of some of the samples, with all that is known of them. */
export function selectSamples<Source extends GeneMatrix>(
  matrix: Source,
  samples: MatrixSelection,
): SameKind<Source> {
  const block = blockOf(matrix);
  const columns = positionsOf(samples, block.sampleNames, 'samples', (key) =>
    matrix.sampleIndex(key),
  );
  return toMatrixLike(matrix, columnsOf(block, columns));
}

type Reading = (columns: readonly number[]) => GeneMatrix;

const readings = new WeakMap<GeneMatrix, Reading>();

/** For imported transcripts, whose lengths are averaged over the samples: how to do so over fewer. */
export function rememberReading(matrix: GeneMatrix, reading: Reading): void {
  readings.set(matrix, reading);
}

/** The matrix that the files of these samples alone would have given. */
export function asIfReadAlone<Source extends GeneMatrix>(
  matrix: Source,
  samples: readonly (string | number)[],
): SameKind<Source> {
  const selected = selectSamples(matrix, samples);
  const reading = samples.length < matrix.sampleNames.length && readings.get(matrix);
  if (!reading) return selected;
  return reading(samples.map((key) => matrix.sampleIndex(key))) as SameKind<Source>;
}

/** A new name for each sample in order, or for some samples by their present names. */
export type SampleNaming = readonly string[] | Readonly<Record<string, string>>;

export function applyNaming(matrix: GeneMatrix, naming: SampleNaming): string[] {
  if (!Array.isArray(naming) && Object.prototype.toString.call(naming) !== '[object Object]') {
    throw invalidOption("The names must be a list, or a plain object such as {old: 'new'}.");
  }
  const names: unknown[] = [...(Array.isArray(naming) ? (naming as string[]) : matrix.sampleNames)];
  if (!Array.isArray(naming)) {
    for (const [old, name] of Object.entries(naming)) names[matrix.sampleIndex(old)] = name;
  }
  const count = matrix.sampleNames.length;
  if (names.length !== count || !names.every((name) => typeof name === 'string' && name !== '')) {
    throw invalidOption(`Each of the ${count} samples needs one name that is not empty.`);
  }
  return names as string[];
}

export function renameSamples<Source extends GeneMatrix>(
  matrix: Source,
  names: SampleNaming,
): SameKind<Source> {
  const block = blockOf(matrix);
  const sampleNames = applyNaming(matrix, names);
  const repeated = repeatedNames(sampleNames);
  if (repeated.length > 0) {
    throw invalidOption(
      `More than one sample would be named ${someNames(repeated)}. ` +
        'Choose other names, or collapse the samples to add them up.',
    );
  }
  return toMatrixLike(matrix, { ...block, sampleNames });
}
