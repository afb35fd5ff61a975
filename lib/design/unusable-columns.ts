/**
 * For a column of a sheet that has no one value for each sample, a sentence that says why. It
 * matters only to a design that uses the column, whose cells are missing values meanwhile.
 */
export const whyUnusable = new WeakMap<object, string>();
