import { rowLengths } from '../annotation/lengths.js';
import { invalidOption } from '../errors.js';
import { AtomicOutputs } from '../io/atomic-outputs.js';
import { checkExtension } from '../io/extensions.js';
import { checkOutputs, findExistingInputs, isStream } from '../io/paths.js';
import { writeChunks } from '../io/table/write-table.js';
import { storedLengths, storedValues } from '../matrix/storage.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { checkedOnUse, type OptionsOf, SIGNAL_OPTION, text } from '../option-kinds.js';
import { version } from '../version.js';
import { asCell, countTableChunks } from './count-table.js';
import { multiqcLabel, onOneLine } from './labels.js';
import { addon } from './native.js';
import type { Assignment, CountResult, Junction, Status } from './result.js';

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
  const rows = [
    ['Status', ...summary.map(({ sample }) => multiqcLabel(sample))],
    ...summaryRows.map((status) => [status, ...summary.map(({ statuses }) => statuses[status])]),
  ];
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

/** The table, its summary and any junctions. A stream has no name for the other two to extend. */
export function countFilePaths(path: string, withJunctions: boolean): string[] {
  const remedy =
    "This is featureCounts' tab-separated table, so end its name in .txt or .tsv. " +
    'tallyseq merge turns it into CSV, JSON or xlsx.';
  checkExtension(path, ['tsv'], remedy);
  if (!isStream(path))
    return [path, `${path}.summary`, ...(withJunctions ? [`${path}.jcounts`] : [])];
  if (!withJunctions) return [path];
  throw invalidOption(`-J writes OUTPUT.jcounts, so -o must name a file rather than ${path}.`);
}

export async function draftCountFiles(
  outputs: AtomicOutputs,
  result: CountResult,
  path: string,
  command: readonly string[],
): Promise<void> {
  const { junctions } = result;
  const paths = countFilePaths(path, junctions !== undefined);
  // The table comes last, so that whoever sees it appear finds the other files there too.
  if (junctions)
    await outputs.write(paths[2], junctionChunks(junctions, result.matrix.sampleNames));
  if (paths.length > 1) await outputs.write(paths[1], [summaryText(result)]);
  await writeChunks(outputs, path, tableChunks(result, command));
}

/**
 * Writes featureCounts' files: the table to `path`, the summary to `path.summary`, and any
 * junctions to `path.jcounts`. They appear together, or not at all.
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
  checkOutputs(countFilePaths(path, result.junctions !== undefined), inputs);
  await AtomicOutputs.run({ signal, guard: addon() }, (outputs) =>
    draftCountFiles(outputs, result, path, command),
  );
}
