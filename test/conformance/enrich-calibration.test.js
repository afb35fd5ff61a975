// On real experiments, random sets from any range of expression are significant no more often than chance.
const t = require('tap');
const api = require('../../dist/lib/index.js');
const { modelOf } = require('../de/limma/variants.js');
const { randomSets, rateOf } = require('../enrich/random-sets.js');
const { needsData } = require('../support/public-data.js');
const { publicDatasets } = require('./de/datasets.js');

const SETS = 1000;
/** Of the tested genes, in the order of their mean expression. */
const RANGES = { low: [0, 1 / 3], middle: [1 / 3, 2 / 3], high: [2 / 3, 1], highest: [0.95, 1] };
/** A set that is a large part of its range shares that range's own luck, and so is no null set. */
const KINDS = [
  ...['low', 'middle', 'high', 'highest'].map((range) => `${range}/30`),
  ...['low', 'middle', 'high'].map((range) => `${range}/150`),
];

t.setTimeout(0);

for (const name of ['pasilla', 'mammary']) {
  t.test(name, needsData, async (t) => {
    const { matrix, design, contrast } = modelOf(publicDatasets(name)[0]);
    const analysis = await api.differentialExpression(matrix, { design, contrasts: [contrast] });
    const [result] = analysis.results;
    const { geneIds, padj, baseMean } = result;
    const tested = [...geneIds.keys()]
      .filter((gene) => !Number.isNaN(padj[gene]))
      .sort((a, b) => baseMean[a] - baseMean[b])
      .map((gene) => geneIds[gene]);
    const sets = KINDS.flatMap((kind) => {
      const [range, size] = kind.split('/');
      const pool = tested.slice(...RANGES[range].map((share) => share * tested.length));
      return randomSets(pool, Number(size), SETS, kind);
    });
    const onCounts = (options) => api.testGeneSetsOnCounts(matrix, design, contrast, sets, options);
    const methods = {
      ora: () => api.testGeneSets(result, sets),
      'ora up': () => api.testGeneSets(result, sets, { direction: 'up' }),
      'camera-pr': () => api.testGeneSets(result, sets, { method: 'camera-pr' }),
      camera: () => onCounts({}),
      'camera estimate': () => onCounts({ correlation: 'estimate' }),
      romer: () => onCounts({ method: 'romer', rotations: 199 }),
    };
    const ofKind = (tests, kind) => tests.sets.filter((set) => set.name.startsWith(`${kind} `));
    for (const [method, run] of Object.entries(methods)) {
      const tests = await run();
      for (const kind of KINDS) {
        const own = ofKind(tests, kind);
        const rate = rateOf({ sets: own });
        t.ok(own.length === SETS && rate <= 0.07, `${method}, ${kind}: ${rate}`);
      }
    }
    const uncorrected = {
      ora: await api.testGeneSets(result, sets, { bias: 'none' }),
      'camera-pr': await api.testGeneSets(result, sets, { method: 'camera-pr', bias: 'none' }),
      camera: await onCounts({ bias: 'none' }),
    };
    for (const [method, tests] of Object.entries(uncorrected)) {
      const rate = rateOf({ sets: ofKind(tests, 'high/30') });
      t.ok(rate > 0.07, `${method} without the correction, high/30: ${rate}`);
    }
  });
}
