// What the kernels of the tests have in common.
import { sum } from '../../math/moments.js';
import { GeneReader, type GeneSource } from '../../model/gene-reader.js';
import type { Layout } from '../../model/layout.js';
import type { Kernel } from '../../parallel/kernel.js';
import { GeneFlag } from '../gene-tests.js';
import { createFoldChangeGlm, createGlm } from './glm/create-glm.js';
import type { GeneGlm, GeneValues } from './glm/gene-glm.js';

export interface TestInput {
  readonly source: GeneSource;
  readonly layout: Layout;
  /** The same cells with the design's own columns, on which the path of damped steps depends. */
  readonly foldChangeLayout: Layout;
  readonly dispersions: Float64Array;
  /** Weights of the cells of the layout. */
  readonly contrasts: readonly Float64Array[];
  readonly priorCount: number;
}

/** Each gene's quasi-likelihood dispersion, and its degrees of freedom with the prior's. */
export interface QuasiScale {
  readonly variances: Float64Array;
  readonly df: Float64Array;
  /** Whether a p-value is kept from falling below a Poisson model's, as in the legacy method. */
  readonly hasPoissonBound: boolean;
}

/** `log2FoldChanges` holds one contrast after another. */
export type TestOutput = Record<'stat' | 'pvalue' | 'log2FoldChanges', Float64Array> &
  Record<'flags', Uint8Array>;

export type TestKernel<Input> = Kernel<TestInput & Input, TestOutput>;

/** One thread's reader and full model. It flags the gene whenever a fit fails. */
export class GeneTester {
  readonly reader: GeneReader;
  readonly full: GeneGlm;
  private readonly shrunk: GeneGlm;
  private gene = 0;

  constructor(
    private readonly input: TestInput,
    private readonly output: TestOutput,
    private readonly pValueWithoutReads = 1,
  ) {
    this.reader = new GeneReader(input.source);
    this.full = createGlm(input.layout);
    this.shrunk = createFoldChangeGlm(input.foldChangeLayout);
  }

  /** Reads a gene, has `pValueOf` test it, and estimates its fold changes with the prior count. */
  test(gene: number, pValueOf: (gene: number, dispersion: number) => number): void {
    const { dispersions, contrasts, priorCount } = this.input;
    const { pvalue, log2FoldChanges } = this.output;
    this.gene = gene;
    this.reader.read(gene);
    const hasReads = sum(this.reader.counts) > 0;
    pvalue[gene] = hasReads ? pValueOf(gene, dispersions[gene]) : this.pValueWithoutReads;
    this.reader.addPriorCount(priorCount);
    this.fit(this.shrunk, dispersions[gene]);
    for (let at = 0; at < contrasts.length; at++) {
      log2FoldChanges[at * pvalue.length + gene] = this.shrunk.contrast(contrasts[at]) / Math.LN2;
    }
  }

  /**
   * Whether the full model, as last fitted, gives some count less than a Poisson variance. As
   * observed in edgeR, only then does the Poisson bound apply.
   */
  isBounded({ variances, hasPoissonBound }: QuasiScale, dispersion: number): boolean {
    return (
      hasPoissonBound && variances[this.gene] * (1 + dispersion * this.full.smallestMean()) < 1
    );
  }

  fit(glm: GeneGlm, dispersion: number, values: GeneValues = this.reader): GeneGlm {
    if (!glm.fit(values, dispersion)) {
      this.output.flags[this.gene] |= GeneFlag.NotConverged;
    }
    return glm;
  }
}
