// Sets of well-expressed genes are not significant for that alone.
const t = require('tap');
const { simulateCounts } = require('../../dist/bench/generate/counts.js');
const api = require('../../dist/lib/index.js');
const { hypergeometricAtLeast } = require('../../dist/lib/math/hypergeometric.js');
const { Random } = require('../../dist/bench/generate/random.js');
const { tallyseq } = require('../support/cli.js');
const { assertClose } = require('../support/closeness.js');
const { assertRefused } = require('../support/refusal.js');
const { writeScratch } = require('../support/scratch.js');
const { warningCodes } = require('../support/small-inputs.js');
const { randomSets, rateOf } = require('./random-sets.js');

const GENES = 3000;
const geneIds = Array.from({ length: GENES }, (_, gene) => `g${gene}`);
const random = new Random(7);
/** The later a gene, the likelier it is a hit, and the larger its statistic. */
const rising = geneIds.map((_, gene) => gene + 1);
const stat = rising.map((rank) => random.normal() * (1 + 4 * (rank / GENES) ** 2));
const padj = stat.map((z) => (Math.abs(z) > 2.5 ? 0.01 : 0.5));
const results = { geneIds, stat, log2FoldChange: stat, padj };
const topSets = randomSets(geneIds.slice(-600), 30, 600);
const planted = {
  name: 'planted',
  genes: geneIds.filter((_, gene) => stat[gene] > 5).slice(0, 20),
};

t.test('the tail over strata equals a count of all draws', async (t) => {
  const strata = ['1100', '10000', '111'];
  const subsets = (cells) =>
    [...cells].flatMap((a, i) => [...cells.slice(i + 1)].map((b) => Number(a) + Number(b)));
  const sums = strata.map(subsets).reduce((all, own) => all.flatMap((a) => own.map((b) => a + b)));
  const draws = strata.map((cells) => ({
    drawn: 2,
    marked: cells.split('1').length - 1,
    total: cells.length,
  }));
  const leasts = [0, 1, 2, 3, 4, 5, 6];
  assertClose(
    t,
    leasts.map((least) => hypergeometricAtLeast(least, draws)),
    leasts.map((least) => sums.filter((sum) => sum >= least).length / sums.length),
    { relative: 1e-12 },
    'tails',
  );
});

for (const method of ['ora', 'camera-pr']) {
  t.test(`${method} compares a set with genes of like expression or length`, async (t) => {
    const run = (more, bias) =>
      api.testGeneSets({ ...results, ...more }, [...topSets, planted], { method, bias });
    t.ok(rateOf(await run({ baseMean: rising }, 'none')) > 0.12, 'the bias is there');
    for (const tests of [
      await run({ baseMean: rising }),
      await run({ lengths: rising }, 'length'),
    ]) {
      t.ok(rateOf(tests) < 0.07, `${tests.bias}: ${rateOf(tests)}`);
      t.match(tests.sets[0], { name: 'planted', direction: 'up' });
      t.ok(tests.sets[0].padj < 1e-3, 'a true change is still found');
    }
    const pvalues = ({ sets }) => sets.map(({ pvalue }) => pvalue);
    t.same(
      pvalues(await run({ baseMean: rising.map(() => 5) })),
      pvalues(await run({}, 'none')),
      'genes of one expression give the plain test',
    );
    t.same(
      pvalues(await run({ baseMean: rising.map(Math.log) })),
      pvalues(await run({ baseMean: rising })),
    );
    t.same(warningCodes(await run({})), ['BIAS_NOT_CORRECTED']);
    await assertRefused(
      t,
      run({ baseMean: rising }, 'length'),
      'INPUT_INVALID',
      /annotation with -a/,
    );
  });
}

t.test(
  'the command finds expression under any heading, and lengths in an annotation',
  async (t) => {
    const table = (heading) =>
      writeScratch(
        [
          `gene\t${heading}\tlogFC\tFDR`,
          ...geneIds.map((id, at) => [id, rising[at], stat[at], padj[at]].join('\t')),
          '',
        ].join('\n'),
      );
    const gmt = writeScratch(
      topSets
        .slice(0, 20)
        .map(({ name, genes }) => `${name}\t\t${genes.join('\t')}\n`)
        .join(''),
    );
    const gtf = writeScratch(
      geneIds
        .map((id, at) => `c${at}\tx\texon\t1\t${rising[at]}\t.\t+\t.\tgene_id "${id}";\n`)
        .join(''),
    );
    const run = (heading, ...more) =>
      tallyseq(['enrich', '--results', table(heading), '--sets', gmt, ...more]);
    const expected = run('baseMean');
    t.match(expected.stderr, 'each against genes of like expression');
    t.equal(run('logCPM').stdout, expected.stdout);
    t.equal(run('AveExpr').stdout, expected.stdout);
    t.equal(run('other', '--bias', 'length', '-a', gtf).stdout, expected.stdout);
    t.not(run('baseMean', '--bias', 'none').stdout, expected.stdout);
  },
);

t.test('on counts', async (t) => {
  const effects = [[0, 0, 0, 1, 1, 1]];
  const samples = { condition: [...'aaabbb'] };
  const matrix = new api.CountMatrix({
    ...simulateCounts({ genes: 600, effects, seed: 1 }),
    samples,
  });
  const design = api.createDesign('~ condition', matrix);
  const contrast = api.createContrast(design, 'conditionb');
  const sets = randomSets(matrix.geneIds, 30, 5);
  const run = (options) => api.testGeneSetsOnCounts(matrix, design, contrast, sets, options);
  t.equal((await run({})).bias, 'expression');
  await assertRefused(t, run({ method: 'fry', bias: 'none' }), 'INVALID_OPTION', /nothing to fry/);
  for (const method of ['fry', 'roast']) {
    const { warnings } = await run({ method });
    t.match(
      warnings.map(({ message }) => message).join(),
      `${method} asks whether a set changes at all`,
    );
  }
  const romer = async (more) => (await run({ method: 'romer', rotations: 99, ...more })).sets;
  t.same(await romer({}), await romer({ unshrunk: true }));
  t.notSame(await romer({}), await romer({ shrunk: true }));

  const [result] = (await api.differentialExpression(matrix, { design, contrasts: [contrast] }))
    .results;
  const { hits, hitRule } = await api.testGeneSets(result, sets);
  t.same(
    [hits, hitRule.alpha],
    [result.summary.significant, 0.1],
    "ora's hits are the significant genes",
  );
});
