import type { Command } from 'commander';

import type { Warning } from '../errors.js';
import { AtomicOutputs } from '../io/atomic-outputs.js';
import { STANDARD_STREAM } from '../io/paths.js';
import { tableFormatOf, writeTable } from '../io/table/write-table.js';
import { ENCODING_OPTION } from '../io/text-encoding.js';
import { CountMatrix } from '../matrix/count-matrix.js';
import { draftMatrix, MATRIX_LAYOUT_OPTIONS } from '../matrix/export/write-matrix.js';
import { GeneMatrix, labelsOf } from '../matrix/gene-matrix.js';
import { storedValues } from '../matrix/storage.js';
import { librarySizes } from '../normalize/library-sizes.js';
import { counted, grouped } from '../wording.js';
import { bareFlag, invalidOption } from '../option-checks.js';
import { type Declarations, oneOf } from '../option-kinds.js';
import { COUNT_INPUT_OPTIONS, countInputPaths, describeCounts, loadCounts } from './count-input.js';
import { addDeclaredFlags, declaredValues } from './declared-flags.js';
import { TUNING_FLAGS } from './normalize-flags.js';
import {
  applyFilters,
  FILTER_FLAGS,
  filtersOf,
  filterWarnings,
  findControlGenes,
  readControlGenes,
} from './normalize-genes.js';
import {
  type Method,
  type MethodInput,
  type MethodName,
  METHODS,
  type Tuning,
} from './normalize-methods.js';
import { report, REPORTING_OPTIONS } from './reporting.js';
import { applySampleFlags, DESIGN_FLAGS, loadSheet, SHEET_FLAGS } from './sample-input.js';
import { withStages } from './stage-progress.js';
import { TABLE_OUTPUT_OPTIONS, tableOutput } from './table-output.js';
import { THREADS_FLAG } from './threads-flag.js';

const METHOD_NAMES = Object.keys(METHODS) as MethodName[];

const METHOD_FLAG = {
  method: {
    flag: '--method <method>',
    kind: oneOf(METHOD_NAMES, {
      rpkm: 'fpkm',
      'log-cpm': 'logcpm',
      upperquartile: 'upper-quartile',
    }),
    group: 'Method',
    help: 'One of the methods listed below.',
  },
} satisfies Declarations;

const HELP_AFTER_FLAGS = `
Methods:
${METHOD_NAMES.map((name) => `  ${name.padEnd(16)}${METHODS[name].help}`).join('\n')}

Examples:
  tallyseq normalize --counts counts.tsv --method tmm -o tmm.tsv --write-factors factors.tsv
  tallyseq normalize --counts counts.tsv --method tpm -a genes.gtf -o tpm.xlsx
  tallyseq normalize --counts counts.tsv --method tmm --log --filter-by-expression \\
      --samples samples.csv --design '~ condition' -o logcpm.tsv
  tallyseq normalize --counts counts.tsv --method vst -o vst.tsv
  tallyseq merge *.htseq.txt -o - | tallyseq normalize --counts - --method size-factors -o -`;

const takes = ({ flags }: Method, flag: keyof Tuning): boolean => flags.includes(flag);

/** A flag that would do nothing is refused, since the user expects it to do something. */
function chooseMethod(command: Command): { name: MethodName; tuning: Tuning } {
  const { method: name } = declaredValues(command, METHOD_FLAG);
  if (!name) throw invalidOption(`Give --method: ${METHOD_FLAG.method.kind.expected}.`);
  const tuning = declaredValues(command, TUNING_FLAGS);
  for (const flag of Object.keys(tuning) as (keyof Tuning)[]) {
    if (takes(METHODS[name], flag)) continue;
    const takers = METHOD_NAMES.filter((other) => takes(METHODS[other], flag));
    throw invalidOption(
      `${bareFlag(TUNING_FLAGS[flag])} does not apply to ${name}, only to ${takers.join(', ')}.`,
    );
  }
  if (tuning.priorCount !== undefined && !tuning.log && name !== 'logcpm') {
    throw invalidOption('--prior-count needs --log or --method logcpm.');
  }
  return { name, tuning };
}

function withoutAverageLengths(matrix: CountMatrix): CountMatrix {
  return new CountMatrix({
    ...labelsOf(matrix),
    counts: storedValues(matrix),
    doubt: matrix.doubt,
  });
}

/** Unless the values are still counts, lengths have done their work, and a column of them would be mistaken for a sample. */
function withoutLengths(matrix: GeneMatrix): GeneMatrix {
  if (matrix instanceof CountMatrix) return matrix;
  return new GeneMatrix({ ...labelsOf(matrix), lengths: undefined, values: storedValues(matrix) });
}

interface Loaded {
  readonly input: MethodInput;
  readonly genesRead: number;
  readonly description: string;
  readonly warnings: readonly Warning[];
}

