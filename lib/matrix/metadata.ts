import { invalidOption } from '../errors.js';

/** `null` is a missing value. */
export type Cell = string | number | null;

/** Named columns, each with a value for every gene or for every sample. */
export type Metadata = Readonly<Record<string, readonly Cell[]>>;

/** The columns that say what a gene is, in the order that tables show them. */
export const GENE_DESCRIPTORS: readonly string[] = ['gene_name', 'gene_biotype', 'description'];

/** A frozen copy. It has no prototype, so a column may have any name. */
export function freezeMetadata(metadata: Metadata, rows: number, kind: string): Metadata {
  const frozen = Object.create(null) as Record<string, readonly Cell[]>;
  for (const [name, cells] of Object.entries(metadata)) {
    if (cells.length !== rows) {
      throw invalidOption(`The column '${name}' has ${cells.length} values for ${rows} ${kind}.`);
    }
    frozen[name] = Object.isFrozen(cells) ? cells : Object.freeze(Array.from(cells));
  }
  return Object.freeze(frozen);
}
