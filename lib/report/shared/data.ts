// What the plots are drawn from. It goes into the page as JSON, so `null` stands for NaN.

export type Figures = readonly (number | null)[];

/** A way to colour or group the samples. */
export interface SampleVariable {
  readonly name: string;
  readonly levels: readonly string[];
  readonly levelOfSample: readonly number[];
  /** Of a measurement, whose levels are then ranges of it. */
  readonly values?: Figures;
  /** Its first level's place in the palette. Variables take turns, so that each has its own colours. */
  readonly firstColour?: number;
  /** Whether it was made up for the report, and is no column of the sample sheet. */
  readonly isDerived?: boolean;
}

export interface SampleData {
  readonly names: readonly string[];
  /** There is at least one, and the first is of most interest. */
  readonly variables: readonly SampleVariable[];
  readonly totals: readonly number[];
  /** How many genes have a count. */
  readonly detected: readonly number[];
  readonly sizeFactors: readonly number[];
  /** In voom's fit, if the samples had weights. */
  readonly weights?: readonly number[];
  readonly surrogates?: readonly { readonly name: string; readonly values: readonly number[] }[];
  /** A few words for each flag, or nothing. */
  readonly flags: readonly string[];
}

export interface GeneData {
  readonly ids: readonly string[];
  /** Empty where unknown. */
  readonly names?: readonly string[];
  readonly descriptions?: readonly string[];
  /** Of the normalized counts. */
  readonly means: readonly number[];
  /** Whether the page holds the counts themselves, not rounded or corrected ones. */
  readonly hasExactCounts: boolean;
}

/** A part of each sample's reads. */
export interface Share {
  readonly name: string;
  readonly amounts: readonly number[];
}

export interface Line {
  readonly x: readonly number[];
  readonly y: readonly number[];
}

/** Genes as points, less those that others would hide. */
export interface Cloud extends Line {
  readonly rows: readonly number[];
}

/** Of one file, so that a sample with several lanes has several. */
export interface SampleCurve extends Line {
  readonly sample: number;
}

export type CurveName =
  'geneBody' | 'insertSizes' | 'duplication' | 'genesDetected' | 'knownJunctions';

export type ShareName = 'regions' | 'ribosomal' | 'mitochondrial' | 'junctions';

export interface AlignmentData {
  readonly shares: Readonly<Record<ShareName, readonly Share[]>>;
  readonly curves: Readonly<Record<CurveName, readonly SampleCurve[]>>;
}

export interface QualityData {
  readonly alignments?: AlignmentData;
  readonly assignment?: readonly Share[];
  readonly biotypes?: readonly Share[];
  readonly forwardFractions?: Figures;
  /** Each sample's whiskers and quartiles, in ascending order. */
  readonly boxes: readonly (readonly number[])[];
  readonly relativeBoxes?: readonly (readonly number[])[];
  readonly densities: readonly Line[];
  readonly meanSd?: { readonly genes: Cloud; readonly trend: Line };
}

export interface Dimension {
  readonly coordinates: readonly number[];
  /** UMAP's have none. */
  readonly varianceExplained?: number;
}

export interface Tree {
  readonly merges: readonly {
    readonly left: number;
    readonly right: number;
    readonly height: number;
  }[];
  readonly order: readonly number[];
}

export interface SimilarityData {
  /** How many genes PCA and MDS use. */
  readonly top: number;
  /** The first is of the values as they are, and each other has one variable's effect removed. */
  readonly pca: readonly { readonly without?: string; readonly dimensions: readonly Dimension[] }[];
  readonly umap?: readonly Dimension[];
  /** The samples that the rest is of: all, unless there are very many. */
  readonly compared: readonly number[];
  readonly mds: readonly Dimension[];
  readonly distances: readonly (readonly number[])[];
  readonly tree: Tree;
  readonly heatmap: {
    readonly rows: readonly number[];
    /** For each of `rows`, each sample's departure from the gene's mean. */
    readonly values: readonly (readonly number[])[];
    readonly geneTree: Tree;
    readonly sampleTree: Tree;
  };
}

export interface DispersionData {
  /** y is the square root of the dispersion for `bcv`, and the fourth root for `ql`. */
  readonly kind: 'bcv' | 'ql' | 'voom';
  readonly xName: string;
  /** Whether x is the log10 of what `xName` names. */
  readonly isLog10: boolean;
  readonly clouds: readonly { readonly name: string; readonly genes: Cloud }[];
  readonly trend: Line;
}

/** What a test says of a gene. `Changed` is significant, in a test that has no direction. */
export const Call = { None: 0, Up: 1, Down: 2, Changed: 3 } as const;

