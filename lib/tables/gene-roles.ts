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

function couldName(column: Column): boolean {
  return isText(column) && !namesFact(column.heading);
}

/** Under a heading that says nothing, numbers are IDs only if so many differ as no counts would. */
function valuesIdentify(column: Column): boolean {
  const { heading, top } = column;
  if (couldName(column)) return identifies(column);
  const areEnough = top.length >= FEWEST_DISTINCT_NUMBERS && !namesFact(heading);
  return /entrez|id$/i.test(heading) || (areEnough && identifies(column));
}

/**
 * Numbers as row names may be Entrez IDs, or what a filter left of row numbers. Unless a heading
 * names the IDs, they are one reading, and any other column that could name the genes is another.
 */
function readingsOfNumbers(doubtful: Column | undefined, columns: readonly Column[]): Column[] {
  const isHeaded = (column: Column): boolean =>
    means(column.heading, 'geneId', 'gene', 'rowName') && identifies(column);
  if (!doubtful || columns.some(isHeaded)) return [];
  const others = columns.filter(
    (column) => namesRows(column.heading) || (couldName(column) && identifies(column)),
  );
  return [doubtful, ...others];
}

/** `preferred` is evidence that one kind of table ranks above the rest. */
export function idRole({ columns }: Grid, preferred: readonly Evidence[]): Role {
  const possible = (column: Column): boolean => !isBlank(column) && !notGenes(column);
  const first = columns.find((column) => possible(column) && !mayHoldRowNumbers(column));
  const doubtful = columns.slice(0, first?.at).findLast(possible);
  const readings = readingsOfNumbers(doubtful, columns);
  const ifFirst =
    (evidence: Evidence): Evidence =>
    (column) =>
      column === first && evidence(column);
  return {
    name: 'id',
    label: 'the gene IDs',
    flag: '--id-column ',
    objection: notGenes,
    areAlike: (one, other) => namesIds(one) && namesIds(other),
    evidence: [
      (column) => readings.includes(column),
      ...preferred.map(
        (evidence) => (column: Column) => !mayHoldRowNumbers(column) && evidence(column),
      ),
      ifFirst(
        (column) =>
          namesRows(column.heading) || (headsRowNames(column.heading) && isNumeric(column)),
      ),
      (column) => namesIds(column) && isText(column),
      ifFirst((column) => headsRowNames(column.heading) || valuesIdentify(column)),
      namesIds,
      ({ heading }) => namesRows(heading),
      couldName,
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
  evidence: [({ heading }) => heading === 'Length', headed('length')],
  objection: (column) => (isText(column) ? 'holds text' : undefined),
  isSeldomUsed: true,
};
