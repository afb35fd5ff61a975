// Says what each column of a table of counts holds.
import { invalidInput, invalidOption } from '../../errors.js';
import type { OpenTable } from '../../io/table/open-table.js';
import { isPooledRow } from '../../tables/cells.js';
import { ColumnChooser, namesAnyOf, type Role } from '../../tables/choose-columns.js';
import { type Column, type Grid, nameOfColumn } from '../../tables/columns.js';
import { groupAlike, headed, identifies, isNumeric, isText } from '../../tables/evidence.js';
import { columnOfLayout, findLayout, refuseLayout } from '../../tables/find-layout.js';
import { idRole, LENGTH_ROLE, NAME_ROLE } from '../../tables/gene-roles.js';
import { means, namesRows } from '../../tables/headings.js';
import { COUNT_LAYOUTS, type CountLayout, NOT_COUNTS } from '../../tables/layouts.js';
import { counted } from '../../wording.js';
import type { ColumnPlan, ColumnRoles } from './column-plan.js';
import { gridOfCounts } from './count-grid.js';
import type { ReadCountsOptions } from './options.js';
import { widePlan } from './wide-plan.js';

const LENGTH_AVERAGES: Role = {
  name: 'averageLength',
  label: 'their average lengths',
  evidence: [headed('averageLength')],
};
const ABUNDANCES: Role = { name: 'abundance', label: 'their TPM', evidence: [headed('abundance')] };
const OTHER_TEXTS: readonly Role[] = [
  { name: 'gene', label: 'their genes', evidence: [] },
  { name: 'biotype', label: 'their biotypes', evidence: [] },
];

function chooseIds(chooser: ColumnChooser, layout: CountLayout | undefined): Column {
  const { grid } = chooser;
  const role = idRole(grid, [
    (column) =>
      means(column.heading, 'transcriptId') &&
      (!grid.columns.slice(0, column.at).some(({ heading }) => namesRows(heading)) ||
        !grid.columns.some((other) => means(other.heading, 'geneId') && identifies(other))),
    ({ heading }) => heading === 'gene_id',
  ]);
  const label = layout?.isTranscripts ? 'the transcripts' : role.label;
  // What a program wrote as IDs are IDs, even if it counted by chromosome.
  return chooser.required({ ...role, label, ...(layout && { objection: undefined }) });
}

/** The file of one sample, whose columns are fixed by the program that wrote it. */
function fixedPlan(chooser: ColumnChooser, layout: CountLayout): ColumnRoles {
  const { file } = chooser.grid;
  const { name: kind, roles = {}, counts: places = [] } = layout;
  const id = chooseIds(chooser, layout);
  const own = columnOfLayout(chooser.grid, roles.id);
  if (own && id !== own) {
    throw invalidOption(
      `${file} is ${kind}'s output, whose IDs are ${nameOfColumn(own)}. Leave out --id-column; ` +
        'merge --sum-by adds rows up by another column.',
    );
  }
  const counts = places.flatMap((place) => columnOfLayout(chooser.grid, place) ?? []);
  if (counts.length === 1) chooser.take(counts[0], { label: 'the counts' });
  const [averageLength, abundance] = [LENGTH_AVERAGES, ABUNDANCES].map(
    (role) => chooser.optional(role)?.at,
  );
  if (roles.abundance && (averageLength === undefined || abundance === undefined)) {
    throw invalidInput(
      `${file} is ${kind}'s output without its effective lengths or TPM. Give the whole file.`,
    );
  }
  const [name, ...others] = [NAME_ROLE, ...OTHER_TEXTS].map((role) => chooser.optional(role)?.at);
  const texts = [name, ...others].filter((at) => at !== undefined);
  const numbers = { counts: counts.map(({ at }) => at), averageLength, abundance };
  return { kind, id: id.at, ...numbers, name, texts, empty: [] };
}