/** Positions in a barcode run from 0, the most down, to below this. */
export const BARCODE_POSITIONS = 1000;

export interface SetData {
  readonly name: string;
  readonly description: string;
  readonly size: number;
  readonly direction: 'up' | 'down' | 'mixed' | 'none';
  readonly pvalue: number | null;
  readonly padj: number | null;
  readonly isSignificant: boolean;
  /** The genes behind the result, the strongest first. `sign` is 0 if it has no direction. */
  readonly drivers: readonly { readonly row: number; readonly sign: number }[];
  readonly positions: readonly number[];
  /** Of gsea. The sum's x runs from 0, the most up, to BARCODE_POSITIONS. */
  readonly nes?: number | null;
  readonly runningSum?: Line;
}

export interface EnrichmentData {
  /** In a line: the method and the cut-off. */
  readonly basis: string;
  readonly tested: number;
  /** The leading ones. */
  readonly sets: readonly SetData[];
  /** How many of `sets` the dot plot and the map show. */
  readonly plotted: number;
  /** Two of those, and their Jaccard index. */
  readonly overlaps: readonly (readonly [number, number, number])[];
  /** The genes' statistics at evenly spaced ranks. It is empty if they have none. */
  readonly profile: readonly number[];
}

export interface UsageGene {
  readonly id: string;
  readonly label: string;
  readonly pvalue: number;
  readonly padj: number;
  /** Those that were tested, in the order of their rows. */
  readonly features: readonly {
    readonly name: string;
    readonly log2FoldChange: number;
    readonly padj: number;
    /** Of the normalized counts, for each level of the contrast's variable. */
    readonly means: readonly number[];
  }[];
}

export interface UsageData {
  readonly basis: string;
  readonly alpha: number;
  readonly tested: number;
  /** The leading ones. */
  readonly genes: readonly UsageGene[];
}

export interface ContrastData {
  readonly name: string;
  readonly title: string;
  readonly description: string;
  /** In a line: the method, the design and the cut-off. */
  readonly basis: string;
  readonly alpha: number;
  /** Whether a significant gene is up or down, which a test of several coefficients does not say. */
  readonly isSigned: boolean;
  readonly log2FoldChange?: Figures;
  readonly pvalue: Figures;
  readonly padj: Figures;
  readonly calls: readonly number[];
  /** Bits of GeneFlag. */
  readonly flags: readonly number[];
  /** How many p-values fall in each of some equal bins. */
  readonly histogram: readonly number[];
  /** The index of the sample variable that it compares. */
  readonly variable: number;
  readonly enrichment?: EnrichmentData;
  readonly usage?: UsageData;
}

/** A covariate that the design fits as a smooth curve. */
export interface CurveData {
  /** Indices of sample variables: the covariate, and any whose levels each have a line. */
  readonly variable: number;
  readonly grouping?: number;
  /** For each sample. */
  readonly x: readonly number[];
  /** At each x, the line is the sum of the samples' log expression times their shares. */
  readonly lines: readonly {
    readonly x: readonly number[];
    readonly shares: readonly (readonly number[])[];
  }[];
}

export interface ReportData {
  readonly samples: SampleData;
  readonly genes: GeneData;
  /** What the transformed values are, for an axis. */
  readonly valueName: string;
  readonly quality: QualityData;
  readonly similarity?: SimilarityData;
  readonly dispersion?: DispersionData;
  readonly curve?: CurveData;
  readonly contrasts: readonly ContrastData[];
}

export interface ReportPlot {
  /** Safe in a file name: `pca`, `volcano-condition_treated_vs_control`. */
  readonly name: string;
  readonly title: string;
  readonly svg: string;
}

/** All that a page holds. */
export interface Payload {
  readonly data: ReportData;
  readonly countsOf: (row: number) => number[];
}

/** A plot that has yet to be drawn. */
export interface OfferedPlot extends Omit<ReportPlot, 'svg'> {
  /** Its name, without that of any comparison. */
  readonly kind: string;
  readonly comparison?: string;
  /** Those of its menus in the page. */
  readonly settings: readonly { readonly key: string; readonly options: readonly string[] }[];
  /** `wanted` gives options by their settings' keys. It gives nothing if they do not go together. */
  draw(width: number | undefined, wanted?: ReadonlyMap<string, string>): string | undefined;
}

/** What the bundle of lib/report/view exports. */
export interface ReportView {
  /** With `genes`, the plots that show those rows. */
  offerPlots(payload: Payload, genes?: readonly number[]): OfferedPlot[];
  startPage(): Promise<void>;
}
