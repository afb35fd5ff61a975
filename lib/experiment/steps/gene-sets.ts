import type { DeResult } from '../../de/result.js';
import {
  checkMethodOptions,
  COUNT_METHODS,
  type GeneSetMethod,
  METHOD_OPTIONS,
  RESULT_METHODS,
  SETS_GROUP,
  takesResults,
} from '../../enrich/options.js';
import type { GeneSetTests } from '../../enrich/set-tests.js';
import { testGeneSetsOnCounts } from '../../enrich/test-counts.js';
import { testGeneSets } from '../../enrich/test-results.js';
import { describeTests, geneSetColumns } from '../../enrich/write-tests.js';
import { invalidOption } from '../../errors.js';
import type { FolderFile } from '../../io/output-folder.js';
import { writeTable } from '../../io/table/write-table.js';
import { refuseWithout } from '../../option-checks.js';
import { type Declarations, oneOf, type OptionsOf } from '../../option-kinds.js';
import { loadSets, SET_INPUT_OPTIONS } from '../inputs/gene-sets.js';
import type { Intent, Outcome, Work } from './step.js';

export const GENE_SET_OPTIONS = {
  ...SET_INPUT_OPTIONS,
  setsMethod: {
    flag: '--sets-method <method>',
    kind: oneOf([...RESULT_METHODS, ...COUNT_METHODS]),
    group: SETS_GROUP,
    help: 'ora (the default), camera-pr, gsea, camera, fry, roast or romer.',
  },
  bias: { ...METHOD_OPTIONS.bias, group: SETS_GROUP },
} satisfies Declarations;

function checkSuits(method: GeneSetMethod, plan: Intent['comparisons']): void {
  if (!plan)
    throw invalidOption('--sets needs a comparison to test. Give --design and --contrast.');
  if (method !== 'ora' && plan.questions.some(({ isSigned }) => !isSigned)) {
    throw invalidOption(
      `${method} needs to know which genes are up, which this test does not say. Use --sets-method ora.`,
    );
  }
  const isOnRanks = method === 'camera-pr' || method === 'gsea';
  if (isOnRanks && (plan.settings.lfcThreshold > 0 || plan.settings.alternative)) {
    throw invalidOption(
      `${method} cannot rank genes by a test with --lfc-threshold or --alternative. Use --sets-method ora or camera.`,
    );
  }
}

function outcomeOf(geneSets: readonly GeneSetTests[], results: readonly DeResult[]): Outcome {
  const described = geneSets.map(describeTests);
  return {
    findings: { geneSets },
    files: geneSets.map((tests, at): FolderFile => ({
      names: [`gene-sets/${results[at].name}.tsv`],
      draft: (outputs, path) => writeTable(outputs, path, geneSetColumns(tests, 'tsv')),
    })),
    lines: described.map(({ lines }, at) => `Gene sets of ${results[at].name}: ${lines.join(' ')}`),
    summary: { geneSets: described.map(({ summary }) => summary) },
    warnings: geneSets.flatMap(({ warnings }) => warnings),
  };
}

export async function geneSetStep({
  options,
  comparisons,
  compute,
}: Intent<OptionsOf<typeof GENE_SET_OPTIONS>>): Promise<Work | undefined> {
  const { sets: path, bias, setsMethod: method = 'ora' } = options;
  if (path === undefined) {
    refuseWithout(options, '--sets', GENE_SET_OPTIONS);
    return undefined;
  }
  checkSuits(method, comparisons);
  checkMethodOptions(method, { bias });
  const { sets, matching } = await loadSets(path, options);
  const testing = { ...matching, bias, ...compute };
  return async ({ matrix }, { analysis }) => {
    if (!analysis) return undefined;
    const { design, results, settings, preparation } = analysis;
    const fitting = { ...testing, ...preparation, sampleWeights: settings.sampleWeights };
    const tests: GeneSetTests[] = [];
    for (const result of results) {
      const contrast = result.contrast ?? result.tested[0];
      tests.push(
        await (takesResults(method)
          ? testGeneSets(result, sets, { ...testing, method })
          : testGeneSetsOnCounts(matrix, design, contrast, sets, { ...fitting, method })),
      );
    }
    return outcomeOf(tests, results);
  };
}
