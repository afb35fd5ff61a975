// Spike-ins go into every sample alike. If they seem to change, it is all other genes that did.
import type { Warning } from '../errors.js';
import { median } from '../math/order-statistics.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import { type DeResult, testedChanges } from './result.js';

/** The two commercial sets: ERCC-00002, also as gERCC-00002, and Lexogen's SIRV1. */
const SPIKE_IN = /^g?(ERCC[-_.]?\d{5}|SIRV\d+)$/i;
const FEWEST = 5;
const LEAST_MEAN = 10;
/** In log2. A smaller shift is within the error of pipetting, unless most spike-ins are significant. */
const LARGE_SHIFT = 0.4;
const ONE_WAY = 0.8;

/** The median of the changes, if nearly all go one way. */
function sharedShift(changes: readonly number[]): number {
  const shift = median(changes);
  return changes.filter((each) => each * shift > 0).length >= ONE_WAY * changes.length ? shift : 0;
}

export function spikeInWarnings(
  { geneIds, genes }: CountMatrix,
  results: readonly DeResult[],
): Warning[] {
  const names = 'gene_name' in genes ? genes.gene_name : [];
  const spikeIns: number[] = [];
  for (let gene = 0; gene < geneIds.length; gene++) {
    const name = names[gene];
    if (SPIKE_IN.test(geneIds[gene]) || (typeof name === 'string' && SPIKE_IN.test(name)))
      spikeIns.push(gene);
  }
  return results.flatMap((result): Warning[] => {
    const { baseMean, pvalue, padj, alpha, contrast, otherFoldChanges } = result;
    const measured = spikeIns.filter((gene) => baseMean[gene] >= LEAST_MEAN && pvalue[gene] >= 0);
    if (measured.length < FEWEST) return [];
    const [shift] = (contrast ? [testedChanges(result)] : Object.values(otherFoldChanges))
      .map((changes) => sharedShift(measured.map((gene) => changes[gene])))
      .sort((a, b) => Math.abs(b) - Math.abs(a));
    const significant = measured.filter((gene) => padj[gene] < alpha).length;
    if (!shift || (Math.abs(shift) < LARGE_SHIFT && 2 * significant < measured.length)) return [];
    const message =
      `In ${result.name}, the spike-ins disagree with the normalization: their median log2 fold ` +
      `change is ${shift.toFixed(2)}, and ${significant} of ${measured.length} are significant. If ` +
      `each sample got the same amount per cell, most genes went ${shift > 0 ? 'down' : 'up'} ` +
      'together, which the results do not show. To measure against the spike-ins, list them in a ' +
      'file for --control-genes.';
    return [{ code: 'SPIKE_INS_DISAGREE', level: 'warning', message }];
  });
}
