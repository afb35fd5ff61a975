// The gene-set tests of `run`.
import type { Command } from 'commander';

import type { DeAnalysis } from '../de/analysis.js';
import type { Plan } from '../de/plan.js';
import { checkMethodOptions, MATCH_OPTIONS, READ_SETS_OPTIONS } from '../enrich/options.js';
import { readGeneMapping, readGeneSets } from '../enrich/read/read-gene-sets.js';
import type { GeneSetTests } from '../enrich/set-tests.js';
import { testGeneSetsOnCounts } from '../enrich/test-counts.js';
import { testGeneSets } from '../enrich/test-results.js';
import { ENCODING_OPTION } from '../io/text-encoding.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import { LIBRARY_FACTOR_METHODS } from '../normalize/library-factors.js';
import { invalidOption } from '../option-checks.js';
import type { ComputeOptions } from '../parallel/run-kernel.js';
import { declaredValues, refuseWithout } from './declared-flags.js';
import { takesResults } from './enrich-flags.js';
import { RUN_SET_FLAGS } from './run-flags.js';

/** Gives the tests for each of the analysis' results. */
export type SetTester = (
  matrix: CountMatrix,
  analysis: DeAnalysis,
  compute: ComputeOptions,
) => Promise<GeneSetTests[]>;

/** Reads the sets, if there are any, so that a fault in them shows before counting starts. */
export async function loadSetTester(
  command: Command,
  plan: Plan | undefined,
): Promise<SetTester | undefined> {
  const {
    sets: path,
    mapping,
    bias,
    setsMethod: method = 'ora',
  } = declaredValues(command, RUN_SET_FLAGS);
  if (path === undefined) {
    refuseWithout(command, '--sets', RUN_SET_FLAGS);
    return undefined;
  }
  if (!plan)
    throw invalidOption('--sets needs a comparison to test. Give --design and --contrast.');
  if (method !== 'ora' && plan.questions.some(({ isSigned }) => !isSigned)) {
    throw invalidOption(
      `${method} needs to know which genes are up, which this test does not say. Use --sets-method ora.`,
    );
  }
  if (method === 'camera-pr' && (plan.settings.lfcThreshold > 0 || plan.settings.alternative)) {
    throw invalidOption(
      'camera-pr cannot rank genes by a test with --lfc-threshold or --alternative. Use --sets-method ora or camera.',
    );
  }
  checkMethodOptions(method, { bias });
  const reading = declaredValues(command, ENCODING_OPTION);
  const sets = await readGeneSets(path, {
    ...declaredValues(command, READ_SETS_OPTIONS),
    ...reading,
  });
  const matching = {
    ...declaredValues(command, MATCH_OPTIONS),
    mapping: mapping === undefined ? undefined : await readGeneMapping(mapping, reading),
  };
  return async (matrix, { design, results, settings, offsets }, compute) => {
    const options = { ...matching, bias, ...compute };
    const scaling = LIBRARY_FACTOR_METHODS.find((each) => each === settings.scaling);
    const fitting = { ...options, scaling, offsets, filter: !settings.keepAllGenes };
    const tests: GeneSetTests[] = [];
    for (const result of results) {
      const contrast = result.contrast ?? result.tested[0];
      tests.push(
        await (takesResults(method)
          ? testGeneSets(result, sets, { ...options, method })
          : testGeneSetsOnCounts(matrix, design, contrast, sets, { ...fitting, method })),
      );
    }
    return tests;
  };
}
