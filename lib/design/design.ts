import type { Warning } from '../errors.js';
import type { DenseMatrix } from '../math/dense-matrix.js';
import type { Metadata } from '../matrix/metadata.js';

/** Samples and what is known of them. A matrix is one, and listSamples makes one of a sheet. */
export interface SampleTable {
  readonly sampleNames: readonly string[];
  readonly samples: Metadata;
}

/** A variable whose values name groups. */
export interface Factor {
  readonly kind: 'factor';
  readonly name: string;
  /** The first is the reference. */
  readonly levels: readonly string[];
  /** For each sample, an index into `levels`. */
  readonly levelOfSample: readonly number[];
  /** Spellings that differed from a level only in case, each with the level it was merged into. */
  readonly merged: readonly (readonly [spelling: string, level: string])[];
}

/** What makes a covariate a smooth curve, with several columns of the model matrix. */
export interface Curve {
  /** The argument of `ns` or `poly`. */
  readonly of: string;
  readonly kind: 'spline' | 'polynomial' | 'powers';
  /** The number of its columns. */
  readonly size: number;
  /** A spline's inner knots. */
  readonly knots?: readonly number[];
}

export interface Covariate {
  readonly kind: 'covariate';
  readonly name: string;
  /** Of a curve, those of its argument. */
  readonly values: readonly number[];
  readonly curve?: Curve;
}

/** The columns of a model matrix by name, each with a number for every sample. */
export type DesignMatrix = Readonly<Record<string, ArrayLike<number>>>;

/** A main effect or an interaction. */
export interface Term {
  /** As R writes it: `batch`, `genotype:treatment`. */
  readonly label: string;
  readonly variables: readonly string[];
  /** Its columns of the model matrix. */
  readonly columns: readonly number[];
}

/** A covariate, or with `level` the indicator of that level of a factor. */
export interface ColumnPart {
  readonly variable: string;
  readonly level?: string;
  /** Which of a curve's columns, from 0. */
  readonly curveColumn?: number;
}

/** A column of the sheet that says which rows are of one donor, animal or library. */
export interface Subjects {
  readonly column: string;
  readonly names: readonly string[];
  /** For each sample, an index into `names`. */
  readonly ofSample: readonly number[];
}

/** A formula applied to samples. It is plain data, and always of full rank. */
export interface Design {
  readonly formula: string;
  /** The rows of the model matrix. */
  readonly sampleNames: readonly string[];
  /** The columns, named as by R's model.matrix: `(Intercept)`, `conditiontreated`. */
  readonly coefficients: readonly string[];
  readonly modelMatrix: DenseMatrix;
  /** If so, it is the first column. */
  readonly hasIntercept: boolean;
  readonly terms: readonly Term[];
  readonly variables: readonly (Factor | Covariate)[];
  /** Each column is the product of its parts. The intercept has none. */
  readonly columnParts: readonly (readonly ColumnPart[])[];
  /** @internal Those of the columns that were left out, since no sample has them. */
  readonly emptyColumns?: readonly (readonly ColumnPart[])[];
  /** Its levels are the blocks, such as donors, whose samples are correlated. Only voom fits it. */
  readonly block?: Factor;
  /** @internal The columns of subjects that repeat, and that the formula does not fit. */
  readonly unusedSubjects?: readonly Subjects[];
  readonly warnings: readonly Warning[];
}

/** A linear combination of a design's coefficients. */
export interface Contrast {
  /** Short, and safe in a file name: `condition_treated_vs_control`. */
  readonly name: string;
  /** Says in words what a positive fold change means. */
  readonly description: string;
  /** One for each coefficient. */
  readonly weights: readonly number[];
  /** Those of the design that it was made for. A design with others refuses it. */
  readonly coefficients?: readonly string[];
  /** @internal The levels that an expression named, which the weights alone do not show. */
  readonly namedLevels?: readonly ColumnPart[];
  /** Set if it was given as two levels of a factor. */
  readonly levels?: {
    readonly factor: string;
    readonly numerator: string;
    readonly denominator: string;
  };
}
