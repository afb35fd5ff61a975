// What the parts of a matrix are called in an h5ad file, anndata's format. There the samples are the
// observations and the genes the variables, so X has the very layout of our values.

export const LAYER_NAMES = { averageLengths: 'average_lengths', abundances: 'abundances' } as const;
export const LENGTH_COLUMN = 'length';
/** In `uns`: `counts` or `values`. */
export const KIND_KEY = 'tallyseq_kind';
export const INDEX = '_index';

/** A slash would start a group in HDF5, so a column's name has the division slash in its place. */
export const SLASH_STAND_IN = '\u2215';
