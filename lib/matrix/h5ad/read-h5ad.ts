// Reads the layout of anndata 0.7 and later.
import { invalidInput, invalidOption, TallyseqError } from '../../errors.js';
import { type Hdf5, readHdf5 } from '../../io/hdf5.js';
import { loadPackage } from '../../io/packages.js';
import { choices } from '../../suggestions.js';
import { means, metadataName } from '../../tables/headings.js';
import { excerpt, grouped } from '../../wording.js';
import type { Block } from '../block.js';
import type { Cell, Metadata } from '../metadata.js';
import { allocateValues } from '../storage.js';
import { INDEX, KIND_KEY, LAYER_NAMES, SLASH_STAND_IN } from './names.js';
import { fitsH5ad } from './write-h5ad.js';

export interface H5adCounts {
  readonly block: Block;
  /** Which of its matrices was read. */
  readonly columns: string;
  readonly isNotCounts: boolean;
}

interface Frame {
  readonly index: string[];
  readonly columns: Metadata;
}

type Values = ArrayLike<number | bigint | string>;

class H5adFile {
  private readonly classes = loadPackage('hdf5');

  constructor(
    private readonly file: string,
    private readonly root: Hdf5.Group,
  ) {}

  /** The package throws if a group on the way is missing. */
  private find(path: string): Hdf5.Entity | undefined {
    return path
      .split('/')
      .reduce<Hdf5.Entity | undefined>(
        (parent, name) =>
          parent instanceof this.classes.Group && parent.keys().includes(name)
            ? (parent.get(name) ?? undefined)
            : undefined,
        this.root,
      );
  }

  group(path: string): Hdf5.Group | undefined {
    const found = this.find(path);
    return found instanceof this.classes.Group ? found : undefined;
  }

  dataset(path: string): Hdf5.Dataset | undefined {
    const found = this.find(path);
    return found instanceof this.classes.Dataset ? found : undefined;
  }

  has(path: string): boolean {
    return this.find(path) !== undefined;
  }

  private malformed(path: string): TallyseqError {
    return invalidInput(
      `${this.file}: ${path} is missing, or is not as anndata writes it. Save the file again with anndata.`,
    );
  }

  private values(path: string, length?: number): Values {
    const dataset = this.dataset(path);
    const size = dataset?.shape?.reduce((product, extent) => product * extent, 1);
    if (!dataset || size === undefined || size !== (length ?? size)) throw this.malformed(path);
    return size === 0 ? [] : (dataset.value as Values);
  }

  private attribute(group: Hdf5.Group, name: string): unknown {
    return name in group.attrs ? group.attrs[name].json_value : undefined;
  }

  private cells(path: string, length?: number): Cell[] {
    const categories = [`${path}/categories`, path.replace(/[^/]*$/, '__categories/$&')].find(
      (each) => this.has(each),
    );
    if (categories) {
      // Numbered groups must stay groups.
      const levels = this.cells(categories).map((level) => (level === null ? null : String(level)));
      const codes = this.values(this.group(path) ? `${path}/codes` : path, length);
      return Array.from(codes, (code) => levels[Number(code)] ?? null);
    }
    if (this.group(path)) {
      const isMissing = this.values(`${path}/mask`, length);
      return this.cells(`${path}/values`, length).map((cell, at) => (isMissing[at] ? null : cell));
    }
    const isBoolean = this.dataset(path)?.metadata.enum_type !== undefined;
    return Array.from(this.values(path, length), (value) => {
      if (isBoolean) return value ? 'True' : 'False';
      return typeof value === 'string'
        ? value || null
        : Number.isNaN(Number(value))
          ? null
          : Number(value);
    });
  }

  frame(path: string): Frame {
    const group = this.group(path);
    if (!group) throw this.malformed(path);
    const indexPath = `${path}/${(this.attribute(group, '_index') as string | undefined) ?? INDEX}`;
    const index = this.cells(indexPath).map((cell) => String(cell ?? ''));
    if (index.includes(''))
      throw invalidInput(
        `${this.file}: row ${index.indexOf('') + 1} of ${path} has no name. Give it one.`,
      );
    // A list of one column can come as plain text.
    const names = [this.attribute(group, 'column-order') ?? []].flat() as string[];
    const columns = names.map((name) => [
      name.replaceAll(SLASH_STAND_IN, '/'),
      this.cells(`${path}/${name}`, index.length),
    ]);
    return { index, columns: Object.fromEntries(columns) as Metadata };
  }

  /** Dense, or sparse by rows or by columns. */
  layer(path: string, samples: number, genes: number): Float64Array {
    const sparse = this.group(path);
    const shape = sparse ? this.attribute(sparse, 'shape') : this.dataset(path)?.shape;
    if (String(shape) !== `${samples},${genes}`) throw this.malformed(path);
    const layer = allocateValues(samples * genes);
    if (!sparse) {
      const values = this.values(path);
      for (let at = 0; at < layer.length; at++) layer[at] = Number(values[at]);
      return layer;
    }
    const isByGene = this.attribute(sparse, 'encoding-type') === 'csc_matrix';
    const [lines, across] = isByGene ? [genes, samples] : [samples, genes];
    const starts = this.values(`${path}/indptr`, lines + 1);
    const [places, values] = ['indices', 'data'].map((name) =>
      this.values(`${path}/${name}`, Number(starts[lines])),
    );
    for (let line = 0; line < lines; line++) {
      for (let at = Number(starts[line]); at < Number(starts[line + 1]); at++) {
        const place = Number(places[at]);
        if (!(place >= 0 && place < across)) throw this.malformed(path);
        layer[isByGene ? place * genes + line : line * genes + place] += Number(values[at]);
      }
    }
    return layer;
  }
}

