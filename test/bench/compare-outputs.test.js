const path = require('node:path');
const t = require('tap');
const { writeExperiment } = require('../../dist/bench/generate/experiment.js');
const { drawExpression, generateGenome } = require('../../dist/bench/generate/genome.js');
const compare = require('../../dist/bench/harness/compare-outputs.js');

const table = (program, count) =>
  `# Program:${program}\nGeneid\tChr\tStart\tEnd\tStrand\tLength\ta.bam\ng1\tchr1\t1\t9\t+\t9\t${count}\n`;
const outputs = (program, count = 5) => ({
  'counts.txt': table(program, count),
  'counts.txt.summary': `Status\ta.bam\nAssigned\t${count}\n`,
});

function folders(t, ours, theirs) {
  const root = t.testdir({ ours, theirs });
  return [path.join(root, 'ours'), path.join(root, 'theirs')];
}

t.test('only the first line of a table may differ', async (t) => {
  t.doesNotThrow(() => compare.compareWithFeatureCounts(...folders(t, outputs('a'), outputs('b'))));
});

const REFUSED = {
  'another count': [outputs('a', 4), outputs('b'), /counts\.txt differs/],
  'another summary': [
    { ...outputs('a'), 'counts.txt.summary': '' },
    outputs('b'),
    /summary differs/,
  ],
  'an extra row': [
    { ...outputs('a'), 'counts.txt': `${table('a', 5)}g2\n` },
    outputs('b'),
    /differs/,
  ],
  'missing junctions': [outputs('a'), { ...outputs('b'), 'counts.txt.jcounts': 'x\n' }, /jcounts/],
  'equal tables of zeros': [outputs('a', 0), outputs('b', 0), /holds no count/],
  'no output at all': [{}, {}, /wrote no table/],
};
for (const [name, [ours, theirs, message]] of Object.entries(REFUSED)) {
  t.test(`refuses ${name}`, async (t) => {
    t.throws(() => compare.compareWithFeatureCounts(...folders(t, ours, theirs)), message);
  });
}

t.test("htseq-count's two columns are compared gene by gene", async (t) => {
  const theirs = { 'counts.txt': 'g1\t5\n__no_feature\t3\n', 'other.txt': 'g1\t6\n' };
  const both = folders(t, { ...outputs('a'), 'other.txt': table('a', 5) }, theirs);
  t.doesNotThrow(() => compare.compareWithHtseq(...both, 'counts.txt'));
  t.throws(() => compare.compareWithHtseq(...both, 'other.txt'), /differs/);
});

t.test('reported reads may differ in order, and in nothing else', async (t) => {
  const root = t.testdir();
  const genome = generateGenome(20, 1);
  const sample = { name: 'reads', fragments: 200, expression: drawExpression(genome, 2), seed: 3 };
  const write = async (layout) => {
    await writeExperiment(path.join(root, layout), genome, [{ ...sample, layout }]);
    return path.join(root, layout);
  };
  const sorted = await write('paired-sorted');
  await t.resolves(compare.compareReportedReads(sorted, await write('paired-by-name')));
  await t.rejects(compare.compareReportedReads(sorted, await write('single-sorted')), /differs/);
});
