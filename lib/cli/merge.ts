import type { Command } from 'commander';

import { invalidOption, type Warning } from '../errors.js';
import { applyEdits, EDIT_OPTIONS, editInputs } from '../experiment/edit-matrix.js';
import { COUNT_READING_OPTIONS, countInputPaths } from '../experiment/inputs/counts.js';
import { loadStudy, SHEET_OPTIONS } from '../experiment/inputs/samples.js';
import { AtomicOutputs } from '../io/atomic-outputs.js';
import { type TableColumn, tableFormatOf, writeTable } from '../io/table/write-table.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import {
  draftMatrix,
  matrixFormatOf,
  MATRIX_OUTPUT_OPTIONS,
} from '../matrix/export/write-matrix.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { type Declarations, inGroup, type OptionsOf, text } from '../option-kinds.js';
import { counted, someNames } from '../wording.js';
import { addDeclaredFlags, declaredValues } from './declared-flags.js';
import { report, REPORTING_OPTIONS } from './reporting.js';
import { describeOutput, OUTPUT_OPTION, outputPath } from './table-output.js';

const COMPANION_OPTIONS = inGroup('Output', {
  writeLengths: {
    flag: '--write-lengths <file>',
    kind: text,
    help: "Write each gene's average transcript length in each sample, for --average-lengths.",
  },
  writeAbundances: {
    flag: '--write-abundances <file>',
    kind: text,
    help: "Write each gene's TPM in each sample, as Salmon, kallisto or RSEM estimated it.",
  },
  writeSamples: {
    flag: '--write-samples <file>',
    kind: text,
    help: 'Write what is known of the samples, such as the columns of --cells, as a sheet for de.',
  },
});

export const MERGE_OPTIONS = {
  ...OUTPUT_OPTION,
  ...MATRIX_OUTPUT_OPTIONS,
  ...COMPANION_OPTIONS,
  ...COUNT_READING_OPTIONS,
  ...SHEET_OPTIONS,
  ...EDIT_OPTIONS,
  ...REPORTING_OPTIONS,
} satisfies Declarations;

const EXAMPLES = `
Examples:
  tallyseq merge star/*ReadsPerGene.out.tab -a genes.gtf -o counts.tsv
  tallyseq merge salmon/* --tx2gene tx2gene.csv -o counts.tsv --write-lengths lengths.tsv
  tallyseq merge counts.xlsx --collapse a1=a,a2=a --long -o tidy.csv
  tallyseq merge matrix/ --cells cells.csv --group-by donor,type -o sums.tsv --write-samples sheet.csv`;

const LENGTHS_LEFT_OUT: Warning = {
  code: 'AVERAGE_LENGTHS_NOT_WRITTEN',
  level: 'notice',
  message:
    'The table has no place for the average transcript lengths, which normalization corrects for. ' +
    'To keep them, give --write-lengths FILE or --counts-from-abundance lengthScaledTPM, or write JSON.',
};

function companionsOf(
  matrix: CountMatrix,
  options: OptionsOf<typeof COMPANION_OPTIONS>,
): { path: string; values: GeneMatrix }[] {
  const wanted = [
    { path: options.writeLengths, values: matrix.averageLengths, flag: '--write-lengths' },
    { path: options.writeAbundances, values: matrix.abundances, flag: '--write-abundances' },
  ];
  return wanted.flatMap(({ path, values, flag }) => {
    if (path === undefined) return [];
    if (values) return { path, values };
    const cause = matrix.abundances
      ? 'counts made from abundances need no lengths'
      : "only Salmon's, kallisto's and RSEM's output has them";
    throw invalidOption(`There is nothing for ${flag} to write: ${cause}. Leave it out.`);
  });
}

function sheetColumns({ sampleNames, samples }: CountMatrix): TableColumn[] {
  const columns = Object.entries(samples).filter(([name]) => name !== 'sample');
  return [
    { name: 'sample', values: sampleNames },
    ...columns.map(([name, values]) => ({ name, values })),
  ];
}

async function merge(command: Command, counts: readonly string[]): Promise<void> {
  const options = { ...declaredValues(command, MERGE_OPTIONS), counts };
  const layout = declaredValues(command, MATRIX_OUTPUT_OPTIONS);
  const others = [options.writeLengths, options.writeAbundances].filter(
    (each) => each !== undefined,
  );
  const sheets = options.writeSamples === undefined ? [] : [options.writeSamples];
  const inputs = [...countInputPaths(options), ...editInputs(options), options.samples];
  const path = outputPath(command, inputs, [...others, ...sheets]);
  const format = matrixFormatOf(path, layout);
  for (const other of others) matrixFormatOf(other);
  for (const sheet of sheets) tableFormatOf(sheet);

  const read = await loadStudy(options);
  const edited = await applyEdits(read.matrix, options);
  const { matrix } = edited;
  const companions = companionsOf(matrix, options);
  await AtomicOutputs.run({}, async (outputs) => {
    for (const each of companions) {
      await draftMatrix(outputs, each.values, each.path, { digits: layout.digits ?? 15 });
    }
    for (const sheet of sheets) await writeTable(outputs, sheet, sheetColumns(matrix));
    await draftMatrix(outputs, matrix, path, { ...layout, format });
  });

  const { geneIds, sampleNames, averageLengths } = matrix;
  const keepsLengths =
    options.writeLengths !== undefined ||
    (!layout.valuesOnly && (format === 'json' || format === 'h5ad' || layout.long));
  const size = `${counted(geneIds.length, 'row')} and ${counted(sampleNames.length, 'sample')}`;
  const target = describeOutput(path);
  await report(command, {
    lines: [...read.description, `Wrote ${size} to ${target}: ${someNames(sampleNames, 12)}.`],
    summary: {
      genes: geneIds.length,
      samples: sampleNames,
      sources: read.counts.sources,
      transcripts: read.counts.transcripts,
    },
    outputs: [path, ...others, ...sheets],
    warnings: [
      ...read.warnings,
      ...edited.warnings,
      ...(averageLengths && !keepsLengths ? [LENGTHS_LEFT_OUT] : []),
    ],
  });
}

export function addMergeCommand(program: Command): void {
  const command = program
    .command('merge')
    .summary('Assemble one matrix of counts from files of any common kind.')
    .description(
      'Join files of counts by gene ID into one matrix. Each file is recognised by its content: ' +
        'featureCounts or tallyseq count, htseq-count, DEXSeq, STAR, Salmon, kallisto, RSEM, HOMER, GCT, a matrix of cells or a plain table.',
    )
    .usage('[options] FILE... -o OUTPUT')
    .argument(
      '<FILE...>',
      'Files of counts, or folders of Salmon, kallisto, RSEM, STAR or cells. - is standard input.',
    )
    .addHelpText('after', EXAMPLES);
  addDeclaredFlags(command, MERGE_OPTIONS);
  command.action((files: string[]) => merge(command, files));
}