/** By the names that --layer takes. */
function matricesOf(h5ad: H5adFile): Map<string, string> {
  const layers = h5ad.group('layers')?.keys() ?? [];
  const all = [['X', 'X'], ['raw', 'raw/X'], ...layers.map((name) => [name, `layers/${name}`])] as [
    string,
    string,
  ][];
  return new Map(all.filter(([, path]) => h5ad.has(path)));
}

function checkValues(
  file: string,
  name: string,
  others: readonly string[],
  { values, geneIds, sampleNames }: Block,
): void {
  const at = values.findIndex((value) => !(value >= 0 && value < Infinity));
  if (at < 0) return;
  const [gene, sample] = [
    geneIds[at % geneIds.length],
    sampleNames[Math.floor(at / geneIds.length)],
  ];
  const remedy =
    others.length > 0
      ? `Choose the counts with --layer: ${others.join(', ')}.`
      : 'Give a file with the raw counts.';
  throw invalidInput(
    `${file}: in ${name}, gene ${excerpt(gene)} of sample ${excerpt(sample)} is ${values[at]}, which is no count. ${remedy}`,
  );
}

/** Known headings get our names, and a column of lengths is set apart. */
function aboutGenes({ columns }: Frame): Pick<Block, 'genes' | 'lengths'> {
  const isLengths = (name: string): boolean =>
    means(name, 'length') &&
    columns[name].every((cell) => cell === null || (typeof cell === 'number' && cell >= 0));
  const ofLengths = Object.keys(columns).find(isLengths);
  const genes = new Map<string, readonly Cell[]>();
  for (const [heading, cells] of Object.entries(columns)) {
    const name = metadataName(heading);
    if (heading !== ofLengths)
      genes.set(name in columns || genes.has(name) ? heading : name, cells);
  }
  const lengths =
    ofLengths === undefined
      ? undefined
      : Float64Array.from(columns[ofLengths], (cell) => Number(cell ?? NaN));
  return { genes: Object.fromEntries(genes), lengths };
}

function readMatrix(file: string, h5ad: H5adFile, path: string): Block {
  const [samples, genes] = [h5ad.frame('obs'), h5ad.frame(path === 'raw/X' ? 'raw/var' : 'var')];
  const labels = { geneIds: genes.index, sampleNames: samples.index };
  if (!fitsH5ad(labels)) {
    const size = `${grouped(samples.index.length)} samples of ${grouped(genes.index.length)} genes`;
    throw new TallyseqError(
      'LIMIT_EXCEEDED',
      `${file} has ${size}, and the limit is 134 million values. If they are cells, first sum them to samples.`,
    );
  }
  const layer = (each: string): Float64Array =>
    h5ad.layer(each, samples.index.length, genes.index.length);
  const [averageLengths, abundances] = Object.values(LAYER_NAMES).map((name) =>
    path === 'X' && h5ad.has(`layers/${name}`) ? layer(`layers/${name}`) : undefined,
  );
  return {
    ...labels,
    ...aboutGenes(genes),
    samples: samples.columns,
    values: layer(path),
    averageLengths,
    abundances,
  };
}

function countsOf(file: string, h5ad: H5adFile, wanted: string | undefined): H5adCounts {
  const matrices = matricesOf(h5ad);
  const names = [...matrices.keys()];
  if (!h5ad.group('obs') || names.length === 0) {
    throw invalidInput(
      `${file} is an HDF5 file, but no h5ad file of anndata 0.7 or later with a matrix. Of kallisto's output, give abundance.tsv.`,
    );
  }
  if (wanted !== undefined && !matrices.has(wanted))
    throw invalidOption(
      `${file} has no layer ${excerpt(wanted)}. ${choices(wanted, 'layers', names)}`,
    );
  const read = (name: string): Block => readMatrix(file, h5ad, matrices.get(name) ?? name);
  // X is often normalized, with the counts kept beside it.
  let name = wanted ?? names.find((each) => /^(raw.?)?counts?$/i.test(each)) ?? names[0];
  let block = read(name);
  if (
    wanted === undefined &&
    name === 'X' &&
    matrices.has('raw') &&
    !block.values.every(Number.isInteger)
  ) {
    const raw = read('raw');
    if (raw.values.every(Number.isInteger)) [name, block] = ['raw', raw];
  }
  const others = names.filter((each) => each !== name);
  checkValues(file, name, others, block);
  const isNotCounts = name === 'X' && h5ad.dataset(`uns/${KIND_KEY}`)?.value === 'values';
  return { block, isNotCounts, columns: `${excerpt(name)} as the counts, with obs as the samples` };
}

/** `layer` is `X`, `raw` or the name of a layer. */
export function readH5ad(
  file: string,
  bytes: Uint8Array,
  layer: string | undefined,
): Promise<H5adCounts> {
  return readHdf5(file, bytes, (root) => countsOf(file, new H5adFile(file, root), layer));
}
