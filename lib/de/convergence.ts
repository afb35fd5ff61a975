import { invalidInput, type Warning } from '../errors.js';
import { grouped, named } from '../wording.js';
import { GeneFlag } from './gene-tests.js';

/** Genes share their priors and the adjustment of their p-values, so more would spoil the rest. */
const MOST_FAILURES = 0.1;

/**
 * Names the genes that are flagged as not converged, or throws if they are over a tenth of those
 * with reads. `consequence` says what became of them.
 */
export function checkConvergence(
  geneIds: readonly string[],
  flags: Uint8Array,
  consequence = 'Treat the flagged figures with care.',
): Warning[] {
  const failed = geneIds.filter((_, gene) => flags[gene] & GeneFlag.NotConverged);
  if (failed.length === 0) return [];
  const fitted = flags.filter((bits) => !(bits & GeneFlag.AllZero)).length;
  if (failed.length > MOST_FAILURES * fitted) {
    throw invalidInput(
      `The fit did not converge for ${grouped(failed.length)} of the ${grouped(fitted)} genes with ` +
        'reads, so no result can be trusted. This happens when many genes have a few huge counts ' +
        'among zeros, or when a few samples decide a coefficient, as with an extreme value of a ' +
        'covariate. Check that these are raw counts, filter out genes that few samples express, ' +
        'and remove terms from the design or take the logarithm of such a covariate.',
    );
  }
  const message = `The fit did not converge for ${named('gene', failed)}. ${consequence}`;
  return [{ code: 'NOT_CONVERGED', level: 'warning', message }];
}