/** A table with a row for each gene in each sample. */
function longPlan(
  chooser: ColumnChooser,
  { countColumns = [] }: ReadCountsOptions,
): ColumnRoles | undefined {
  const sampleRole: Role = {
    name: 'sample',
    label: 'the samples',
    evidence: [headed('sample'), headed('formerHeader')],
  };
  const countRole: Role = {
    name: 'count',
    label: 'the counts',
    evidence: [
      ({ heading }) => countColumns.length === 1 && heading === countColumns[0],
      headed('count'),
    ],
  };
  const isId = ({ heading }: Column): boolean => namesRows(heading) || /^(Var1|X)$/.test(heading);
  if (!chooser.isTold(sampleRole)) {
    const [sample, count] = [sampleRole, countRole].map((role) => chooser.candidates(role).at(0));
    const id = chooser.grid.columns.find((column) => column !== sample && isId(column));
    if (!sample || !count || sample === count || !id) return undefined;
    // A wide table may have samples of those names, or a column of symbols, some of which repeat.
    const [rows, ids, samples] = [id.top.length, new Set(id.top).size, new Set(sample.top).size];
    const isNamed = means(sample.heading, 'sample');
    const isVague = !isNamed || isNumeric(sample);
    if (!isNamed && !means(count.heading, 'count')) return undefined;
    if (isVague && ids === rows && samples > (isNamed ? rows - 1 : rows / 2)) return undefined;
  }
  const [sample, count] = [sampleRole, countRole].map((role) => chooser.required(role).at);
  const id = chooser.required({
    ...idRole(chooser.grid, []),
    evidence: [({ heading }) => heading === 'gene_id', headed('geneId'), isId, isText],
    areAlike: groupAlike,
  }).at;
  const [length, averageLength, abundance, name] = [
    LENGTH_ROLE,
    LENGTH_AVERAGES,
    ABUNDANCES,
    NAME_ROLE,
  ].map((role) => chooser.optional(role)?.at);
  const others = chooser.free.filter(({ heading }) => heading).map(({ at }) => at);
  const texts = [sample, name ?? [], others].flat().sort((a, b) => a - b);
  const numbers = { counts: [count], length, averageLength, abundance };
  return { kind: 'long table', id, sample, ...numbers, name, texts, empty: [] };
}

function refuseResults(
  { file, columns }: Grid,
  { annotationColumns = [] }: ReadCountsOptions,
): void {
  const change = columns.find(({ heading }) => means(heading, 'log2FoldChange'));
  if (!change || annotationColumns.includes(change.heading)) return;
  throw invalidInput(
    `${file} is a table of results, not a table of counts. Give the counts that were tested or, ` +
      'if it has them too, name all its columns of results in --annotation-columns.',
  );
}

export function planColumns(table: OpenTable, options: ReadCountsOptions): ColumnPlan {
  const { file, first, preview } = table;
  const rows = [first, ...preview].map(({ cells }) => cells);
  const layout = findLayout(COUNT_LAYOUTS, rows);
  if (!(options.asFeatures && layout?.name === 'junctions'))
    refuseLayout(file, findLayout(NOT_COUNTS, rows), 'a table of counts');
  const given = { ...options.countsRoles, id: options.idColumn };
  const isHeaded = layout
    ? (layout.hasHeader ?? true)
    : namesAnyOf(given, first.cells) || undefined;
  const grid = gridOfCounts(table, isHeaded);
  refuseResults(grid, options);
  // One --id-column serves all the files, of which some may have no header.
  const isIdle = layout?.hasHeader === false;
  const chooser = new ColumnChooser(grid, {
    flag: '--counts-roles',
    layout,
    given: isIdle ? {} : given,
  });
  const roles = layout?.counts
    ? fixedPlan(chooser, layout)
    : ((layout ? undefined : longPlan(chooser, options)) ??
      widePlan(table, grid, chooser, chooseIds(chooser, layout), layout, options));
  const samples = roles.guessed ? `, and ${counted(roles.counts.length, 'column')} as counts` : '';
  // Influenza has a gene NA, beside its HA. Looking reads every ID, so it waits for an NA.
  let hasGeneNa: boolean | undefined;
  const isMissing = (id: string): boolean =>
    id === 'NA' && !(hasGeneNa ??= grid.columns[roles.id].cells.includes('HA'));
  return {
    ...roles,
    layout,
    body: grid.hasHeader ? first.next : first,
    headings: grid.columns.map(({ heading }) => heading),
    isPooled: (id) => isPooledRow(id) || isMissing(id),
    description: chooser.describe() + samples,
  };
}
