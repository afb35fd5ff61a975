/** `null` and NaN are missing values. */
export type TableCell = string | number | boolean | null;

export interface TableColumn {
  readonly name: string;
  readonly values: Float64Array | readonly TableCell[];
}

/** Runs of rows with the same columns, for a table that is too long to hold at once. */
export type TableParts = Iterable<readonly TableColumn[]>;
