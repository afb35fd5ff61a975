// A matrix as one JSON object, which keeps everything that it has.
import { invalidInput } from '../errors.js';
import { jsonCell } from '../io/table/write-json.js';
import { excerpt } from '../wording.js';
import type { Block } from './block.js';
import type { Cell, Metadata } from './metadata.js';
import { allocateValues } from './storage.js';

const FORMAT = 'tallyseq-matrix';
const VERSION = 1;
const LAYERS = ['values', 'averageLengths', 'abundances'] as const;
const CHUNK_LENGTH = 1 << 16;

function* layerChunks(
  layer: Float64Array,
  { geneIds, sampleNames }: Block,
): Generator<string, void> {
  const rows = geneIds.length;
  let text = '[';
  for (let row = 0; row < rows; row++) {
    const cells = sampleNames.map((_, sample) => jsonCell(layer[sample * rows + row]));
    text += `${row === 0 ? '' : ','}\n[${cells.join(',')}]`;
    if (text.length < CHUNK_LENGTH) continue;
    yield text;
    text = '';
  }
  yield `${text}\n]`;
}

export function* matrixJsonChunks(
  block: Block,
  kind: 'counts' | 'values',
): Generator<string, void> {
  const { geneIds, sampleNames, lengths, genes, samples } = block;
  const labels = {
    version: VERSION,
    kind,
    sampleNames,
    samples,
    geneIds,
    genes,
    lengths: lengths && [...lengths],
  };
  yield `{\n"format":"${FORMAT}"`;
  for (const [key, value] of Object.entries(labels)) {
    if (value !== undefined) yield `,\n"${key}":${JSON.stringify(value)}`;
  }
  for (const key of LAYERS) {
    const layer = block[key];
    if (!layer) continue;
    yield `,\n"${key}":`;
    yield* layerChunks(layer, block);
  }
  yield '\n}\n';
}

class MatrixDocument {
  constructor(
    private readonly file: string,
    private readonly members: Readonly<Record<string, unknown>>,
  ) {}

  private list<Item>(
    key: string,
    value: unknown,
    length: number | undefined,
    items: string,
    accepts: (item: unknown) => boolean,
  ): Item[] {
    if (Array.isArray(value) && value.length === (length ?? value.length) && value.every(accepts)) {
      return value as Item[];
    }
    const count = length === undefined ? '' : `${length} `;
    throw invalidInput(`${this.file}: ${key} must be a list of ${count}${items}. Export it again.`);
  }

  names(key: string): string[] {
    return this.list(
      key,
      this.members[key],
      undefined,
      'names',
      (name) => typeof name === 'string' && name !== '',
    );
  }

  metadata(key: string, length: number): Metadata {
    const isCell = (cell: unknown): boolean =>
      cell === null || typeof cell === 'string' || typeof cell === 'number';
    return Object.fromEntries(
      Object.entries(this.members[key] ?? {}).map(([name, cells]) => [
        name,
        this.list<Cell>(`${key}.${name}`, cells, length, 'texts, numbers or nulls', isCell),
      ]),
    );
  }

  lengths(count: number): Float64Array | undefined {
    const { lengths } = this.members;
    if (lengths === undefined) return undefined;
    const isLength = (cell: unknown): boolean =>
      cell === null || (typeof cell === 'number' && cell >= 0);
    const cells = this.list<number | null>('lengths', lengths, count, 'lengths or nulls', isLength);
    return Float64Array.from(cells, (cell) => cell ?? NaN);
  }

  layer(key: string, geneIds: readonly string[], sampleNames: readonly string[]): Float64Array {
    const rows = this.list<unknown>(key, this.members[key], geneIds.length, 'rows', Array.isArray);
    const lists = rows.map((cells, row) =>
      this.list<unknown>(
        `the row of ${excerpt(geneIds[row])} in ${key}`,
        cells,
        sampleNames.length,
        'numbers',
        () => true,
      ),
    );
    const layer = allocateValues(geneIds.length * sampleNames.length);
    lists.forEach((cells, row) => {
      cells.forEach((cell, sample) => {
        if (typeof cell !== 'number' || cell < 0 || cell === Infinity) {
          throw invalidInput(
            `${this.file}: in ${key}, gene ${excerpt(geneIds[row])} of sample ${excerpt(sampleNames[sample])} ` +
              `is ${excerpt(JSON.stringify(cell))}. It must be a number that is not negative.`,
          );
        }
        layer[sample * geneIds.length + row] = cell;
      });
    });
    return layer;
  }
}

/** Reads the object as counts. */
export function blockOfDocument(file: string, members: Readonly<Record<string, unknown>>): Block {
  if (members.format !== FORMAT) {
    throw invalidInput(
      `${file} is JSON, but its format is not "${FORMAT}". Give a table of counts.`,
    );
  }
  if (members.version !== VERSION) {
    throw invalidInput(
      `${file} is version ${JSON.stringify(members.version)} of ${FORMAT}, and this release reads ` +
        `version ${VERSION}. Update tallyseq.`,
    );
  }
  const document = new MatrixDocument(file, members);
  const geneIds = document.names('geneIds');
  const sampleNames = document.names('sampleNames');
  const optional = (key: string): Float64Array | undefined =>
    key in members ? document.layer(key, geneIds, sampleNames) : undefined;
  return {
    geneIds,
    sampleNames,
    genes: document.metadata('genes', geneIds.length),
    samples: document.metadata('samples', sampleNames.length),
    lengths: document.lengths(geneIds.length),
    values: document.layer('values', geneIds, sampleNames),
    averageLengths: optional('averageLengths'),
    abundances: optional('abundances'),
  };
}
