const fs = require('node:fs');
const t = require('tap');
const tallyseq = require('../../dist/lib/index.js');
const { Random } = require('../../dist/lib/math/random.js');
const { analyse, experiment, setsFor } = require('../report/inputs.js');
const { tallyseq: command } = require('../support/cli.js');
const { scratchPath, writeScratch } = require('../support/scratch.js');

t.setTimeout(240_000);

/** Descending scores, so that gene `g7` has rank 7. */
function ranking(genes, seed = 1) {
  const random = new Random(seed);
  const stat = Array.from(
    { length: genes },
    () => 0.2 + random.normal() * (1 + random.below(3)),
  ).sort((a, b) => b - a);
  return { geneIds: stat.map((_, at) => `g${at}`), stat, isSigned: true };
}
const setOf = (ranks, name = ranks.join()) => ({ name, genes: ranks.map((rank) => `g${rank}`) });
const gsea = (results, sets, options) =>
  tallyseq.testGeneSets(results, sets, { method: 'gsea', ...options });

function draw(genes, size, random, reach = genes) {
  const ranks = new Set();
  while (ranks.size < size) ranks.add(random.below(random.next() < 0.5 ? reach : genes));
  return [...ranks];
}

/** The paper's definition, gene by gene. */
function walk(stat, ranks) {
  const members = new Set(ranks);
  const total = ranks.reduce((sum, rank) => sum + Math.abs(stat[rank]), 0);
  let [sum, es, peak] = [0, 0, 0];
  for (let rank = 0; rank < stat.length; rank++) {
    sum += members.has(rank) ? Math.abs(stat[rank]) / total : -1 / (stat.length - ranks.length);
    if (Math.abs(sum) > Math.abs(es) + 1e-12) [es, peak] = [sum, rank];
  }
  return { es, peak };
}

function* everySet(genes, size, start = 0, chosen = []) {
  if (chosen.length === size) yield chosen;
  else
    for (let rank = start; rank < genes; rank++)
      yield* everySet(genes, size, rank + 1, [...chosen, rank]);
}

function judge(es, scores) {
  const alike = scores.filter((score) => score * es > 0).map(Math.abs);
  const pvalue = alike.filter((score) => score >= Math.abs(es) - 1e-10).length / alike.length;
  return { pvalue, nes: (es * alike.length) / alike.reduce((sum, score) => sum + score) };
}

t.test('es and the leading edge follow their definitions', async (t) => {
  const results = ranking(800);
  const random = new Random(2);
  const lists = Array.from({ length: 200 }, () => draw(800, 1 + random.below(120), random));
  const { sets } = await gsea(
    results,
    lists.map((ranks, at) => setOf(ranks, String(at))),
  );
  const wrong = sets.filter(({ name, es, drivers, direction }) => {
    const expected = walk(results.stat, lists[name]);
    const sign = Math.sign(expected.es);
    const edge = lists[name]
      .filter((rank) => (sign > 0 ? rank <= expected.peak : rank > expected.peak))
      .sort((a, b) => sign * (a - b));
    return (
      !(Math.abs(es - expected.es) < 1e-9) ||
      drivers.join() !== edge.join() ||
      direction !== (sign > 0 ? 'up' : 'down')
    );
  });
  t.same([sets.length, wrong], [200, []]);
});

