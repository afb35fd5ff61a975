const t = require('tap');
const { countReads, inferStrandedness } = require('../../dist/lib/index.js');
const { scratchFolder, writeScratch } = require('../support/scratch.js');
const fs = require('node:fs');
const {
  ANNOTATION,
  countRecords,
  countsOf,
  pair,
  repeat,
  samText,
  warningCodes,
} = require('../support/small-inputs.js');

/** Single reads in gene A, which is on the forward strand. */
const readsOf = (sense, antisense) => [
  ...repeat(sense, (at) => `s${at} 0 chr1 110 30 20M`),
  ...repeat(antisense, (at) => `a${at} 16 chr1 110 30 20M`),
];
const fileOf = (records) => writeScratch(samText(records));
const pairs = repeat(3, (at) => pair(`p${at}`, 110, 150));

t.test('a batch may mix layouts', async (t) => {
  const batch = { files: [fileOf(pairs), fileOf(readsOf(5, 0))], annotation: ANNOTATION };
  const outcomes = [
    [{}, [3, 5], ['PAIRED_END_DETECTED']],
    [{ requireBothEnds: true, donotsort: true }, [3, 5], ['PAIRED_END_DETECTED']],
    [{ paired: true, countReadPairs: true }, [3, 5], ['SINGLE_END_DETECTED']],
    [
      { paired: true, countReadPairs: true, requireBothEnds: true, donotsort: true },
      [3, 5],
      ['SINGLE_END_DETECTED'],
    ],
    [{ paired: true }, [6, 5], ['PAIRS_COUNTED_AS_READS', 'SINGLE_END_DETECTED']],
  ];
  for (const [options, counts, codes] of outcomes) {
    const result = await countReads({ ...batch, ...options });
    t.strictSame(
      [[...result.matrix.row('A')], warningCodes(result)],
      [counts, codes],
      JSON.stringify(options),
    );
  }
});

t.test('a file whose pairs come last is paired all the same', async (t) => {
  const options = { paired: true, countReadPairs: true, requireBothEnds: true };
  const { summary } = await countRecords([...readsOf(30_000, 0), ...pairs], options);
  t.match(summary[0], {
    layout: 'paired',
    assigned: 3,
    statuses: { Unassigned_Singleton: 30_000 },
  });
});

t.test('-s auto counts each file with the strand that it infers', async (t) => {
  const files = [readsOf(290, 10), readsOf(10, 290), readsOf(160, 140)].map(fileOf);
  const readReportDir = scratchFolder();
  const result = await countReads({
    files,
    annotation: ANNOTATION,
    strand: 'auto',
    readReport: 'CORE',
    readReportDir,
  });
  t.strictSame(
    result.summary.map(({ strand }) => strand),
    [1, 2, 0],
  );
  t.strictSame([...result.matrix.row('A')], [290, 290, 300]);
  t.match(result.summary[1].strandEvidence, {
    informativeReads: 300,
    reverseFraction: 290 / 300,
    confident: true,
  });
  t.strictSame(warningCodes(result), [...Array(3).fill('STRAND_INFERRED'), 'STRAND_DISAGREEMENT']);
  t.equal(fs.readdirSync(readReportDir).length, 3);
  t.equal(fs.readFileSync(result.readReports[1], 'utf8').match(/\tAssigned/g).length, 290);
});

t.test('the second read of a pair is evidence for the opposite strand', async (t) => {
  const { summary } = await countRecords(
    repeat(150, (at) => pair(`p${at}`, 110, 150)),
    { strand: 'auto' },
  );
  t.match(summary[0], { strand: 1, assigned: 150, strandEvidence: { forwardFraction: 1 } });
});

t.test('the evidence comes from the whole file, not from its start', async (t) => {
  const files = [fileOf(readsOf(25_000, 25_000))];
  const { samples } = await inferStrandedness({ files, annotation: ANNOTATION });
  t.match(samples, [{ strand: 0, layout: 'single', informativeReads: 50_000, confident: true }]);
});

t.test('the strandedness of long reads needs no -L', async (t) => {
  const files = [fileOf(repeat(200, (at) => `r${at} 16 chr1 110 30 ${'1M1D'.repeat(20)}5M`))];
  const { samples } = await inferStrandedness({ files, annotation: ANNOTATION });
  t.match(samples, [{ strand: 2, informativeReads: 200 }]);
});

t.test('weak evidence is called weak', async (t) => {
  for (const [records, strand] of [
    [readsOf(210, 90), 0],
    [readsOf(0, 50), 2],
    [readsOf(3, 0), 0],
    [['u 4 * 0 0 *'], 0],
  ]) {
    const { samples, warnings } = await inferStrandedness({
      files: [fileOf(records)],
      annotation: ANNOTATION,
    });
    t.match(samples, [{ strand, confident: false }]);
    t.strictSame(warningCodes({ warnings }), ['STRAND_UNCERTAIN']);
  }
});

t.test('a stated strand that the data contradict is obeyed, with a warning', async (t) => {
  const wrong = await countRecords(readsOf(10, 290), { strand: 1 });
  t.equal(countsOf(wrong).A, 10);
  t.strictSame(warningCodes(wrong), ['STRAND_CONTRADICTED', 'LOW_ASSIGNMENT']);
  t.match(wrong.warnings[1].message, /-s is probably wrong/);
  t.strictSame(warningCodes(await countRecords(readsOf(150, 150), { strand: 2 })), [
    'STRAND_CONTRADICTED',
  ]);
  t.strictSame(warningCodes(await countRecords(readsOf(10, 290), { strand: 2 })), []);
  t.strictSame(warningCodes(await countRecords(readsOf(10, 290))), []);
});
