// The report's tables and words as one workbook.
import { resultColumns } from '../../de/result-rows.js';
import type { DeResult } from '../../de/result.js';
import { invalidOption } from '../../errors.js';
import { membersOf } from '../../explore/groupings.js';
import { AtomicOutputs } from '../../io/atomic-outputs.js';
import { checkExtension } from '../../io/extensions.js';
import { checkOutputs } from '../../io/paths.js';
import type { TableCell, TableColumn } from '../../io/table/columns.js';
import { writeChunks } from '../../io/table/write-table.js';
import { fitsSheet, LONGEST_SHEET_NAME, sheetName } from '../../io/xlsx/write-sheet.js';
import { type Sheet, sheetsChunks } from '../../io/xlsx/write-sheets.js';
import { blockOf } from '../../matrix/block.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import { wideColumns } from '../../matrix/export/matrix-columns.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import { type OptionsOf, SIGNAL_OPTION, text } from '../../option-kinds.js';
import { meanCounts } from '../content/genes.js';
import type { Study } from '../content/study.js';
import type { ReportInput } from '../input.js';
import { type Report, reportAndStudy } from '../report.js';
import { Call, type ContrastData } from '../shared/data.js';
import { sampleNumbers } from '../shared/sample-numbers.js';
import { allWarnings } from '../text/findings.js';

const FIXED_SHEETS = ['Summary', 'Counts', 'Samples', 'Methods'];
const MOST_GROUPS = 20;
const CALL_WORDS = {
  [Call.None]: null,
  [Call.Up]: 'up',
  [Call.Down]: 'down',
  [Call.Changed]: 'yes',
};

export function fitsWorkbook({ geneIds, sampleNames, genes }: CountMatrix): boolean {
  return fitsSheet(geneIds.length, sampleNames.length + Object.keys(genes).length + 2);
}

/** If a name would be cut short or clash, all get their numbers, and lose their starts. */
function contrastSheetNames(contrasts: readonly ContrastData[]): string[] {
  const names = contrasts.map(({ name }) => name);
  const all = [...FIXED_SHEETS, ...names].map((name) => name.toLowerCase());
  if (new Set(all).size === all.length && names.every((name) => sheetName(name) === name))
    return names;
  return names.map((name, at) =>
    sheetName(`${at + 1} ${name.slice(`${at + 1} `.length - LONGEST_SHEET_NAME)}`),
  );
}

function columnsOfRows(
  names: readonly string[],
  rows: readonly (readonly TableCell[])[],
): TableColumn[] {
  return names.map((name, at) => ({ name, values: rows.map((row) => row.at(at) ?? null) }));
}

function summaryColumns(
  study: Study,
  { findings }: Report,
  sheets: readonly string[],
): TableColumn[] {
  const { contrasts } = study.data;
  const rows = (study.input.analysis?.results ?? []).map(
    ({ summary, isSigned, description }, at) => {
      const { tested, significant, up, down } = summary;
      return [
        contrasts[at].title,
        sheets[at],
        tested,
        significant,
        isSigned ? up : null,
        isSigned ? down : null,
        contrasts[at].basis,
        description,
      ];
    },
  );
  const warnings = allWarnings(study).map(
    ({ level, message }) => `${level === 'warning' ? 'Warning' : 'Note'}: ${message}`,
  );
  const sentences = [...findings, ...warnings].map((sentence) => [sentence]);
  if (rows.length === 0) return columnsOfRows(['Summary'], sentences);
  const names = [
    'Comparison',
    'Sheet',
    'Tested genes',
    'Significant',
    'Up',
    'Down',
    'Cut-off and model',
    'Meaning',
  ];
  return columnsOfRows(names, [...rows, [], ...sentences]);
}

/** Of the two levels that are compared, or else of every level of the variable. */
function groupMeans(
  { input, data, depths }: Study,
  result: DeResult,
  contrast: ContrastData,
): TableColumn[] {
  const variable = data.samples.variables[contrast.variable];
  const pair = result.contrast?.levels;
  const levels =
    pair?.factor === variable.name ? [pair.denominator, pair.numerator] : variable.levels;
  if (variable.isDerived || levels.length > MOST_GROUPS) return [];
  return levels.map((level) => ({
    name: `mean ${variable.values ? `${variable.name} ` : ''}${level}`,
    values: meanCounts(input.counts, depths, membersOf(variable, variable.levels.indexOf(level))),
  }));
}

function contrastColumns(study: Study, result: DeResult, contrast: ContrastData): TableColumn[] {
  const calls = {
    name: 'significant',
    values: contrast.calls.map((call) => CALL_WORDS[call as keyof typeof CALL_WORDS]),
  };
  const [ids, ...rest] = resultColumns(result, true, [
    ...groupMeans(study, result, contrast),
    calls,
  ]);
  const isName = ({ name }: TableColumn): boolean => name === 'gene_name';
  return [ids, ...rest.filter(isName), ...rest.filter((column) => !isName(column))];
}

function sampleColumns({ allCounts: { sampleNames, samples }, data }: Study): TableColumn[] {
  const places = sampleNames.map((name) => data.samples.names.indexOf(name));
  const figures = [
    ...sampleNumbers(data),
    ...(data.samples.surrogates ?? []),
    { name: 'Flags', values: data.samples.flags.map((flags) => flags || null) },
  ];
  return [
    { name: 'sample', values: sampleNames },
    ...Object.entries(samples).map(([name, values]) => ({ name, values })),
    ...figures.map(({ name, values }) => ({
      name,
      values: places.map((place) => values[place] ?? null),
    })),
  ];
}

export async function draftWorkbook(
  outputs: AtomicOutputs,
  source: Report | ReportInput,
  path: string,
): Promise<void> {
  const { report, study } = await reportAndStudy(source);
  const { contrasts } = study.data;
  const names = contrastSheetNames(contrasts);
  const methods = [...report.methods.split(/(?<=\.) (?=[A-Z][a-z-])/), null, ...report.references];
  const sheets: Sheet[] = [
    { name: 'Summary', columns: () => summaryColumns(study, report, names) },
    ...(study.input.analysis?.results ?? []).map((result, at) => ({
      name: names[at],
      columns: () => contrastColumns(study, result, contrasts[at]),
    })),
    { name: 'Counts', columns: () => wideColumns(blockOf(study.allCounts)) },
    { name: 'Samples', columns: () => sampleColumns(study) },
    { name: 'Methods', columns: () => [{ name: 'Methods', values: methods }] },
  ];
  await writeChunks(outputs, path, sheetsChunks(path, sheets));
}

/** Writes a report's summary, each comparison, the counts, the samples and the methods as xlsx. */
export async function writeWorkbook(
  source: Report | ReportInput,
  path: string,
  options: OptionsOf<typeof SIGNAL_OPTION> = {},
): Promise<void> {
  options = checkDeclaredOptions(options, SIGNAL_OPTION);
  if (!text.accepts(path))
    throw invalidOption("writeWorkbook takes a report or its input, and then the file's path.");
  checkExtension(path, ['xlsx'], 'End the name of a workbook in .xlsx.');
  checkOutputs([path], []);
  await AtomicOutputs.run(options, (outputs) => draftWorkbook(outputs, source, path));
}
