// reproduce.R, and the tables that tell it what to do. The script is the same for every analysis,
// so users' text reaches it only as data.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';

import type { DeAnalysis } from '../de/analysis.js';
import { resultFiles } from '../de/write-results.js';
import type { Design } from '../design/design.js';
import { invalidOption } from '../errors.js';
import { type FolderFile, textFile, writeFolder } from '../io/output-folder.js';
import { type TableCell, type TableColumn, writeTable } from '../io/table/write-table.js';
import { columnOf } from '../math/dense-matrix.js';
import { GeneMatrix } from '../matrix/gene-matrix.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { type OptionsOf, SIGNAL_OPTION } from '../option-kinds.js';
import { PACKAGE_ROOT } from '../package-root.js';
import { version } from '../version.js';

/** The build copies it from beside this file. */
const SCRIPT = join(PACKAGE_ROOT, 'dist/lib/reproduce.R');

function table(name: string, columns: () => readonly TableColumn[]): FolderFile {
  return {
    names: [`reproduce/${name}`],
    draft: (outputs, path) => writeTable(outputs, path, columns(), { digits: 15 }),
  };
}

/** The settings list them, since the folder may hold others from an earlier run. */
function geneTables({
  counts,
  offsets,
  preparation: { weights },
  method,
}: DeAnalysis): Record<string, GeneMatrix> {
  const { averageLengths: lengths } = counts;
  const abundances = method === 'voom' && lengths && counts.abundances;
  const all = Object.entries({ counts, lengths, abundances, offsets, weights });
  return Object.fromEntries(
    all.filter((entry): entry is [string, GeneMatrix] => entry[1] instanceof GeneMatrix),
  );
}

function geneTable(name: string, matrix: GeneMatrix): FolderFile {
  const { geneIds, sampleNames } = matrix;
  const columns = (): TableColumn[] => [
    { name: 'gene_id', values: geneIds },
    ...sampleNames.map((sample, at) => ({ name: sample, values: matrix.column(at) })),
  ];
  return table(`${name}.tsv.gz`, columns);
}

function variablesOf({ variables, block }: Design): Design['variables'] {
  return block ? [...variables, block] : variables;
}

/** The sheet, with each variable as the design has it. */
function sheetColumns({ counts, design }: DeAnalysis): TableColumn[] {
  const own = variablesOf(design).map((variable) => ({
    name: variable.name,
    values:
      variable.kind === 'factor'
        ? variable.levelOfSample.map((level) => variable.levels[level])
        : variable.values,
  }));
  const others = Object.entries(counts.samples).filter(([name]) =>
    own.every((column) => column.name !== name),
  );
  return [
    { name: 'sample', values: counts.sampleNames },
    ...own,
    ...others.map(([name, values]) => ({ name, values })),
  ];
}

function modelColumns({ sampleNames, coefficients, modelMatrix }: Design): TableColumn[] {
  return [
    { name: 'sample', values: sampleNames },
    ...coefficients.map((name, at) => ({ name, values: columnOf(modelMatrix, at) })),
  ];
}

/** A row for each contrast that a comparison tests, and one for that whose fold change it shows. */
function contrastColumns({ results, design }: DeAnalysis): TableColumn[] {
  const rows = results.flatMap(({ name, tested, contrast }) => [
    ...tested.map(({ weights }) => [name, 'tested', ...weights]),
    ...(contrast ? [[name, 'shown', ...contrast.weights]] : []),
  ]);
  return ['comparison', 'role', ...design.coefficients].map((name, at) => ({
    name,
    values: rows.map((row) => row[at]),
  }));
}

/** A setting with several values has a row for each. Variables go by their numbers in samples.tsv. */
function settingColumns(analysis: DeAnalysis): TableColumn[] {
  const {
    settings,
    design,
    sizeFactors,
    surrogates,
    preparation: { weights },
  } = analysis;
  const variables = variablesOf(design);
  const numberOf = (name: string): number =>
    variables.findIndex((variable) => variable.name === name) + 1;
  const pairs = analysis.results.map(({ contrast }, at) => {
    const { factor = '', numerator = '', denominator = '' } = contrast?.levels ?? {};
    return [
      `pair${at + 1}`,
      contrast?.levels && [numberOf(factor), numerator, denominator],
    ] as const;
  });
  const all: Record<string, TableCell | ArrayLike<TableCell> | undefined> = {
    version,
    ...settings,
    ...{ controlGenes: undefined, surrogates: surrogates?.length, sizeFactors },
    weights: weights instanceof GeneMatrix ? undefined : weights,
    tables: Object.keys(geneTables(analysis)),
    formula: design.formula,
    intercept: design.hasIntercept,
    variables: variables.length,
    block: design.block && variables.length,
    ...Object.fromEntries(
      variables.map((each, at) => [
        `levels${at + 1}`,
        each.kind === 'factor' ? each.levels : undefined,
      ]),
    ),
    ...Object.fromEntries(pairs),
    ...Object.fromEntries(
      design.terms.map((term, at) => [`term${at + 1}`, term.variables.map(numberOf)]),
    ),
  };
  const rows = Object.entries(all).flatMap(([name, value]) => {
    if (value === undefined || value === false) return [];
    return (value instanceof Object ? Array.from(value) : [value]).map((each) => [
      name,
      String(each),
    ]);
  });
  return ['setting', 'value'].map((name, at) => ({ name, values: rows.map((row) => row[at]) }));
}

/** The script also needs the files of the results. */
export async function reproductionFiles(analysis: DeAnalysis): Promise<FolderFile[]> {
  return [
    textFile('reproduce.R', await readFile(SCRIPT, 'utf8')),
    table('settings.tsv', () => settingColumns(analysis)),
    table('samples.tsv', () => sheetColumns(analysis)),
    table('model.tsv', () => modelColumns(analysis.design)),
    table('contrasts.tsv', () => contrastColumns(analysis)),
    ...Object.entries(geneTables(analysis)).map(([name, matrix]) => geneTable(name, matrix)),
  ];
}

/**
 * Writes reproduce.R into a folder, with its tables and the results. The script repeats the analysis
 * in DESeq2, edgeR or limma, and prints how far the two agree. Returns the paths.
 */
export async function writeReproduction(
  analysis: DeAnalysis,
  folder: string,
  options: OptionsOf<typeof SIGNAL_OPTION> = {},
): Promise<string[]> {
  const { signal } = checkDeclaredOptions(options, SIGNAL_OPTION);
  if (!(analysis as Partial<DeAnalysis> | undefined)?.preparation)
    throw invalidOption(
      'writeReproduction takes what differentialExpression gave, and then a folder.',
    );
  return writeFolder(
    folder,
    [...(await reproductionFiles(analysis)), ...resultFiles(analysis.results)],
    { signal },
  );
}
