// How near a table of tests is to R's. Both have log2FoldChange, pvalue and padj, with NaN for NA.

const COLUMNS = ['log2FoldChange', 'pvalue', 'padj'];
const TOLERANCES = { foldChange: 0.001, logP: 0.01 };
/** What share of the genes must be within them, and the least Jaccard index of the significant ones. */
const EXACT = { share: 0.999, jaccard: 1 };
/** edgeR 4 takes a deviance's moments from approximations of its own, and we from their definition. */
const ADJUSTED_DEVIANCES = { ...TOLERANCES, logP: 0.02, share: 0.99, jaccard: 0.99 };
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
    calledByEither: count((gene) => isCalled(ours, gene) || isCalled(theirs, gene)),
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
  const { share, jaccard } = { ...EXACT, ...tolerances };
  t.ok(figures.foldChange.share >= share, `${name}: fold changes`);
  t.ok(figures.logP.share >= share, `${name}: p-values`);
  t.ok(
    figures.differentCalls <= (1 - jaccard) * figures.calledByEither,
    `${name}: the same genes are significant`,
  );
  t.equal(figures.differentNAs, 0, `${name}: the same genes are NA`);
  return figures;
}

module.exports = {
  TOLERANCES,
  ADJUSTED_DEVIANCES,
  assertAgreement,
  closeness,
  describeAgreement,
  measureAgreement,
};
