import { invalidOption, TallyseqError } from '../../errors.js';
import { type Hdf5, hdf5Bytes } from '../../io/hdf5.js';
import type { Block } from '../block.js';
import type { Cell, Metadata } from '../metadata.js';
import { INDEX, KIND_KEY, LAYER_NAMES, LENGTH_COLUMN, SLASH_STAND_IN } from './names.js';

const ENCODING_VERSIONS = {
  anndata: '0.1.0',
  dict: '0.1.0',
  dataframe: '0.2.0',
  array: '0.2.0',
  'string-array': '0.2.0',
  string: '0.2.0',
};
const CHUNK_VALUES = 1 << 16;

function encoded<Part extends Hdf5.Group | Hdf5.Dataset>(
  part: Part,
  type: keyof typeof ENCODING_VERSIONS,
): Part {
  part.create_attribute('encoding-type', type);
  part.create_attribute('encoding-version', ENCODING_VERSIONS[type]);
  return part;
}

function addTexts(group: Hdf5.Group, name: string, texts: readonly string[]): void {
  encoded(
    group.create_dataset({ name, data: [...texts], shape: [texts.length], dtype: 'S' }),
    'string-array',
  );
}

/** Missing text is empty. A categorical column could say so, but needs a type that the package cannot write. */
function addColumn(table: Hdf5.Group, name: string, cells: readonly Cell[]): void {
  if (cells.some((cell) => typeof cell === 'string'))
    addTexts(
      table,
      name,
      cells.map((cell) => String(cell ?? '')),
    );
  else
    encoded(
      table.create_dataset({ name, data: Float64Array.from(cells, (cell) => Number(cell ?? NaN)) }),
      'array',
    );
}

function addTable(
  root: Hdf5.Group,
  name: string,
  index: readonly string[],
  columns: Metadata,
  path: string,
): void {
  const table = encoded(root.create_group(name), 'dataframe');
  const keys = Object.keys(columns).map((key) => key.replaceAll('/', SLASH_STAND_IN));
  const reserved = keys.find((key) => [INDEX, '.', ''].includes(key));
  if (reserved !== undefined)
    throw invalidOption(`${path} cannot hold a column named '${reserved}'. Rename it.`);
  table.create_attribute('_index', INDEX);
  // The package cannot write an empty list of texts.
  table.create_attribute('column-order', keys.length > 0 ? keys : new Float64Array());
  addTexts(table, INDEX, index);
  for (const [at, cells] of Object.values(columns).entries()) addColumn(table, keys[at], cells);
}

function addLayer(
  group: Hdf5.Group,
  name: string,
  values: Float64Array,
  { sampleNames, geneIds }: Block,
): void {
  const shape = [sampleNames.length, geneIds.length];
  const columns = Math.min(shape[1], CHUNK_VALUES);
  const chunks = [Math.min(shape[0], Math.floor(CHUNK_VALUES / columns)), columns];
  encoded(
    group.create_dataset({
      name,
      data: values,
      shape,
      chunks,
      compression: 'gzip',
      compression_opts: 1,
    }),
    'array',
  );
}

/** The package's memory is 2 GiB. */
const MOST_VALUES = 2 ** 27;

export function fitsH5ad({
  geneIds,
  sampleNames,
}: Pick<Block, 'geneIds' | 'sampleNames'>): boolean {
  return geneIds.length * sampleNames.length <= MOST_VALUES;
}

export function h5adBytes(
  path: string,
  block: Block,
  kind: 'counts' | 'values',
): Promise<Uint8Array> {
  const { geneIds, sampleNames, lengths, genes, samples } = block;
  if (geneIds.length === 0) throw invalidOption(`The matrix for ${path} has no genes.`);
  if (!fitsH5ad(block))
    throw new TallyseqError(
      'LIMIT_EXCEEDED',
      `${path}: h5ad is written with up to 134 million values. Write TSV.`,
    );
  return hdf5Bytes((root) => {
    encoded(root, 'anndata');
    addLayer(root, 'X', block.values, block);
    addTable(root, 'obs', sampleNames, samples, path);
    addTable(
      root,
      'var',
      geneIds,
      { ...genes, ...(lengths && { [LENGTH_COLUMN]: Array.from(lengths) }) },
      path,
    );
    const [layers, notes] = ['layers', 'uns', 'obsm', 'varm', 'obsp', 'varp'].map((name) =>
      encoded(root.create_group(name), 'dict'),
    );
    for (const key of ['averageLengths', 'abundances'] as const) {
      const values = block[key];
      if (values) addLayer(layers, LAYER_NAMES[key], values, block);
    }
    encoded(notes.create_dataset({ name: KIND_KEY, data: kind }), 'string');
  });
}
