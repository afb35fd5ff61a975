// How near a table of tests is to R's. Both have log2FoldChange, pvalue and padj, with NaN for NA.

const COLUMNS = ['log2FoldChange', 'pvalue', 'padj'];
const TOLERANCES = { foldChange: 0.001, logP: 0.01 };
const LEAST_SHARE = 0.999;
const SIGNIFICANT = 0.05;
/** Below this a double loses digits, and programs differ in where they give up and write 0. */
const SMALLEST_P = 1e-305;

/** The difference in log10(p), relative to max(1, -log10 p). */
function logPDistance(ours, theirs) {
  const [a, b] = [ours, theirs].map((p) => Math.log10(Math.max(p, SMALLEST_P)));
  return Math.abs(a - b) / Math.max(1, -b);
}

/** Over the genes for which R has a value. A gene for which only we have none is a miss. */
function closeness(ours, theirs, distance, tolerance) {
  const distances = Array.from(theirs.keys())
    .filter((gene) => !Number.isNaN(theirs[gene]))
    .map((gene) => distance(ours[gene], theirs[gene]));
  return {
    genes: distances.length,
    share: distances.filter((each) => each <= tolerance).length / distances.length,
    worst: distances.reduce((worst, each) => Math.max(worst, each), 0),
  };
}

function measureAgreement(ours, theirs, tolerances = TOLERANCES) {
  const genes = Array.from(theirs.pvalue.keys());
  const count = (holds) => genes.filter(holds).length;
  const isCalled = (table, gene) => table.padj[gene] < SIGNIFICANT;
  return {
    foldChange: closeness(
      ours.log2FoldChange,
      theirs.log2FoldChange,
      (a, b) => Math.abs(a - b),
      tolerances.foldChange,
    ),
    logP: closeness(ours.pvalue, theirs.pvalue, logPDistance, tolerances.logP),
    called: count((gene) => isCalled(theirs, gene)),
    differentCalls: count((gene) => isCalled(ours, gene) !== isCalled(theirs, gene)),
    differentNAs: count((gene) =>
      COLUMNS.some((name) => Number.isNaN(ours[name][gene]) !== Number.isNaN(theirs[name][gene])),
    ),
  };
}

function describeAgreement({ foldChange, logP, called, differentCalls, differentNAs }) {
  const within = ({ share, worst }) =>
    `${(100 * share).toFixed(3)}% (worst ${worst.toExponential(1)})`;
  return (
    `${logP.genes} tested, log2FoldChange ${within(foldChange)}, p ${within(logP)}, ` +
    `${differentCalls} of ${called} calls and ${differentNAs} NAs differ`
  );
}

/** Prints the figures as a comment and asserts the targets. Comparing nothing fails. */
function assertAgreement(t, name, ours, theirs, tolerances = TOLERANCES) {
  const figures = measureAgreement(ours, theirs, tolerances);
  t.comment(`${name}: ${describeAgreement(figures)}`);
  t.equal(ours.pvalue.length, theirs.pvalue.length, `${name}: the same number of genes`);
  t.ok(figures.foldChange.share >= LEAST_SHARE, `${name}: fold changes`);
  t.ok(figures.logP.share >= LEAST_SHARE, `${name}: p-values`);
  t.equal(figures.differentCalls, 0, `${name}: the same genes are significant`);
  t.equal(figures.differentNAs, 0, `${name}: the same genes are NA`);
  return figures;
}

module.exports = { assertAgreement, closeness, describeAgreement, measureAgreement };
