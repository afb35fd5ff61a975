import { TallyseqError, type Warning } from '../errors.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { libraryOption, oneOf } from '../option-kinds.js';
import { COMPUTE_OPTION_NAMES } from '../parallel/run-kernel.js';
import { counted } from '../wording.js';
import { checkResults, type GeneResults, type Ranking, signedRanking } from './gene-results.js';
import type { GeneSet, GeneSetCollection } from './gene-sets.js';
import { asCollection, matchSets } from './match-sets.js';
import { camera, presetInflation } from './methods/camera.js';
import { testOverRepresentation } from './methods/ora.js';
import {
  checkMethodOptions,
  type GeneSetResultsOptions,
  MATCH_OPTIONS,
  METHOD_OPTIONS,
  RESULT_METHODS,
} from './options.js';
import {
  assembleTests,
  explainByStatistics,
  type Findings,
  type GeneSetTests,
} from './set-tests.js';
import { checkSizeLimits, restrictSets, type Universe } from './universe.js';

const DECLARATIONS = {
  method: libraryOption('method', oneOf(RESULT_METHODS)),
  ...MATCH_OPTIONS,
  ...METHOD_OPTIONS,
};

const FEWEST_GENES_TO_JUDGE = 50;

const LACKS = {
  ora: 'No gene in the results has a padj, which ora needs. Save them with adjusted p-values, or use camera-pr.',
  'camera-pr':
    'camera-pr needs to know which genes are up and which down. The results must have a stat ' +
    'with a sign, or a log2FoldChange and a stat or pvalue.',
};

/** A table does not say what was tested, but a statistic without a sign is a reason to ask. */
function signWarnings(ranking: Ranking | undefined, { isSigned }: GeneResults): Warning[] {
  if (!ranking || ranking.source === 'stat' || isSigned) return [];
  const message = `Directions come from ${ranking.source}. That suits a test of one contrast, and is wrong for one of several at once, as with --reduced.`;
  return [{ code: 'RANKING_SIGNED', level: 'notice', message }];
}

function flatteningWarnings(
  { statistics }: Ranking,
  { log2FoldChange }: GeneResults,
  rows: Int32Array,
): Warning[] {
  const flattened = rows.filter((row) => statistics[row] === 0 && log2FoldChange?.[row]);
  if (flattened.length <= rows.length / 20) return [];
  const message =
    `${counted(flattened.length, 'gene')} with a fold change have a statistic of 0, as after a one-sided test or one against a threshold, ` +
    'so their ranks mean nothing. Give camera-pr the results of a plain test.';
  return [{ code: 'RANKING_FLATTENED', level: 'warning', message }];
}

/** Both tests compare a set with all other genes, so a table of chosen ones misleads them. */
function selectionWarnings(
  { padj, pvalue, log2FoldChange }: GeneResults,
  rows: Int32Array,
): Warning[] {
  const all = (values: ArrayLike<number> | undefined, test: (value: number) => boolean): boolean =>
    values !== undefined && rows.every((row) => test(values[row]));
  const areMany = rows.length >= FEWEST_GENES_TO_JUDGE;
  const sign = [
    all(padj, (value) => value <= 0.1) && 'a padj of at most 0.1',
    areMany && all(pvalue, (value) => value <= 0.1) && 'a p-value of at most 0.1',
    areMany && all(log2FoldChange, (value) => Math.abs(value) >= 0.25) && 'a marked fold change',
  ].find(Boolean);
  if (!sign) return [];
  const message = `Every gene has ${sign}. The test needs the results of all genes, not just the significant ones.`;
  return [{ code: 'ONLY_HITS', level: 'warning', message }];
}

async function testRanking(
  ranking: Ranking,
  results: GeneResults,
  { rows, positions }: Universe,
  { correlation, signal }: GeneSetResultsOptions,
): Promise<Pick<Findings, 'verdicts' | 'explain' | 'warnings'>> {
  const statistics = Float64Array.from(rows, (row) => ranking.statistics[row]);
  const infinite = statistics.findIndex((value) => !Number.isFinite(value));
  if (infinite >= 0) {
    const gene = results.geneIds[rows[infinite]];
    throw new TallyseqError(
      'INPUT_INVALID',
      `The stat of gene '${gene}' is infinite. Give a number, or NA.`,
    );
  }
  return {
    verdicts: await camera(statistics, positions, presetInflation(correlation), signal),
    explain: explainByStatistics(statistics, rows),
    warnings: flatteningWarnings(ranking, results, rows),
  };
}

/**
 * Tests gene sets on the results of differential expression: for over-representation among the
 * significant genes, as limma's kegga, or for a shift in the genes' statistics, as its cameraPR.
 */
export async function testGeneSets(
  given: GeneResults,
  sets: GeneSetCollection | readonly GeneSet[],
  options: GeneSetResultsOptions = {},
): Promise<GeneSetTests> {
  checkDeclaredOptions(options, DECLARATIONS, ['mapping', ...COMPUTE_OPTION_NAMES]);
  const { method = 'ora' } = options;
  checkMethodOptions(method, options);
  checkSizeLimits(options);
  checkResults(given);
  const results =
    given.isSigned === false ? { ...given, log2FoldChange: undefined, stat: undefined } : given;
  const { geneIds, symbols = results.genes?.gene_name } = results;
  const ranking = signedRanking(results);
  const needed = method === 'ora' ? results.padj : ranking?.statistics;
  const rows = Int32Array.from(geneIds.keys()).filter((row) => !Number.isNaN(needed?.[row] ?? NaN));
  if (rows.length === 0) throw new TallyseqError('INPUT_INVALID', LACKS[method]);

  const matched = await matchSets(asCollection(sets), { geneIds, symbols }, options);
  const universe = restrictSets(matched, { rows, genes: geneIds.length, method }, options);
  const findings =
    method === 'camera-pr' && ranking
      ? await testRanking(ranking, results, universe, options)
      : testOverRepresentation(results, universe, options);
  const warnings = [
    ...signWarnings(ranking, results),
    ...findings.warnings,
    ...selectionWarnings(results, rows),
  ];
  const statistics = ranking?.statistics ?? new Float64Array(geneIds.length).fill(NaN);
  return assembleTests(
    universe,
    { method, comparison: results.name, geneIds, symbols, statistics, ...findings, warnings },
    options.signal,
  );
}
