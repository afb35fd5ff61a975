// Whoever is given out.loom will open it as loom, so a file never gets another format's extension.
import { invalidOption } from '../errors.js';

/** Only these are refused: names such as counts.txt, wt.counts or x.featureCounts promise nothing. */
const FORMAT_EXTENSIONS = new Set(
  [
    'csv tsv json jsonl ndjson xml yaml yml html htm',
    'xlsx xls xlsb xlsm ods numbers doc docx pdf png jpg jpeg svg',
    'loom h5 h5ad h5seurat hdf5 zarr mtx gct gctx biom',
    'rds rda rdata qs mat npy npz pkl pickle sav dta sas7bdat',
    'parquet feather arrow sqlite db duckdb',
    'zip tar tgz 7z bgz bz2 xz zst lz4',
  ].flatMap((group) => group.split(' ')),
);

/**
 * The extension of an output, in lower case and without any `.gz`. Throws if it names a format other
 * than those that are `written`.
 */
export function checkExtension(path: string, written: readonly string[], remedy: string): string {
  const extension = /\.(\w+)(\.gz)?$/i.exec(path)?.[1].toLowerCase() ?? '';
  if (written.includes(extension) || !FORMAT_EXTENSIONS.has(extension)) return extension;
  throw invalidOption(`Cannot write ${path} as .${extension}. ${remedy}`);
}