t.test('nes and p-values agree with plain permutation', async (t) => {
  const results = ranking(300);
  const random = new Random(3);
  for (const size of [5, 40]) {
    const scores = Array.from(
      { length: 30_000 },
      () => walk(results.stat, draw(300, size, random)).es,
    );
    const lists = Array.from({ length: 60 }, (_, at) =>
      draw(300, size, random, 300 - 4 * at).map((rank) => (at % 2 ? rank : 299 - rank)),
    );
    // The sets of one size share their errors, so the mean of four seeds is a closer test than more sets.
    const runs = await Promise.all(
      [1, 2, 3, 4].map((seed) =>
        gsea(
          results,
          lists.map((ranks) => setOf(ranks)),
          { seed },
        ),
      ),
    );
    const sets = runs[0].sets.map(({ name, es }) => {
      const mean = (key) =>
        runs.reduce((sum, run) => sum + run.sets.find((set) => set.name === name)[key], 0) / 4;
      return { es, nes: mean('nes'), pvalue: mean('pvalue') };
    });
    const judged = sets
      .map((set) => ({ set, ...judge(set.es, scores) }))
      .filter(({ pvalue }) => pvalue > 0.003);
    // Four standard errors: of a share of 3,200 sets, or of 0.2 in the logarithm where sampling is multilevel.
    const isNear = ({ set, pvalue }) =>
      Math.abs(Math.log(set.pvalue / pvalue)) <
      4 * Math.min(0.2, Math.sqrt((1.01 - pvalue) / (3200 * pvalue)));
    t.ok(
      judged.length > 30 && judged.every(isNear),
      `p-values of ${judged.length} sets of ${size}`,
    );
    t.ok(judged.every(({ set, nes }) => Math.abs(set.nes / nes - 1) < 0.04));
  }
});

t.test('small p-values agree with exact enumeration', async (t) => {
  const results = ranking(36, 4);
  const scores = Array.from(everySet(36, 5), (ranks) => walk(results.stat, ranks).es);
  const lists = [
    [0, 1, 2, 3, 4],
    [0, 1, 2, 3, 7],
    [0, 2, 3, 5, 6],
    [1, 2, 4, 7, 9],
    [31, 32, 33, 34, 35],
    [28, 30, 33, 34, 35],
  ];
  const ratios = lists.map(() => []);
  for (let seed = 1; seed <= 20; seed++) {
    const { sets } = await gsea(
      results,
      lists.map((ranks, at) => setOf(ranks, String(at))),
      { seed },
    );
    for (const { name, es, pvalue } of sets)
      ratios[name].push(pvalue / (lists[name].exact ??= judge(es, scores).pvalue));
  }
  ratios.forEach((own, at) => {
    const mean = own.reduce((sum, ratio) => sum + ratio) / own.length;
    const error = Math.sqrt(own.reduce((sum, ratio) => sum + Math.log(ratio) ** 2, 0) / own.length);
    // Each halving of the chance is measured on 101 sets.
    const expected = Math.sqrt(-Math.log2(lists[at].exact / 2) / 101);
    t.ok(
      Math.abs(Math.log(mean)) < 0.3 && error < 1.5 * expected,
      `${mean} times ${lists[at].exact}`,
    );
  });
});

// With scores that mirror each other, half of all sets are up.
for (const [weights, scoreAt] of [
  ['nearly equal', (at) => (at < 1000 ? 1 : -1) + (999.5 - at) / 1e4],
  ['near zero in the middle', (at) => (999.5 - at) / 500],
]) {
  t.test(`the best of all sets has the chance of one in all, weights ${weights}`, async (t) => {
    const stat = Array.from({ length: 2000 }, (_, at) => scoreAt(at));
    const best = [...new Array(12).keys()];
    const exact = best.reduce((chance, at) => (chance * (at + 1)) / (2000 - at), 2);
    const errors = [];
    for (let seed = 1; seed <= 8; seed++) {
      const { sets } = await gsea({ ...ranking(2000), stat }, [setOf(best)], { seed });
      errors.push(Math.log10(sets[0].pvalue / exact));
    }
    t.ok(
      errors.every((error) => error > -0.05 && error < 1.5),
      `${exact}: ${errors}`,
    );
    t.ok(Math.abs(errors.reduce((sum, error) => sum + error) / 8) < 0.6);
  });
}

t.test('random sets hold the error rate', async (t) => {
  const random = new Random(5);
  const lists = Array.from({ length: 4000 }, (_, at) =>
    setOf(draw(3000, 10 + (at % 40), random), String(at)),
  );
  const { sets } = await gsea(ranking(3000), lists);
  const share = (level) => sets.filter(({ pvalue }) => pvalue < level).length / sets.length;
  t.ok(
    Math.abs(share(0.05) - 0.05) < 0.015 && share(0.005) < 0.01,
    `${share(0.05)} and ${share(0.005)}`,
  );
});

