import { invalidInput, type Warning } from '../errors.js';
import { placeAt, valuesAt } from '../math/subsets.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { counted } from '../wording.js';
import {
  checkResults,
  type GeneResults,
  hasValues,
  NOT_SIGNED,
  type Ranking,
  signedRanking,
  withTestedSigns,
} from './gene-results.js';
import type { GeneSet, GeneSetCollection } from './gene-sets.js';
import { gsea } from './gsea/gsea.js';
import { asCollection, matchSets } from './match-sets.js';
import { camera, presetInflation } from './methods/camera.js';
import { testOverRepresentation } from './methods/ora.js';
import { checkMethodOptions, type GeneSetResultsOptions, RESULTS_OPTIONS } from './options.js';
import {
  assembleTests,
  explainByStatistics,
  type Findings,
  type GeneSetTests,
} from './set-tests.js';
import { standardizeWithin, type Strata, stratify } from './strata.js';
import { checkSizeLimits, restrictSets, type Universe } from './universe.js';

const FEWEST_GENES_TO_JUDGE = 50;

function describeLack(method: string, { isSigned }: GeneResults): string {
  if (method === 'ora')
    return 'No gene in the results has a padj, which ora needs. Save them with adjusted p-values, or use camera-pr.';
  if (isSigned === false) return `${NOT_SIGNED}, so they do not say which genes are up. Use ora.`;
  return (
    `${method} needs to know which genes are up and which down. The results must have a stat ` +
    'with a sign, or a log2FoldChange and a stat or pvalue.'
  );
}

function signWarnings(ranking: Ranking | undefined, { isSigned }: GeneResults): Warning[] {
  if (isSigned === false) {
    const message = `${NOT_SIGNED}, so no set is called up or down.`;
    return [{ code: 'RESULTS_NOT_SIGNED', level: 'notice', message }];
  }
  if (!ranking || ranking.source === 'stat' || isSigned) return [];
  const message = `Directions come from ${ranking.source}.`;
  return [{ code: 'RANKING_SIGNED', level: 'notice', message }];
}

function checkNotFlattened(
  { statistics }: Ranking,
  { log2FoldChange }: GeneResults,
  rows: Int32Array,
): void {
  // A likelihood ratio that was rounded to 0 has next to no fold change.
  const flattened = rows.filter(
    (row) => statistics[row] === 0 && Math.abs(log2FoldChange?.[row] ?? 0) > 0.05,
  );
  if (flattened.length <= Math.max(1, rows.length / 20)) return;
  throw invalidInput(
    `${counted(flattened.length, 'gene')} with a fold change have a statistic of 0, as after a one-sided test or one against a threshold, ` +
      'so their ranks mean nothing. Give the results of a plain test, or use ora.',
  );
}

/** Both tests compare a set with all other genes, so a table of chosen ones misleads them. */
function checkNotSelected({ padj, pvalue, log2FoldChange }: GeneResults, rows: Int32Array): void {
  const all = (values: ArrayLike<number> | undefined, test: (value: number) => boolean): boolean =>
    values !== undefined && rows.every((row) => test(values[row]));
  const areMany = rows.length >= FEWEST_GENES_TO_JUDGE;
  const sign = [
    all(padj, (value) => value <= 0.1) && 'a padj of at most 0.1',
    areMany && all(pvalue, (value) => value <= 0.1) && 'a p-value of at most 0.1',
    areMany && all(log2FoldChange, (value) => Math.abs(value) >= 0.25) && 'a marked fold change',
  ].find(Boolean);
  if (!sign) return;
  throw invalidInput(
    `Every gene in the results has ${sign}, so there are none to compare a set with. Give the ` +
      'results of all genes, not just the significant ones.',
  );
}

async function testRanking(
  ranking: Ranking,
  results: GeneResults,
  universe: Universe,
  strata: Strata,
  options: GeneSetResultsOptions,
): Promise<Pick<Findings, 'verdicts' | 'explain' | 'warnings'>> {
  const { rows, positions } = universe;
  const { correlation, signal } = options;
  const statistics = Float64Array.from(rows, (row) => ranking.statistics[row]);
  const infinite = statistics.findIndex((value) => !Number.isFinite(value));
  if (infinite >= 0) {
    const gene = results.geneIds[rows[infinite]];
    throw invalidInput(`The stat of gene '${gene}' is infinite. Give a number, or NA.`);
  }
  checkNotFlattened(ranking, results, rows);
  if (options.method === 'gsea') return gsea(statistics, universe, results.geneIds, options);
  const compared = standardizeWithin(strata, statistics);
  return {
    verdicts: await camera(compared, positions, presetInflation(correlation as number), signal),
    explain: explainByStatistics(statistics, rows),
    warnings: [],
  };
}

/**
 * Tests gene sets on the results of differential expression: for over-representation among the
 * significant genes, as limma's kegga, or for a shift in the genes' statistics, as its cameraPR.
 * Unless `bias` is `none`, those compare a set with genes of like expression. `gsea` is the running-sum
 * test of Subramanian et al. (2005), against random sets of all tested genes.
 */
export async function testGeneSets(
  given: GeneResults,
  sets: GeneSetCollection | readonly GeneSet[],
  options: GeneSetResultsOptions = {},
): Promise<GeneSetTests> {
  options = checkDeclaredOptions(options, RESULTS_OPTIONS);
  const { method = 'ora' } = options;
  checkMethodOptions(method, options);
  checkSizeLimits(options);
  checkResults(given);
  const results = withTestedSigns(given);
  const { geneIds, symbols = results.genes?.gene_name, padj } = results;
  const ranking = signedRanking(results);
  // DESeq2 leaves a stat, but no padj, to the genes that it did not test.
  const needed = method === 'ora' ? [padj] : [ranking?.statistics, ...[padj].filter(hasValues)];
  const rows = Int32Array.from(geneIds.keys()).filter((row) =>
    needed.every((values) => !Number.isNaN(values?.[row] ?? NaN)),
  );
  if (rows.length === 0) throw invalidInput(describeLack(method, results));
  checkNotSelected(results, rows);
  const measures = { expression: results.baseMean, length: results.lengths };
  const strata = stratify(rows, measures, method === 'gsea' ? 'none' : options.bias);

  const matched = await matchSets(asCollection(sets), { geneIds, symbols }, options);
  const universe = restrictSets(matched, { rows, genes: geneIds.length, method }, options);
  const findings =
    method !== 'ora' && ranking
      ? await testRanking(ranking, results, universe, strata, options)
      : await testOverRepresentation(results, universe, strata, options);
  const warnings = [...signWarnings(ranking, results), ...strata.warnings, ...findings.warnings];
  const { bias } = strata;
  const statistics = new Float64Array(geneIds.length).fill(NaN);
  if (ranking) placeAt(valuesAt(ranking.statistics, rows), rows, statistics);
  return assembleTests(
    universe,
    { method, comparison: results.name, geneIds, symbols, statistics, bias, ...findings, warnings },
    options.signal,
  );
}
