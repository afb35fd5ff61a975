import type { Command } from 'commander';

import { COUNT_INPUT_OPTIONS, countInputPaths } from '../experiment/inputs/counts.js';
import { FORMULA_OPTIONS, loadStudy, SHEET_OPTIONS } from '../experiment/inputs/samples.js';
import { METHODS } from '../experiment/normalize/methods.js';
import { chooseMethod, normalize, NORMALIZE_OPTIONS } from '../experiment/normalize/normalize.js';
import { BY_SAMPLE_FACTORS, METHOD_OPTIONS } from '../experiment/normalize/options.js';
import { AtomicOutputs } from '../io/atomic-outputs.js';
import { tableFormatOf, writeTable } from '../io/table/write-table.js';
import {
  draftMatrix,
  matrixFormatOf,
  MATRIX_OUTPUT_OPTIONS,
} from '../matrix/export/write-matrix.js';
import { pickOptions, refuseIdle } from '../option-checks.js';
import { type Declarations, text } from '../option-kinds.js';
import { THREADS_OPTION } from '../parallel/default-threads.js';
import { counted, grouped } from '../wording.js';
import { GENE_FILTERS } from '../normalize/gene-filters.js';
import { addDeclaredFlags, declaredValues } from './declared-flags.js';
import { withProgress } from './progress.js';
import { report, REPORTING_OPTIONS } from './reporting.js';
import { describeOutput, OUTPUT_OPTION, outputPath } from './table-output.js';

const FLAGS = {
  ...METHOD_OPTIONS,
  ...OUTPUT_OPTION,
  ...MATRIX_OUTPUT_OPTIONS,
  writeFactors: {
    flag: '--write-factors <file>',
    kind: text,
    group: 'Output',
    methods: BY_SAMPLE_FACTORS,
    help: "Also write a table of each sample's library size and factor.",
  },
  ...GENE_FILTERS,
  ...COUNT_INPUT_OPTIONS,
  ...SHEET_OPTIONS,
  ...FORMULA_OPTIONS,
  ...THREADS_OPTION,
  ...REPORTING_OPTIONS,
} satisfies Declarations;

const METHOD_LINES = Object.entries(METHODS).map(
  ([name, { help }]) => `  ${name.padEnd(16)}${help}`,
);

const HELP_AFTER_FLAGS = `
Methods:
${METHOD_LINES.join('\n')}

Examples:
  tallyseq normalize --counts counts.tsv --method tmm -o tmm.tsv --write-factors factors.tsv
  tallyseq normalize --counts counts.tsv --method tpm -a genes.gtf -o tpm.xlsx
  tallyseq normalize --counts counts.tsv --method tmm --log --filter-by-expression \\
      --samples samples.csv --design '~ condition' -o logcpm.tsv
  tallyseq normalize --counts counts.tsv --method vst -o vst.tsv
  tallyseq merge *.htseq.txt -o - | tallyseq normalize --counts - --method size-factors -o -`;

async function writeNormalized(command: Command): Promise<void> {
  const flags = declaredValues(command, FLAGS);
  const { writeFactors, threads } = flags;
  const method = chooseMethod(flags);
  refuseIdle(flags, FLAGS, method);
  if (writeFactors) tableFormatOf(writeFactors);
  const inputs = [...countInputPaths(flags), flags.samples, flags.controlGenes].flat();
  const path = outputPath(command, inputs, [writeFactors]);
  const format = matrixFormatOf(path, declaredValues(command, MATRIX_OUTPUT_OPTIONS));

  const study = await loadStudy(flags);
  const options = { ...pickOptions(flags, NORMALIZE_OPTIONS), method, threads };
  const { matrix, factors, warnings } = await withProgress(command, (onProgress) =>
    normalize(study.matrix, { ...options, onProgress }),
  );
  const columns = Object.entries(factors).map(([name, values]) => ({ name, values: [...values] }));
  await AtomicOutputs.run({}, async (outputs) => {
    if (writeFactors) {
      const table = [{ name: 'sample', values: matrix.sampleNames }, ...columns];
      await writeTable(outputs, writeFactors, table, { digits: 15, sheet: 'factors' });
    }
    await draftMatrix(outputs, matrix, path, {
      ...pickOptions(flags, MATRIX_OUTPUT_OPTIONS),
      format,
    });
  });
  const [genesRead, genes] = [study.matrix.geneIds.length, matrix.geneIds.length];
  await report(command, {
    lines: [
      ...study.description,
      ...(genes < genesRead
        ? [`The filters kept ${grouped(genes)} and dropped ${grouped(genesRead - genes)}.`]
        : []),
      `Wrote ${counted(genes, 'gene')}, normalized by ${method}, to ${describeOutput(path)}.`,
    ],
    summary: {
      method,
      genesRead,
      genes,
      samples: matrix.sampleNames,
      factors: Object.fromEntries(columns.map(({ name, values }) => [name, values])),
    },
    outputs: writeFactors ? [path, writeFactors] : [path],
    warnings: [...study.warnings, ...warnings],
  });
}

export function addNormalizeCommand(program: Command): void {
  const command = program
    .command('normalize')
    .summary('Normalize counts: CPM, TPM, TMM, size factors and more.')
    .description('Write normalized counts, for plots and tables. Tests take the raw counts.')
    .usage('--counts FILE --method METHOD [-o FILE] [options]')
    .addHelpText('after', HELP_AFTER_FLAGS);
  addDeclaredFlags(command, FLAGS).action(() => writeNormalized(command));
}
