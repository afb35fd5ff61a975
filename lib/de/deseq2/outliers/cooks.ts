// Cook's distances (Love et al. 2014, "Cook's distance for outlier detection"). Their dispersion
// is a robust estimate by moments, so that an outlier cannot hide by inflating it. The trimming,
// its scale factors and the floor are observed in DESeq2's matrix of distances.
import type { Design } from '../../../design/design.js';
import { sum } from '../../../math/moments.js';
import { fQuantile } from '../../../math/quantiles.js';
import { trimmedMeanInPlace } from '../../../math/trimmed-mean.js';
import { type Layout, samplesOfCell } from '../../../model/layout.js';
import type { GeneGlm } from '../model/gene-glm.js';
import { Gene } from '../model/gene.js';

/** In a smaller group it cannot be told which count is the odd one. */
export const LEAST_REPLICATES = 3;
const LEAST_DISPERSION = 0.04;

const LIGHT_TRIM = { share: 1 / 8, scale: 1.51 };

interface Group {
  readonly samples: Int32Array;
  readonly share: number;
  /** Makes a trimmed mean of squares estimate a variance. */
  readonly scale: number;
}

function trimFor(size: number): Omit<Group, 'samples'> {
  if (size <= 3) return { share: 1 / 3, scale: 2.04 };
  return size < 24 ? { share: 1 / 4, scale: 1.86 } : LIGHT_TRIM;
}

/** The cells with enough replicates or, if there is none, all samples together. */
function groupsOf(layout: Layout): Group[] {
  const groups = [...layout.cellSizes.entries()]
    .filter(([, size]) => size >= LEAST_REPLICATES)
    .map(([cell, size]) => ({ samples: samplesOfCell(layout, cell), ...trimFor(size) }));
  return groups.length > 0 ? groups : [{ samples: layout.samples, ...LIGHT_TRIM }];
}

export function defaultCooksCutoff({ modelMatrix: { rows, columns } }: Design): number {
  return fQuantile(Math.log(0.01), columns, rows - columns, true);
}

export class CooksDistances {
  private readonly distances: Float64Array;
  private readonly groups: Group[];
  private readonly scratch: Float64Array;
  private readonly rowVariances: Float64Array;

  constructor(
    private readonly layout: Layout,
    private readonly gene: Gene,
  ) {
    this.groups = groupsOf(layout);
    this.distances = new Float64Array(gene.counts.length);
    this.scratch = new Float64Array(gene.counts.length);
    this.rowVariances = new Float64Array(layout.cells);
  }

  /** Each sample's distance in the fit just made. The array is used again. */
  measure(glm: GeneGlm): Float64Array {
    const { distances, rowVariances, layout } = this;
    const { counts, sizes } = this.gene;
    const dispersion = this.robustDispersion();
    glm.equations.cellVariances(rowVariances);
    for (let sample = 0; sample < counts.length; sample++) {
      const cell = layout.cellOfSample[sample];
      const mean = sizes[sample] * glm.cellMeans[cell];
      const leverage = glm.weights[sample] * rowVariances[cell];
      const deleted = (counts[sample] - mean) / (1 - leverage);
      distances[sample] =
        (deleted * deleted * leverage) / (mean * (1 + dispersion * mean) * layout.columns);
    }
    return distances;
  }

  private robustDispersion(): number {
    const { scratch } = this;
    const { normalized } = this.gene;
    const mean = sum(normalized) / normalized.length;
    let variance = 0;
    for (const { samples, share, scale } of this.groups) {
      const { length } = samples;
      for (let at = 0; at < length; at++) scratch[at] = normalized[samples[at]];
      const centre = trimmedMeanInPlace(scratch, share, length);
      for (let at = 0; at < length; at++)
        scratch[at] = (scratch[at] - centre) * (scratch[at] - centre);
      variance = Math.max(variance, scale * trimmedMeanInPlace(scratch, share, length));
    }
    return Math.max(LEAST_DISPERSION, (variance - mean) / (mean * mean));
  }
}
