const fs = require('node:fs');
const t = require('tap');
const { countReads, countReadsTogether, writeCounts } = require('../../dist/lib/index.js');
const { samToBam } = require('../support/bam.js');
const {
  countTriples,
  entriesOf,
  labelledReads,
  randomBases,
  withError,
} = require('../support/molecules.js');
const { seededRandom } = require('../support/random.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchPath, writeScratch } = require('../support/scratch.js');
const {
  ANNOTATION,
  countContent,
  countRecords,
  countsOf,
  pair,
  repeat,
  safText,
  samText,
  warningCodes,
} = require('../support/small-inputs.js');

const BY_UMI = { umiTag: 'UB' };
const BY_TAGS = { ...BY_UMI, cellTag: 'CB' };

/** Reads of gene A. Each word is a UMI, perhaps with its number of reads: ACGT*3. */
function readsOfA(words) {
  const umis = words
    .split(' ')
    .flatMap((word) => repeat(Number(word.split('*')[1] ?? 1), () => word.split('*')[0]));
  return labelledReads(umis.map((umi) => ['A', undefined, umi]));
}

const named = (names) => names.map((name) => `${name} 0 chr1 120 30 20M`);

t.test('the directional rule, case by case', async (t) => {
  for (const [umis, molecules] of [
    ['ACGT*456 TCGT*2 CCGT*2 ACAT*72 AAAT*90 ACAG', 2],
    ['AAAA*3 AAAC*2', 1],
    ['AAAA*2 AAAC*2', 2],
    ['AAAA*4 AAAC*3', 2],
    ['AAAA AAAC AACC ACCC', 1],
    ['AAAA*9 AAAC AACC*9', 2],
    ['AAAA*9 AAAC AACC ACCC*2', 2],
    ['AAAA*9 AACC', 2],
    ['AAAA*9 AAAAA AAA CAAAA', 3],
    ['ACGT*9 ACNT acgt', 1],
    ['ACGT-TTGA*9 ACGT-TTGC ACG-TTTGA', 2],
    [`${'ACG'.repeat(10)}A*9 ${'ACG'.repeat(10)}T T${'CGA'.repeat(10)}`, 1],
  ]) {
    t.equal(countsOf(await countRecords(readsOfA(umis), BY_UMI)).A, molecules, umis);
  }
});

t.test('both methods equal their plain forms on dense networks', async (t) => {
  for (let seed = 0; seed < 40; seed++) {
    const random = seededRandom(seed);
    const [length, letters] = [random.between(3, 9), random.pick(['AC', 'ACG', 'ACGT', 'ACGTN'])];
    const constant = random.pick(['G', 'GATTACAGATTACA']);
    const triples = repeat(random.pick([10, 100, 600]), () => {
      const umi = constant + randomBases(random, length - Number(random.chance(0.1)), letters);
      const triple = [random.pick(['A', 'A', 'A', 'B']), random.pick(['x', 'x', 'y']), umi];
      return repeat(random.pick([1, 1, 1, 2, 3, 5, 12]), () => [triple]);
    });
    for (const umiMethod of ['exact', 'directional']) {
      const { cells } = await countRecords(labelledReads(random.shuffle(triples)), {
        ...BY_TAGS,
        umiMethod,
      });
      t.strictSame(
        entriesOf(cells),
        countTriples(triples, umiMethod),
        `${umiMethod}, seed ${seed}`,
      );
    }
  }
});

t.test('planted molecules are recovered under sequencing errors', async (t) => {
  const random = seededRandom(1);
  const PLANTED = 6000;
  const misread = (umi) =>
    [...umi].reduce((so) => (random.chance(0.005) ? withError(random, so) : so), umi);
  const triples = repeat(PLANTED, (at) => {
    const [cell, umi] = [`c${at % 30}`, randomBases(random, 12)];
    return repeat(random.between(1, 20), () => [['A', cell, misread(umi)]]);
  });
  const found = async (umiMethod) =>
    (await countRecords(labelledReads(triples), { ...BY_TAGS, umiMethod })).summary[0].molecules /
    PLANTED;
  const [byDefault, exact] = [await found(), await found('exact')];
  t.ok(Math.abs(byDefault - 1) < 0.03, `the default finds ${byDefault} of them`);
  t.ok(exact > 1.5, `exact finds ${exact}`);
});

t.test('order, format, threads and memory change nothing', async (t) => {
  const random = seededRandom(2);
  const triples = repeat(120_000, () => {
    const triple = [random.pick(['A', 'B', 'C']), randomBases(random, 5), randomBases(random, 24)];
    return repeat(random.between(1, 3), () => [triple]);
  });
  const records = labelledReads(triples);
  const first = await countRecords(records, { ...BY_TAGS, threads: 1 });
  t.equal(first.summary[0].molecules, 120_000);
  const shuffled = samText(random.shuffle(records));
  const tight = { ...BY_TAGS, threads: 4, maxMemory: 2 ** 20 };
  t.strictSame((await countContent(shuffled, tight)).cells, first.cells);
  await assertRefused(
    t,
    countContent(shuffled, { ...tight, tmpDir: '/proc/self/fd' }),
    'OUTPUT_FAILED',
    /temporary|tmpDir/,
  );
  const some = samText(records.slice(0, 3000));
  t.strictSame(
    (await countContent(samToBam(some), BY_TAGS)).cells,
    (await countContent(some, BY_TAGS)).cells,
  );
});

t.test('the summary accounts for every read', async (t) => {
  const placeholders = ['-', '', '*', '.', 'NNNNNNNN', 'NA', 'None', 'null', undefined];
  const records = labelledReads([
    ...repeat(5, () => [['A', 'c1', 'ACGT']]),
    ['A', 'c2', 'ACGT'],
    ...placeholders.map((umi) => ['A', 'c3', umi]),
    ...placeholders.map((barcode) => ['A', barcode, 'TTTT']),
    ['none', undefined, undefined],
  ]);
  for (const content of [samText(records), samToBam(samText(records))]) {
    const { summary, cells } = await countContent(content, BY_TAGS);
    const statuses = {
      Assigned: 6,
      Unassigned_NoBarcode: 9,
      Unassigned_NoUMI: 9,
      Unassigned_NoFeatures: 1,
    };
    t.match(summary[0], { total: 25, assigned: 6, molecules: 2, readsPerMolecule: 3, statuses });
    t.strictSame(cells.barcodes, ['c1', 'c2']);
  }
  const path = scratchPath();
  await writeCounts(await countRecords(records, BY_UMI), path);
  t.match(
    fs.readFileSync(`${path}.summary`, 'utf8'),
    /\nAssigned\t15\n.*Ambiguity\t0\nUnassigned_NoUMI\t9\nReads_Per_Molecule\t7.5000\n$/s,
  );
  t.match(fs.readFileSync(path, 'utf8'), /\nA\t.*\t2\n/);
  t.notOk('Unassigned_NoUMI' in (await countRecords(records)).summary[0].statuses);
  const mostlyLost = [...readsOfA('-*150'), ...readsOfA('ACGT*50')];
  t.match((await countRecords(mostlyLost, BY_UMI)).warnings, [
    { code: 'LABELS_MISSING', message: /75.0% have no UMI/ },
  ]);
});

t.test('labels in names', async (t) => {
  const molecules = async (names, umiFromName) =>
    countsOf(await countRecords(named(names), { umiFromName })).A;
  t.equal(await molecules(['a_b_ACGT', 'c_ACGT', 'd_TTTT/1', 'e_TTTT/2', 'f_123', 'GGGG'], '_'), 2);
  t.equal(
    await molecules(
      ['M:1:2:ACGT+TTTT', 'M:1:3:ACGT+TTTT', 'M:1:4:rACGT+rGGGG', 'M:1:5:ACGT_CCCC'],
      ':',
    ),
    3,
  );
  const names = named(['a_AAAA_ACGT', 'b_AAAA_ACGT', 'c_CCCC_ACGT', 'read_7_TTTT', 'd_TTTT']);
  const both = await countRecords(names, { umiFromName: '_', cellFromName: '_' });
  t.strictSame(entriesOf(both.cells), { 'A AAAA': 1, 'A CCCC': 1 });
  t.equal(both.summary[0].statuses.Unassigned_NoBarcode, 2);
  const ofReads = await countRecords(named(['a#AAAA', 'b#AAAA']), { cellFromName: '#' });
  t.strictSame(entriesOf(ofReads.cells), { 'A AAAA': 2 });
  t.equal(ofReads.summary[0].molecules, undefined);
  await assertRefused(
    t,
    countRecords(names, { cellFromName: '_' }),
    'INPUT_INVALID',
    /'a_AAAA_ACGT'.*two sequences.*--umi-from-name/,
  );
});

t.test('a pair is one read, and either mate may have the UMI', async (t) => {
  const records = [
    pair('a', 110, 150, { tags: ['UB:Z:AAAA', 'UB:Z:AAAA'] }),
    pair('b', 110, 150, { tags: ['', 'UB:Z:AAAC'] }),
    pair('c', 110, 150, { tags: ['UB:Z:AAAA', 'UB:Z:GGGG'] }),
  ].flat();
  for (const order of [records, records.toReversed()]) {
    t.match((await countRecords(order, BY_UMI)).summary[0], { assigned: 3, molecules: 1 });
  }
});

t.test('with the options of assignment', async (t) => {
  const records = labelledReads([
    ...repeat(3, () => [['AB', 'c', 'AAAA']]),
    ['AB', 'c', 'CCCC'],
    ['A', 'c', 'CCCC'],
  ]);
  const counts = async (options, reads = records) =>
    Object.values(countsOf(await countRecords(reads, { ...BY_UMI, ...options })));
  t.strictSame(await counts({}), [1, 0, 0]);
  t.strictSame(await counts({ multiOverlap: true }), [2, 2, 0]);
  t.strictSame(await counts({ multiOverlap: true, fraction: true }), [1.5, 1, 0]);
  t.strictSame(await counts({ strand: 2 }), [0, 2, 0]);
  t.strictSame(await counts({ strand: 'auto' }, [...records, ...readsOfA('GGGG*2000')]), [3, 0, 0]);
  t.strictSame(await counts({ mode: 'intersection-strict', strand: 0 }), [1, 0, 0]);
  const hits = (name) =>
    ['chr1 110', 'chr1 150', 'chr2 120', 'chr2 900'].map(
      (place) => `${name} 0 ${place} 30 20M NH:i:4 UB:Z:ACGT`,
    );
  t.strictSame(await counts({ multiMapping: true }, ['x', 'y', 'z'].flatMap(hits)), [1, 0, 1]);
  t.strictSame(
    await counts({ multiMapping: true, fraction: true }, ['x', 'y', 'z'].flatMap(hits)),
    [0.5, 0, 0.25],
  );
  const { cells } = await countRecords(records, {
    ...BY_TAGS,
    perFeature: true,
    multiOverlap: true,
  });
  t.strictSame(entriesOf(cells), {
    'A:chr1:100-200 c': 1,
    'A:chr1:300-400 c': 2,
    'B:chr1:350-500 c': 2,
  });
  const ofReads = await countRecords(records, {
    cellTag: 'CB',
    multiOverlap: true,
    fraction: true,
  });
  t.strictSame(entriesOf(ofReads.cells), { 'A c': 3, 'B c': 2 });

  const grouped = records.map((record, at) => (at < 4 ? `${record} RG:Z:${at % 2}` : record));
  const file = writeScratch(samText(grouped, { header: '@RG\tID:0\n@RG\tID:1\n' }));
  const results = await countReadsTogether({
    ...{ files: [file, file], annotation: ANNOTATION, strand: 1 },
    countings: [{}, BY_UMI, { ...BY_UMI, byReadGroup: true }],
  });
  t.strictSame(
    results.map(({ matrix }) => [...matrix.row(0)]),
    [
      [5, 5],
      [2, 2],
      [1, 2, 1, 1, 2, 1],
    ],
  );
});

t.test('a file without the labels is refused, with what it has', async (t) => {
  const records = [
    'M1:7:1101:2044 0 chr1 120 30 20M NH:i:1 RX:Z:ACGT UB:Z:-',
    'r2 0 chr1 900 30 20M CR:Z:AAAA',
  ];
  const has = "have the tags CR, NH, RX and UB, and names like 'M1:7:1101:2044'";
  for (const content of [samText(records), samToBam(samText(records))]) {
    for (const [options, cause] of [
      [{ umiTag: 'UR' }, 'no read has the tag UR'],
      [BY_UMI, 'the tag UB holds only placeholders'],
      [{ umiFromName: ':' }, "no read has a UMI in its name, after ':'"],
      [{ umiTag: 'RX', cellTag: 'CB' }, 'no read has the tag CB'],
    ]) {
      await assertRefused(
        t,
        countContent(content, options),
        'INPUT_INVALID',
        RegExp(`file\\d+: ${cause}.*${has}`),
      );
    }
  }
  t.strictSame(warningCodes(await countRecords([], BY_TAGS)), ['NO_READS']);
  const numbered = readsOfA('17/A*2 18/A');
  await assertRefused(
    t,
    countRecords(numbered, BY_UMI),
    'INPUT_INVALID',
    /'17\/A' is no sequence.*--umi-method exact/,
  );
  t.equal(countsOf(await countRecords(numbered, { ...BY_UMI, umiMethod: 'exact' })).A, 2);
});

t.test('options that cannot go together', async (t) => {
  for (const [options, message] of [
    [{ umiTag: 'UB:Z' }, /--umi-tag .*two characters/],
    [{ umiFromName: 'reads.bam' }, /--umi-from-name .*such as _ or :/],
    [{ ...BY_UMI, umiFromName: '_' }, /exclude each other/],
    [{ umiMethod: 'exact' }, /--umi-method needs --umi-tag/],
    [{ barcodes: ANNOTATION }, /--barcodes needs --cell-tag/],
    [{ umiTag: 'CB', cellTag: 'CB' }, /both name CB/],
    [{ cellTag: 'CB', byReadGroup: true }, /Leave out --byReadGroup/],
  ]) {
    await assertRefused(t, countRecords([], options), 'INVALID_OPTION', message);
  }
});

t.test('UMIs that cannot tell the molecules apart', async (t) => {
  const random = seededRandom(3);
  const annotation = writeScratch(
    safText(repeat(100, (at) => `g${at} chr1 ${100 * at + 1} ${100 * at + 50} +`)),
  );
  const count = (genes, reads, umiOf, options) => {
    const records = repeat(
      genes * reads,
      (at) => `r${at} 0 chr1 ${100 * (at % genes) + 1} 30 20M UB:Z:${umiOf()}`,
    );
    return countReads({
      files: [writeScratch(samText(records))],
      annotation,
      ...BY_UMI,
      ...options,
    });
  };
  const short = () => randomBases(random, 6);
  await assertRefused(
    t,
    count(100, 400, short),
    'INPUT_INVALID',
    /6 bases .* 100 genes.*--umi-method exact/,
  );
  t.strictSame(warningCodes(await count(100, 400, short, { umiMethod: 'directional' })), [
    'UMIS_CROWDED',
  ]);
  t.strictSame(warningCodes(await count(100, 400, short, { umiMethod: 'exact' })), []);
  t.match((await count(1, 400, short)).warnings, [
    { code: 'UMIS_CROWDED', message: /1 gene, .*'g0'/ },
  ]);
  t.strictSame(warningCodes(await count(1, 2000, short, { umiMethod: 'exact' })), ['UMIS_CROWDED']);
  t.strictSame(warningCodes(await count(100, 400, () => randomBases(random, 12))), []);
  t.strictSame(warningCodes(await count(100, 20, () => 'ACGTAC')), ['UMIS_ALL_ALIKE']);
});