/** Nothing that it returns holds the unfiltered counts, whose memory can then be used again. */
async function loadInput(command: Command, tuning: Tuning): Promise<Loaded> {
  const { threads } = declaredValues(command, THREADS_FLAG);
  const filters = filtersOf(command);
  const sheet = await loadSheet(command);
  const list = tuning.controlGenesFile
    ? await readControlGenes(tuning.controlGenesFile, declaredValues(command, ENCODING_OPTION))
    : undefined;
  const counts = await loadCounts(command);
  const { design, ...sampled } = applySampleFlags(command, counts.matrix, sheet);
  const filtered = applyFilters(sampled.matrix, filters, design);
  const matrix = tuning.ignoreLengths ? withoutAverageLengths(filtered) : filtered;
  const controls = list && findControlGenes(matrix, list);
  return {
    input: {
      matrix,
      design,
      levelCase: declaredValues(command, DESIGN_FLAGS).levelCase,
      controlGenes: controls?.rows,
      tuning,
      threads,
    },
    genesRead: counts.matrix.geneIds.length,
    description: describeCounts(counts),
    warnings: [
      counts.warnings,
      sampled.warnings,
      filterWarnings(filters, design),
      list?.warnings ?? [],
      controls?.warnings ?? [],
    ].flat(),
  };
}

/** The output's path and format, once no file is found to be in the way of another. */
function checkFiles(
  command: Command,
  { controlGenesFile, factorsFile }: Tuning,
): ReturnType<typeof tableOutput> {
  const { samples } = declaredValues(command, SHEET_FLAGS);
  const inputs = [...countInputPaths(command), samples, controlGenesFile];
  if (inputs.filter((path) => path === STANDARD_STREAM).length > 1) {
    throw invalidOption('Only one input can be standard input. Name a file in place of -.');
  }
  if (factorsFile) tableFormatOf(factorsFile);
  return tableOutput(command, inputs, [factorsFile]);
}

async function normalize(command: Command): Promise<void> {
  const { name, tuning } = chooseMethod(command);
  const layout = declaredValues(command, MATRIX_LAYOUT_OPTIONS);
  const { path, format } = checkFiles(command, tuning);
  const { input, genesRead, description, warnings } = await loadInput(command, tuning);
  const method: Method = METHODS[name];
  const result = await withStages(command, async (onProgress) =>
    method.run({ ...input, onProgress }),
  );
  const { geneIds, sampleNames } = result.values;
  const factors = {
    library_size: result.factors?.library_size ?? librarySizes(input.matrix),
    ...result.factors,
  };
  const columns = Object.entries(factors).map(([name, values]) => ({ name, values: [...values] }));
  const { factorsFile } = tuning;
  await AtomicOutputs.run({}, async (outputs) => {
    if (factorsFile) {
      const table = [{ name: 'sample', values: sampleNames }, ...columns];
      await writeTable(outputs, factorsFile, table, { digits: 15, sheet: 'factors' });
    }
    await draftMatrix(outputs, withoutLengths(result.values), path, { ...layout, format });
  });
  const dropped = genesRead - geneIds.length;
  await report(command, {
    lines: [
      description,
      ...(dropped > 0
        ? [`The filters kept ${grouped(geneIds.length)} and dropped ${grouped(dropped)}.`]
        : []),
      `Wrote ${counted(geneIds.length, 'gene')}, normalized by ${name}, to ${path === STANDARD_STREAM ? 'standard output' : path}.`,
    ],
    summary: {
      method: name,
      genesRead,
      genes: geneIds.length,
      samples: sampleNames,
      factors: Object.fromEntries(columns.map(({ name, values }) => [name, values])),
    },
    outputs: factorsFile ? [path, factorsFile] : [path],
    warnings: [...warnings, ...(result.warnings ?? [])],
  });
}

export function addNormalizeCommand(program: Command): void {
  const command = program
    .command('normalize')
    .summary('Normalize counts: CPM, TPM, TMM, size factors and more.')
    .description('Write normalized counts, for plots and tables. Tests take the raw counts.')
    .usage('--counts FILE --method METHOD [-o FILE] [options]')
    .addHelpText('after', HELP_AFTER_FLAGS);
  addDeclaredFlags(command, {
    ...METHOD_FLAG,
    ...TABLE_OUTPUT_OPTIONS,
    ...MATRIX_LAYOUT_OPTIONS,
    ...TUNING_FLAGS,
    ...FILTER_FLAGS,
    ...COUNT_INPUT_OPTIONS,
    ...SHEET_FLAGS,
    ...DESIGN_FLAGS,
    ...THREADS_FLAG,
    ...REPORTING_OPTIONS,
  });
  command.action(() => normalize(command));
}
