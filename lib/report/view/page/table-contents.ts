// What the tables hold.
import { counted, grouped } from '../../../wording.js';
import {
  Call,
  type ContrastData,
  type Figures,
  type GeneData,
  type ReportData,
} from '../../shared/data.js';
import { sampleNumbers } from '../../shared/sample-numbers.js';
import { bySignificance } from '../../shared/ranking.js';
import {
  changeText,
  countText,
  describeComparison,
  geneLabel,
  pText,
  setLabel,
} from '../../shared/wording.js';
import { valueText } from '../plots/sample-axis.js';
import type { Column, TableContent } from './table-rows.js';

function numberColumn(title: string, values: Figures, format: (value: number) => string): Column {
  const value = (row: number): number | null => values[row];
  return { title, value, text: (row) => (values[row] === null ? 'NA' : format(values[row])) };
}

export function sampleTable(data: ReportData): TableContent {
  const { names, variables, flags } = data.samples;
  const described = variables
    .filter(({ isDerived }) => !isDerived)
    .map((variable): Column =>
      variable.values
        ? numberColumn(variable.name, variable.values, String)
        : { title: variable.name, text: (row) => valueText(variable, row) },
    );
  return {
    noun: 'samples',
    rows: [...names.keys()].sort((a, b) => +!flags[a] - +!flags[b]),
    names: (row) => [names[row]],
    notes: (row) => [flags[row], ...described.map((column) => column.text(row))],
    columns: [
      { title: 'Sample', text: (row) => names[row] },
      ...(flags.some(Boolean)
        ? [{ title: 'Flags', text: (row: number) => flags[row], className: () => 'up' }]
        : []),
      ...described,
      ...sampleNumbers(data).map(({ name, values, decimals }) =>
        numberColumn(name, values, decimals ? (value) => value.toFixed(decimals) : grouped),
      ),
    ],
  };
}

function pLimit(padj: Figures): NonNullable<TableContent['limits']>[number] {
  return {
    key: 'padj',
    label: 'Adjusted p below',
    keeps: (row, limit) => (padj[row] ?? NaN) < limit,
  };
}

function plainGeneTable(genes: GeneData): TableContent & Required<Pick<TableContent, 'limits'>> {
  const { ids, names, descriptions, means } = genes;
  return {
    noun: 'genes',
    rows: [...ids.keys()].sort((a, b) => means[b] - means[a]),
    names: (row) => (names?.[row] ? [names[row], ids[row]] : [ids[row]]),
    notes: descriptions && ((row) => [descriptions[row]]),
    columns: [
      { title: 'Gene', text: (row) => geneLabel(genes, row) },
      ...(names
        ? [
            {
              title: 'ID',
              text: (row: number) => ids[row],
              className: () => 'muted',
              isMinor: true,
            },
          ]
        : []),
      ...(descriptions
        ? [{ title: 'Description', text: (row: number) => descriptions[row], isHidden: true }]
        : []),
      { ...numberColumn('Mean count', means, countText), isMinor: true },
    ],
    limits: [{ key: 'mean', label: 'Mean at least', keeps: (row, limit) => means[row] >= limit }],
  };
}

export function geneTable(genes: GeneData, contrast: ContrastData | undefined): TableContent {
  const table = plainGeneTable(genes);
  if (!contrast) return table;
  const { log2FoldChange, pvalue, padj, calls } = contrast;
  const className = (row: number): string => ['', 'up', 'down', ''][calls[row]];
  const directions = [
    { label: 'Up', keeps: (row: number) => calls[row] === Call.Up },
    { label: 'Down', keeps: (row: number) => calls[row] === Call.Down },
  ];
  const changeLimit = {
    key: 'log2fc',
    label: '|log2 FC| at least',
    keeps: (row: number, limit: number) => Math.abs(log2FoldChange?.[row] ?? NaN) >= limit,
  };
  return {
    ...table,
    about: { text: describeComparison(contrast), name: contrast.name },
    rows: [...genes.ids.keys()].sort(bySignificance(contrast)),
    columns: [
      ...table.columns,
      ...(log2FoldChange
        ? [{ ...numberColumn('log2 FC', log2FoldChange, changeText), className }]
        : []),
      { ...numberColumn('p-value', pvalue, pText), isMinor: true },
      numberColumn('Adjusted p', padj, pText),
    ],
    kinds: [
      { label: 'All genes', keeps: () => true },
      { label: 'Tested', keeps: (row) => padj[row] !== null },
      { label: 'Significant', keeps: (row) => calls[row] !== Call.None },
      ...(contrast.isSigned ? directions : []),
    ],
    limits: [...(log2FoldChange ? [changeLimit] : []), pLimit(padj), ...table.limits],
  };
}

export function usageTable({ name, title, usage }: ContrastData): TableContent | undefined {
  if (!usage) return undefined;
  const { genes, tested, basis } = usage;
  const padj = genes.map((gene) => gene.padj);
  return {
    noun: 'candidates',
    about: {
      text: `${title}. ${basis}.${tested > genes.length ? ` The leading ${genes.length} of ${counted(tested, 'gene')}.` : ''}`,
      name,
    },
    rows: [...genes.keys()],
    names: (row) => [genes[row].label, genes[row].id],
    columns: [
      { title: 'Gene', text: (row) => genes[row].label },
      { title: 'ID', text: (row) => genes[row].id, isHidden: true },
      numberColumn(
        'Features',
        genes.map(({ features }) => features.length),
        grouped,
      ),
      {
        ...numberColumn(
          'p-value',
          genes.map(({ pvalue }) => pvalue),
          pText,
        ),
        isMinor: true,
      },
      numberColumn('Adjusted p', padj, pText),
    ],
    limits: [pLimit(padj)],
  };
}

export function setTable(
  genes: GeneData,
  { name, title, enrichment }: ContrastData,
): TableContent | undefined {
  if (!enrichment) return undefined;
  const { sets, tested, basis } = enrichment;
  const share =
    tested > sets.length ? ` The leading ${sets.length} of ${counted(tested, 'set')}.` : '';
  const driversOf = (row: number): string[] =>
    sets[row].drivers.map((driver) => geneLabel(genes, driver.row));
  const [sizes, pvalues, padj] = (['size', 'pvalue', 'padj'] as const).map((key) =>
    sets.map((set) => set[key]),
  );
  return {
    noun: 'sets',
    about: { text: `${title}. ${basis}.${share}`, name },
    rows: [...sets.keys()],
    names: (row) => [sets[row].name, ...driversOf(row)],
    notes: (row) => [sets[row].description],
    columns: [
      { title: 'Set', text: (row) => setLabel(sets[row]) },
      { title: 'ID', text: (row) => sets[row].name, isHidden: true },
      { ...numberColumn('Genes', sizes, grouped), isMinor: true },
      {
        title: 'Direction',
        text: (row) => sets[row].direction,
        className: (row) => (sets[row].isSignificant ? sets[row].direction : ''),
      },
      ...(sets.some(({ runningSum }) => runningSum)
        ? [
            numberColumn(
              'NES',
              sets.map(({ nes = null }) => nes),
              changeText,
            ),
          ]
        : []),
      { ...numberColumn('p-value', pvalues, pText), isMinor: true },
      numberColumn('Adjusted p', padj, pText),
      { title: 'Driving genes', text: (row) => driversOf(row).join(' '), isHidden: true },
    ],
    limits: [pLimit(padj)],
  };
}
