import { join } from 'node:path';

import { rowLengths } from '../annotation/lengths.js';
import { invalidOption } from '../errors.js';
import { AtomicOutputs } from '../io/atomic-outputs.js';
import { checkExtension } from '../io/extensions.js';
import { withFolders } from '../io/output-folder.js';
import { checkOutputs, findExistingInputs, isStream } from '../io/paths.js';
import { writeChunks } from '../io/table/write-table.js';
import { storedLengths, storedValues } from '../matrix/storage.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { checkedOnUse, type OptionsOf, SIGNAL_OPTION, text } from '../option-kinds.js';
import { defaultThreads } from '../parallel/default-threads.js';
import { version } from '../version.js';
import { asCell, countTableChunks } from './count-table.js';
import { multiqcLabel, onOneLine } from './labels.js';
import { draftSparseFiles, sparsePaths } from './molecules/write-folder.js';
import { addon } from './native.js';
import {
  type Assignment,
  type CountResult,
  type Junction,
  LABEL_STATUSES,
  READS_PER_MOLECULE,
  type Status,
} from './result.js';

const OPTIONS = {
  /** The command to record in the table's first line, word by word. */
  command: checkedOnUse<readonly string[]>(),
  ...SIGNAL_OPTION,
};
export type WriteCountsOptions = OptionsOf<typeof OPTIONS>;

const JUNCTION_COLUMNS = [
  'PrimaryGene',
  'SecondaryGenes',
  ...['Site1', 'Site2'].flatMap((site) => [`${site}_chr`, `${site}_location`, `${site}_strand`]),
];

function* tableChunks(
  result: CountResult,
  command: readonly string[],
): Iterable<Uint8Array | string> {
  const { annotation, level, matrix } = result;
  const words = command.map((word) => `${JSON.stringify(word)} `).join('');
  yield `# Program:tallyseq v${version}; Command:${words}\n`;
  yield* countTableChunks({
    annotation,
    level,
    lengths: storedLengths(matrix) ?? rowLengths(annotation, level),
    columnNames: matrix.sampleNames.map(onOneLine),
    counts: storedValues(matrix),
  });
}

export function summaryText({
  summary,
  summaryRows,
}: {
  summary: readonly Assignment[];
  summaryRows: readonly Status[];
}): string {
  const ofLabels = LABEL_STATUSES.filter((status) =>
    summary.some(({ statuses }) => status in statuses),
  );
  const rows = [
    ['Status', ...summary.map(({ sample }) => multiqcLabel(sample))],
    ...[...summaryRows, ...ofLabels].map((status) => [
      status,
      ...summary.map(({ statuses }) => statuses[status] ?? 0),
    ]),
  ];
  if (summary.some(({ molecules }) => molecules !== undefined)) {
    // MultiQC adds every row of whole numbers to the reads, so this one always has decimals.
    const ratios = summary.map(({ readsPerMolecule = NaN }) =>
      readsPerMolecule.toFixed(4).replace('NaN', 'NA'),
    );
    rows.push([READS_PER_MOLECULE, ...ratios]);
  }
  return rows.map((row) => `${row.join('\t')}\n`).join('');
}

function* junctionChunks(
  junctions: Iterable<Junction>,
  sampleNames: readonly string[],
): Iterable<string> {
  const CHUNK_LENGTH = 1 << 16;
  let chunk = `${[...JUNCTION_COLUMNS, ...sampleNames.map(onOneLine)].map(asCell).join('\t')}\n`;
  for (const { genes, contig, left, right, strand, counts } of junctions) {
    const secondary = genes.length > 1 ? genes.slice(1).join(',') : 'NA';
    const side = strand ?? 'NA';
    const place = asCell(contig);
    chunk +=
      `${asCell(genes.at(0) ?? 'NA')}\t${asCell(secondary)}\t${place}\t${left}\t${side}\t` +
      `${place}\t${right}\t${side}\t${counts.join('\t')}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

export interface CountFiles {
  readonly hasJunctions: boolean;
  /** Cells get a folder rather than a table. */
  readonly hasCells: boolean;
}

function cellFilePaths(folder: string, withJunctions: boolean): string[] {
  if (isStream(folder) || /\.(txt|[ct]sv|mtx|h5|h5ad|loom|xlsx|json|rds|gz)$/i.test(folder)) {
    throw invalidOption(
      `Counts by barcode are a folder of files, so -o must name a folder rather than ${folder}. ` +
        'de and run read it, and tallyseq merge turns it into a table.',
    );
  }
  const names = ['counts.summary', ...(withJunctions ? ['counts.jcounts'] : [])];
  const { matrix, features, barcodes } = sparsePaths(folder);
  return [matrix, ...names.map((name) => join(folder, name)), features, barcodes];
}

/** The counts, their summary, any junctions, and any labels of a sparse matrix. A stream gets only the first. */
export function countFilePaths(
  path: string,
  { hasJunctions: withJunctions, hasCells }: CountFiles,
): string[] {
  if (hasCells) return cellFilePaths(path, withJunctions);
  const remedy =
    "This is featureCounts' tab-separated table, so end its name in .txt or .tsv. " +
    'tallyseq merge turns it into CSV, JSON or xlsx.';
  checkExtension(path, ['tsv'], remedy);
  if (!isStream(path))
    return [path, `${path}.summary`, ...(withJunctions ? [`${path}.jcounts`] : [])];
  if (!withJunctions) return [path];
  throw invalidOption(`-J writes OUTPUT.jcounts, so -o must name a file rather than ${path}.`);
}

function filesOf({ junctions, cells }: CountResult): CountFiles {
  return { hasJunctions: junctions !== undefined, hasCells: cells !== undefined };
}

export async function draftCountFiles(
  outputs: AtomicOutputs,
  result: CountResult,
  path: string,
  command: readonly string[],
  threads = defaultThreads(),
): Promise<void> {
  const { junctions, cells } = result;
  const paths = countFilePaths(path, filesOf(result));
  // The table comes last, so that whoever sees it appear finds the other files there too.
  if (junctions)
    await outputs.write(paths[2], junctionChunks(junctions, result.matrix.sampleNames));
  if (paths.length > 1) await outputs.write(paths[1], [summaryText(result)]);
  if (cells) await draftSparseFiles(outputs, cells, path, threads);
  else await writeChunks(outputs, path, tableChunks(result, command));
}

/**
 * Writes featureCounts' files: the table to `path`, the summary to `path.summary`, and any
 * junctions to `path.jcounts`. They appear together, or not at all. If the result has `cells`,
 * `path` is a folder for their matrix, and is made if need be.
 */
export async function writeCounts(
  result: CountResult,
  path: string,
  options: WriteCountsOptions = {},
): Promise<void> {
  const { command = [], signal } = checkDeclaredOptions(options, OPTIONS);
  if (!text.accepts(path)) throw invalidOption('writeCounts needs the path of the table to write.');
  const inputs = findExistingInputs([
    result.annotation.file,
    ...result.summary.map(({ file }) => file),
  ]);
  const paths = countFilePaths(path, filesOf(result));
  await withFolders(result.cells ? [path] : [], () => {
    checkOutputs(paths, inputs);
    return AtomicOutputs.run({ signal, guard: addon() }, (outputs) =>
      draftCountFiles(outputs, result, path, command),
    );
  });
}
