const t = require('tap');
const { drawChart } = require('../../dist/bench/harness/chart.js');
const { median } = require('../../dist/bench/harness/measure.js');
const { judgeTargets, projectSpeedUp } = require('../../dist/bench/harness/targets.js');

const cost = (wallSeconds, cpuSeconds = wallSeconds, peakBytes = 100e6) => ({
  wallSeconds,
  cpuSeconds,
  peakBytes,
});

function result(name, threads, tallyseq, peerSeconds, more = {}) {
  const round = { tallyseq, peer: cost(peerSeconds), floor: cost(5) };
  const ratio = peerSeconds / tallyseq.wallSeconds;
  const described = { name, group: name, kind: 'other', threads, peer: 'featureCounts' };
  return { ...described, median: round, rounds: [round], ratio, ...more };
}

t.test('each target is judged from the cases that it concerns', async (t) => {
  const headline = { kind: 'headline', group: 'a', targetRatio: 4 };
  const results = [
    result('a-T1', 1, cost(6), 30, headline),
    result('a-T2', 2, cost(4, 7.5, 150e6), 14, { ...headline, serialShare: 0.02 }),
    result('gtf-plain', 1, cost(1), 3),
    result('tenth-of-reads', 2, cost(2), 5),
    result('tenth-of-features', 1, cost(0.05, 0.05, 250e6), 1),
    result('start-up', 2, cost(5.0625), 1, { kind: 'start-up' }),
  ];
  t.same(
    judgeTargets(results, 'a').map(({ subject, value, met }) => [subject, value, met]),
    [
      ['a-T1: speed against featureCounts', 5, true],
      ["a-T1: CPU less gtf-plain's, over decompression", 1, true],
      ['a-T2: speed against featureCounts', 3.5, false],
      ["a-T2: CPU less gtf-plain's, over decompression", 1.3, false],
      ['a-T2: speed against -T 1', 1.5, false],
      ['a-T2: serial share', 2, true],
      ['start-up: time beyond an empty Node process', 62.5, false],
      ['ten times the reads: time', 2, true],
      ['ten times the reads: memory', 1.5, false],
      ['ten times the features: time', 20, false],
      ['tenth-of-features: peak memory', 250, false],
      ['a-T2: peak memory', 150, true],
    ],
  );
  t.same(
    judgeTargets(results.slice(3, 5), 'a').map(({ subject }) => subject),
    ['tenth-of-features: peak memory'],
  );
});

t.test('medians and projections', async (t) => {
  t.same([median([10, 9, 200]), median([4, 1, 2, 30])], [10, 3]);
  t.same([projectSpeedUp(0, 64), projectSpeedUp(1, 64), projectSpeedUp(0.2, 16)], [64, 1, 4]);
});

t.test('the chart draws bars to scale, and escapes names', async (t) => {
  const svg = drawChart([result('a<b', 1, cost(2), 8)]);
  const [ours, theirs] = [...svg.matchAll(/<rect x[^>]*width="([\d.]+)"/g)].slice(-2);
  t.equal(theirs[1] / ours[1], 4);
  t.match(svg, '>a&lt;b<');
  t.match(svg, '4.0x as fast');
});
