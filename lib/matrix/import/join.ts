// Joins the samples of several files by the IDs of their rows.
import { invalidInput, type Warning } from '../../errors.js';
import { matchIds } from '../../tables/match-ids.js';
import { excerpt, grouped, someNames } from '../../wording.js';
import type { Block, Layers } from '../block.js';
import type { Cell, Metadata } from '../metadata.js';
import { allocateValues, sampleView } from '../storage.js';
import type { CountFile } from './count-file.js';

type Source = Pick<CountFile, 'file' | 'block'>;

export function haveSameOrder(ids: readonly string[], others: readonly string[]): boolean {
  return (
    ids === others || (ids.length === others.length && ids.every((id, at) => id === others[at]))
  );
}

function lackedBy(ids: readonly string[], wanted: readonly string[]): string[] {
  const present = new Set(ids);
  return wanted.filter((id) => !present.has(id));
}

/** Refuses a file whose rows are not those of the first. Neither may have an ID twice. */
export function checkSameRows(first: Source, other: Source, rows: string, mayFill: boolean): void {
  const [ids, otherIds] = [first.block.geneIds, other.block.geneIds];
  if (haveSameOrder(ids, otherIds)) return;
  const [missing, extra] = [lackedBy(otherIds, ids), lackedBy(ids, otherIds)];
  const isDisjoint = missing.length === ids.length;
  if (missing.length + extra.length === 0 || (mayFill && !isDisjoint)) return;
  const differences = [
    missing.length > 0 &&
      `lacks ${grouped(missing.length)} of the ${rows} of ${first.file} (${someNames(missing)})`,
    extra.length > 0 &&
      `has ${grouped(extra.length)} ${rows} that ${first.file} lacks (${someNames(extra)})`,
  ].filter(Boolean);
  const versions =
    matchIds(extra, missing).withoutVersion > 0 ? 'Some differ only in their versions. ' : '';
  const filling = isDisjoint ? '' : ` If the absent ${rows} had no reads, give --fill-missing.`;
  throw invalidInput(
    `${other.file} ${differences.join(', and ')}. ${versions}` +
      `Check that the files are whole, and were made with one annotation.${filling}`,
  );
}

interface Placed extends Source {
  /** The joined row of each of its rows. */
  readonly rows: Int32Array;
}

function placeRows(sources: readonly Source[]): { geneIds: string[]; placed: Placed[] } {
  const rowOfId = new Map<string, number>();
  const place = (id: string): number => {
    if (!rowOfId.has(id)) rowOfId.set(id, rowOfId.size);
    return rowOfId.get(id) ?? -1;
  };
  const firstIds = sources[0].block.geneIds;
  const firstRows = Int32Array.from(firstIds, place);
  const placed = sources.map((source) => {
    const ids = source.block.geneIds;
    return {
      ...source,
      rows: haveSameOrder(ids, firstIds) ? firstRows : Int32Array.from(ids, place),
    };
  });
  return { geneIds: [...rowOfId.keys()], placed };
}

function joinLayer(
  placed: readonly Placed[],
  height: number,
  key: keyof Layers,
): Float64Array | undefined {
  if (!placed.every(({ block }) => block[key])) return undefined;
  const width = placed.reduce((sum, { block }) => sum + block.sampleNames.length, 0);
  const joined = allocateValues(height * width);
  if (key === 'averageLengths') joined.fill(NaN);
  let start = 0;
  for (const { block, rows } of placed) {
    for (const sample of block.sampleNames.keys()) {
      const source = sampleView(block[key] ?? block.values, rows.length, sample);
      for (let row = 0; row < rows.length; row++) joined[start + rows[row]] = source[row];
      start += height;
    }
  }
  return joined;
}

function joinLengths(
  placed: readonly Placed[],
  geneIds: readonly string[],
  warnings: Warning[],
): Float64Array | undefined {
  if (!placed.some(({ block }) => block.lengths)) return undefined;
  const joined = new Float64Array(geneIds.length).fill(NaN);
  for (const { file, block, rows } of placed) {
    let clash: string | undefined;
    block.lengths?.forEach((length, at) => {
      const known = joined[rows[at]];
      if (Number.isNaN(known)) joined[rows[at]] = length;
      else if (length > known || length < known)
        clash ??= `${excerpt(geneIds[rows[at]])} is ${length} bases long, not ${known}`;
    });
    if (clash === undefined) continue;
    const message = `${file} seems to be counted against another annotation than the files before it: ${clash}. The first lengths are kept.`;
    warnings.push({ code: 'LENGTHS_DIFFER', level: 'warning', message, file });
  }
  return joined;
}

/** A cell's value is the first that any part gives. */
function joinMetadata(
  parts: readonly { metadata: Metadata; rows: ArrayLike<number> }[],
  height: number,
): Metadata {
  const columns = new Map<string, Cell[]>();
  for (const { metadata, rows } of parts) {
    for (const [name, cells] of Object.entries(metadata)) {
      const joined = columns.get(name) ?? new Array<Cell>(height).fill(null);
      cells.forEach((cell, at) => (joined[rows[at]] ??= cell));
      columns.set(name, joined);
    }
  }
  return Object.fromEntries(columns);
}

/** Absent genes get no reads and no abundance, and NaN for an average length. */
export function joinBlocks(sources: readonly Source[], warnings: Warning[]): Block {
  if (sources.length === 1) return sources[0].block;
  const { geneIds, placed } = placeRows(sources);
  const height = geneIds.length;
  for (const { file, rows } of placed.filter((each) => each.rows.length < height)) {
    const message = `${file} lacks ${grouped(height - rows.length)} of the ${grouped(height)} genes, which were filled with 0.`;
    warnings.push({ code: 'GENES_FILLED', level: 'warning', message, file });
  }
  let width = 0;
  const aboutSamples = placed.map(({ block }) => ({
    metadata: block.samples,
    rows: block.sampleNames.map(() => width++),
  }));
  return {
    geneIds,
    sampleNames: placed.flatMap(({ block }) => block.sampleNames),
    values: joinLayer(placed, height, 'values') ?? new Float64Array(),
    averageLengths: joinLayer(placed, height, 'averageLengths'),
    abundances: joinLayer(placed, height, 'abundances'),
    lengths: joinLengths(placed, geneIds, warnings),
    genes: joinMetadata(
      placed.map(({ block, rows }) => ({ metadata: block.genes, rows })),
      height,
    ),
    samples: joinMetadata(aboutSamples, width),
  };
}
