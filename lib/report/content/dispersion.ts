import type { DeAnalysis } from '../../de/analysis.js';
import type { DispersionData } from '../shared/data.js';
import { cloudOf, lineOf } from './rounding.js';

function roots(dispersions: Float64Array): Float64Array {
  return dispersions.map(Math.sqrt);
}

export function dispersionData({ fit, settings, keptGenes }: DeAnalysis): DispersionData {
  if ('meanVariance' in fit) {
    const { points, curve } = fit.meanVariance;
    return {
      kind: 'voom',
      xName: fit.limmaTrend ? 'Mean log2 counts per million' : 'Mean log2 count',
      isLog10: false,
      clouds: [{ name: 'Genes', genes: cloudOf(points.x, points.y, keptGenes) }],
      trend: lineOf(curve.x, curve.y),
    };
  }
  if ('averageLogCpm' in fit) {
    const { averageLogCpm: x, variances } = fit;
    const axis = { xName: 'Mean log2 counts per million', isLog10: false };
    if (settings.test === 'ql' || !('dispersions' in fit)) {
      // A gene without degrees of freedom has no estimate of its own.
      const raw = variances.raw.map((value, gene) =>
        variances.residualDf[gene] < 0.01 ? NaN : value,
      );
      return {
        kind: 'ql',
        ...axis,
        clouds: [
          { name: 'Each gene alone', genes: cloudOf(x, roots(roots(raw)), keptGenes) },
          {
            name: 'Used in the test',
            genes: cloudOf(x, roots(roots(variances.posterior)), keptGenes),
          },
        ],
        trend: lineOf(x, roots(roots(variances.prior))),
      };
    }
    const { dispersions } = fit;
    return {
      kind: 'bcv',
      ...axis,
      clouds: [{ name: 'Genes', genes: cloudOf(x, roots(dispersions.tagwise), keptGenes) }],
      trend: lineOf(x, roots(dispersions.trended)),
    };
  }
  // Below one read in a sample, the estimates are huge and would take up the plot.
  const hasEnough = fit.baseMean.filter((mean) => mean >= 1).length >= 10;
  const x = fit.baseMean.map((mean) => (mean >= 1 || !hasEnough ? Math.log10(mean) : NaN));
  const { geneWise, final, trend } = fit.dispersions;
  return {
    kind: 'bcv',
    xName: 'Mean normalized count',
    isLog10: true,
    clouds: [
      { name: 'Each gene alone', genes: cloudOf(x, roots(geneWise), keptGenes) },
      { name: 'Used in the test', genes: cloudOf(x, roots(final), keptGenes) },
    ],
    trend: lineOf(x, roots(trend)),
  };
}
