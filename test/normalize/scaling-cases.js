// Cases for scaling.R, and the same questions put to the library.
const { simulateCounts } = require('../../dist/bench/generate/counts.js');
const lib = require('../../dist/lib/index.js');
const { Random } = require('../../dist/bench/generate/random.js');
const { assertClose } = require('../support/closeness.js');

const ALL_TOPICS = ['libraryFactors', 'filters', 'perMillion', 'sizes', 'quantiles'];

const series = (length, valueAt) => Array.from({ length }, (_, at) => valueAt(at));

/** Adds the arbitrary lengths, groups and so on that the questions need to a matrix's counts. */
function caseOf(name, genes, counts, { topics = ALL_TOPICS, shown = 6, ...rest } = {}) {
  const samples = counts.length / genes;
  const random = new Random(genes + samples);
  const rows = Math.min(shown, genes);
  return {
    name,
    genes,
    counts: Array.from(counts),
    topics,
    shownRows: series(rows, (at) => Math.floor((at * genes) / rows)),
    controls: series(Math.ceil(genes / 3), (at) => 3 * at),
    lengths: series(genes, () => 200 + random.below(5000)),
    sizes: series(samples, () => 100 * genes + random.below(100 * genes)),
    groups: series(samples, (at) => (at % 3 === 0 ? 'a' : 'b')),
    dose: series(samples, () => 1 + random.below(40)),
    ...rest,
  };
}

function simulatedCase(name, { genes, samples, ...simulation }, options) {
  const effects = [series(samples, (at) => at % 2)];
  return caseOf(name, genes, simulateCounts({ genes, effects, ...simulation }).counts, options);
}

/** Few distinct counts, so that nearly every log-ratio and abundance is tied with others. */
function tiedCase(seed, genes = 20 + ((seed * 37) % 300)) {
  const random = new Random(seed);
  const [samples, most] = [2 + random.below(5), 3 + random.below(14)];
  const zeros = [0, 0.1, 0.5, 0.85][seed % 4];
  const counts = series(genes * samples, (at) =>
    at % genes > 0 && random.chance(zeros) ? 0 : 1 + random.below(most),
  );
  return caseOf(`ties ${seed}`, genes, counts, { topics: ['libraryFactors', 'filters'] });
}

/** Fractional counts, some of them halves, with a length for each. */
function importedCase(genes, samples, shown) {
  const random = new Random(genes);
  const { counts } = simulatedCase('', { genes, samples, seed: 5 });
  const estimates = counts.map((count) => count && count + random.below(8) / 8);
  const averageLengths = counts.map(() => Math.round(random.logNormal(1500, 0.3)));
  const topics = ['imported', 'libraryFactors'];
  return caseOf('imported', genes, estimates, { topics, averageLengths, shown });
}

function matrixOf({ genes, counts, lengths, averageLengths }) {
  return new lib.CountMatrix({
    geneIds: series(genes, (at) => `g${at}`),
    sampleNames: series(counts.length / genes, (at) => `s${at}`),
    counts,
    lengths,
    averageLengths,
  });
}

function designOf({ sampleNames }, columns) {
  const data = Float64Array.from(columns.flat());
  return { sampleNames, modelMatrix: { rows: sampleNames.length, columns: columns.length, data } };
}

/** For each topic of scaling.R, a function for each of its answers. */
function questionsOf(matrix, { sizes: librarySizes, groups, dose, controls: controlGenes }) {
  const factors = (options) => async () => (await lib.libraryFactors(matrix, options)).factors;
  const referenceSample = librarySizes.length - 1;
  const tuned = { librarySizes, referenceSample, logRatioTrim: 0.1, abundanceTrim: 0.2 };
  const filter = (options) => () => lib.filterByExpression(matrix, options);
  const lenient = { minCount: 3, minTotal: 20, largeGroup: 1, minShare: 0.4 };
  const columns = [dose.map(() => 1), groups.map((group) => +(group === 'a')), dose];
  return {
    libraryFactors: {
      tmm: factors(),
      tmmTuned: factors(tuned),
      tmmUnweighted: factors({ weighted: false }),
      tmmwsp: factors({ method: 'tmmwsp' }),
      tmmwspTuned: factors({ method: 'tmmwsp', ...tuned }),
      rle: factors({ method: 'rle' }),
      upperQuartile: factors({ method: 'upper-quartile' }),
      ninthDecile: factors({ method: 'upper-quartile', quantile: 0.9 }),
    },
    filters: {
      oneGroup: filter(),
      groups: filter({ groups }),
      design: filter({ design: designOf(matrix, columns) }),
      noIntercept: filter({ design: designOf(matrix, [dose]) }),
      tuned: filter({ groups, librarySizes, ...lenient }),
      cpm: () => lib.filterByCpm(matrix, { minCpm: 50, minSamples: 2 }),
    },
    perMillion: {
      cpm: () => lib.cpm(matrix),
      logCpm: () => lib.logCpm(matrix),
      logCpmTuned: () => lib.logCpm(matrix, { librarySizes, priorCount: 0.5 }),
      fpkm: () => lib.fpkm(matrix),
      tpm: () => lib.tpm(matrix),
    },
    sizes: {
      ratio: () => lib.sizeFactors(matrix),
      poscounts: () => lib.sizeFactors(matrix, { method: 'poscounts' }),
      ratioOfControls: () => lib.sizeFactors(matrix, { controlGenes }),
      poscountsOfControls: () => lib.sizeFactors(matrix, { method: 'poscounts', controlGenes }),
      tmmOfControls: factors({ controlGenes }),
      normalized: () => lib.normalizedCounts(matrix),
    },
    imported: {
      ratio: () => lib.normalizationFactors(matrix),
      poscounts: () => lib.normalizationFactors(matrix, { method: 'poscounts' }),
      ratioOfControls: () => lib.normalizationFactors(matrix, { controlGenes }),
      normalized: () => lib.normalizedCounts(matrix),
      offsets: () => lib.lengthOffsets(matrix),
      cpm: async () => lib.cpm(matrix, { offsets: await lib.lengthOffsets(matrix) }),
      logCpm: async () => lib.logCpm(matrix, { offsets: await lib.lengthOffsets(matrix) }),
    },
    quantiles: { normalized: () => lib.quantileNormalize(matrix) },
  };
}

/** Our answer in the form of R's. */
async function answerOf(question, { shownRows }) {
  try {
    const result = await question();
    if (Array.isArray(result)) return result.map(Number).join('');
    if (!(result instanceof lib.GeneMatrix)) return result;
    return result.sampleNames.flatMap((sample) => shownRows.map((row) => result.get(row, sample)));
  } catch (error) {
    if (error.code === 'INPUT_INVALID') return 'refused';
    throw error;
  }
}

/** Where R stops or gives NaN, the library must refuse. */
async function assertCasesAgree(t, cases, answers) {
  t.ok(cases.length > 0 && answers.length === cases.length, 'R answered every case');
  for (const [at, each] of cases.entries()) {
    const questions = questionsOf(matrixOf(each), each);
    for (const topic of each.topics) {
      for (const [name, question] of Object.entries(questions[topic])) {
        const [ours, theirs] = [await answerOf(question, each), answers[at][topic][name]];
        const label = `${each.name}: ${topic} ${name}`;
        if (typeof theirs === 'string') t.ok(ours === theirs, label);
        else assertClose(t, ours, theirs, { relative: 1e-10, absolute: 1e-13 }, label);
      }
    }
  }
}

module.exports = { assertCasesAgree, caseOf, importedCase, series, simulatedCase, tiedCase };