t.test(
  'a result depends on the seed, and not on threads, other sets or the order of rows',
  async (t) => {
    const { geneIds, stat } = ranking(2000);
    const results = { geneIds, stat: stat.map(Math.round), isSigned: true };
    const random = new Random(6);
    const lists = Array.from({ length: 40 }, (_, at) =>
      setOf(draw(2000, 20 + at, random, 60), String(at)),
    );
    const figures = async (...given) =>
      (await gsea(...given)).sets
        .filter(({ name }) => name === '7')
        .map(({ es, nes, pvalue }) => [es, nes, pvalue]);
    const usual = await figures(results, lists, { threads: 1 });
    t.ok(usual[0][2] < 1e-4);
    t.same(await figures(results, lists, { threads: 2 }), usual);
    t.same(
      await figures(
        { ...results, geneIds: geneIds.toReversed(), stat: results.stat.toReversed() },
        [lists[7]],
      ),
      usual,
    );
    t.notSame(await figures(results, lists, { seed: 2 }), usual);
  },
);

t.test('the command takes a ranking, or a list with its background', async (t) => {
  const { geneIds, stat } = ranking(300);
  const sets = writeScratch(
    `TOP\tx\t${geneIds.slice(0, 20).join('\t')}\nREST\tx\t${geneIds.slice(100).join('\t')}\n`,
  );
  const enrich = (...flags) => command(['enrich', '--sets', sets, ...flags]);
  const lines = geneIds.map((id, at) => `${id}\t${stat[at]}\n`).join('');
  const { stdout } = enrich('--ranks', writeScratch(lines));
  t.match(
    stdout,
    /^set\tsize\tdirection\tpvalue\tpadj\tgenes\teffect\tes\tnes\tleading_edge\t.*\n[^]*TOP\t20\tup\t.*\t1\t/,
  );
  for (const top of ['# a comment\n', 'gene\tscore\n'])
    t.equal(
      enrich('--ranks', writeScratch(`${top}${lines}extra\tNA\nTotal\t99\n`), '--method', 'gsea')
        .stdout,
      stdout,
    );
  t.match(enrich('--ranks', writeScratch(`${lines}g3\t1\n`)).stderr, /line 301.*'g3' is also at/);
  t.match(
    enrich('--ranks', writeScratch(`${lines}x\tInf\n`)).stderr,
    /line 301.*not a finite number/,
  );
  t.match(
    enrich('--ranks', writeScratch(lines), '--method', 'ora').stderr,
    '--ranks is for --method gsea',
  );

  const [genes, background] = [[...geneIds.slice(10, 25), 'other'], geneIds].map((ids) =>
    writeScratch(`gene\n${ids.join('\n')}\n`),
  );
  const listed = enrich('--genes', genes, '--background', background, '--bias', 'none');
  const table = geneIds.map((id, at) => `${id}\t${at >= 10 && at < 25 ? 0 : 1}\n`).join('');
  t.equal(
    listed.stdout,
    enrich('--results', writeScratch(`gene\tpadj\n${table}`), '--bias', 'none').stdout,
  );
  t.match(listed.stderr, /lacks 1 of the 16 genes/);
  t.match(enrich('--genes', genes).stderr, /Give both --genes.*--background/);
  t.match(enrich('--genes', background, '--background', genes).stderr, /must have every gene/);
});

t.test('the report draws the running sum', async (t) => {
  const counts = experiment();
  const analysis = await analyse(counts);
  const [result] = analysis.results;
  const tests = await gsea(result, setsFor(result));
  t.equal(tests.universe, result.summary.tested);
  const report = await tallyseq.createReport({ counts, analysis, geneSets: [tests] });
  t.match(report.methods, /Subramanian et al. 2005.*Korotkevich/);
  const file = scratchPath('sum.svg');
  await tallyseq.writePlot(report, 'barcode-1', file);
  t.match(fs.readFileSync(file, 'utf8'), />Running sum<[^]*>Up<[^]*>Down</);
});
