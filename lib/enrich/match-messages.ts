import { invalidInput, TallyseqError, type Warning } from '../errors.js';
import type { GeneNames } from '../tables/find-genes.js';
import { grouped, percent } from '../wording.js';
import { examples } from './gene-sets.js';
import type { Attempt } from './matched-sets.js';

/** What Excel makes of symbols such as SEPT2 and MARCH1. */
const DATE =
  /^(\d{1,2}-(Mar|Sep|Oct|Dec|Feb|Nov|Apr)(-\d+)?|(Mar|Sep|Oct|Dec)-\d\d|\d{4}-\d\d-\d\d|\d+\/\d+\/\d+)$/;

export function describeMismatch(
  { matching, unmatched }: Attempt,
  { geneIds, symbols }: GeneNames,
): string {
  const named = symbols?.flatMap((symbol) => (symbol === null ? [] : String(symbol))) ?? [];
  return (
    `Only ${grouped(matching.matched)} of the sets' ${grouped(matching.setGenes)} genes ` +
    `(${percent(matching.share)}) are in the data. The sets have ${examples(unmatched.map(String))}. ` +
    `The data have ${examples(geneIds)}${named.length > 0 ? ` with the names ${examples(named)}` : ''}.`
  );
}

export function misread(file: string, { reading, namedByGene, sets }: Attempt): TallyseqError {
  const fault =
    namedByGene.length > 0
      ? `that are named after genes of the data: ${examples(namedByGene)}`
      : `of one gene each: ${examples(sets.map(({ name }) => name))}`;
  return invalidInput(
    `${file} does not show which of its cells are sets. Taking ${reading.description} gives sets ` +
      `${fault}. For a table, give ` +
      '--sets-roles set=COLUMN,gene=COLUMN. For a line or a column of genes for each set, give ' +
      '--sets-format gmt or --sets-format gmx.',
  );
}

export function describedByGenes(file: string, { describedByGene }: Attempt): TallyseqError {
  return invalidInput(
    `${file}: the second cell of most lines, which in GMT is a description, is a gene of the data: ` +
      `${examples(describedByGene)}. Give --sets-format lists if it is the set's first gene, or else --sets-format gmt.`,
  );
}

function differingInCase(unmatched: readonly string[], names: readonly string[]): string[] {
  if (unmatched.length === 0) return [];
  const folded = new Set(names.map((name) => name.toUpperCase()));
  const exact = new Set(names);
  return unmatched.filter((name) => folded.has(name.toUpperCase()) && !exact.has(name));
}

export function matchWarnings(attempt: Attempt, ours: GeneNames, isPoor: boolean): Warning[] {
  const isText = (name: unknown): name is string => typeof name === 'string';
  const unmatched = attempt.unmatched.filter(isText);
  const names = [...ours.geneIds, ...(ours.symbols ?? [])].filter(isText);
  const dates = [...unmatched, ...names].filter((name) => DATE.test(name));
  const inOtherCase = differingInCase(unmatched, names);
  const messages = {
    FEW_GENES_MATCHED: isPoor && describeMismatch(attempt, ours),
    GENES_IN_OTHER_CASE:
      inOtherCase.length > 0 &&
      `${grouped(inOtherCase.length)} of the sets' genes would match but for their case: ` +
        `${examples(inOtherCase)}. If they are the same genes, add --ignore-case (ignoreCase).`,
    GENES_AS_DATES:
      dates.length > 0 &&
      `A spreadsheet has turned gene names into dates, which match nothing: ${examples(dates)}.`,
  };
  return Object.entries(messages).flatMap(([code, message]) =>
    message ? [{ code, level: 'warning', message } as const] : [],
  );
}
