// The roles that tables of counts and of results share.
import type { Evidence, Role } from './choose-columns.js';
import type { Column, Grid } from './columns.js';
import {
  headed,
  identifies,
  isBlank,
  isNumeric,
  isText,
  notGenes,
  notSymbols,
} from './evidence.js';
import { means, namesFact, namesRows } from './headings.js';
import { headsRowNames, mayHoldRowNumbers } from './row-numbers.js';

const FEWEST_DISTINCT_NUMBERS = 50;

function namesIds({ heading }: Column): boolean {
  return means(heading, 'geneId');
}

/** `preferred` is evidence that one kind of table ranks above the rest. */
export function idRole({ columns }: Grid, preferred: readonly Evidence[]): Role {
  const filled = columns.filter((column) => !isBlank(column));
  const first = filled.find((column) => !mayHoldRowNumbers(column) && !notGenes(column));
  const doubtful = filled.findLast(
    (column) =>
      column.at < (first?.at ?? Infinity) && mayHoldRowNumbers(column) && !notGenes(column),
  );
  const isFirst = (column: Column): boolean => column === first;
  const couldName = (column: Column): boolean => isText(column) && !namesFact(column.heading);
  const hasIdHeading = filled.some(
    (column) =>
      doubtful && means(column.heading, 'geneId', 'gene', 'rowName') && identifies(column),
  );
  // Under a heading that says nothing, numbers are IDs only if so many differ as no counts would.
  const areNumericIds = (column: Column): boolean =>
    /entrez|id$/i.test(column.heading) ||
    (column.top.length >= FEWEST_DISTINCT_NUMBERS &&
      !namesFact(column.heading) &&
      identifies(column));
  return {
    name: 'id',
    label: 'the gene IDs',
    flag: '--id-column ',
    objection: notGenes,
    areAlike: (one, other) => namesIds(one) && namesIds(other),
    evidence: [
      // Numbers as row names may be Entrez IDs or what filtering left of row numbers.
      (column) =>
        !hasIdHeading &&
        doubtful !== undefined &&
        (column === doubtful ||
          namesRows(column.heading) ||
          (couldName(column) && identifies(column))),
      ...preferred.map(
        (evidence) => (column: Column) => !mayHoldRowNumbers(column) && evidence(column),
      ),
      (column) => isFirst(column) && namesRows(column.heading),
      (column) => isFirst(column) && headsRowNames(column.heading) && isNumeric(column),
      (column) => namesIds(column) && isText(column),
      (column) => isFirst(column) && headsRowNames(column.heading),
      (column) =>
        isFirst(column) && (couldName(column) ? identifies(column) : areNumericIds(column)),
      namesIds,
      ({ heading }) => namesRows(heading),
      couldName,
      (column) => column === doubtful,
    ],
  };
}

export const NAME_ROLE: Role = {
  name: 'name',
  label: 'their names',
  evidence: [({ heading }) => heading === 'gene_name', headed('geneName')],
  objection: notSymbols,
  areAlike: () => true,
};

export const LENGTH_ROLE: Role = {
  name: 'length',
  label: 'their lengths',
  evidence: [headed('length')],
  objection: (column) => (isText(column) ? 'holds text' : undefined),
  areAlike: (one, other) => one.heading !== other.heading,
};
