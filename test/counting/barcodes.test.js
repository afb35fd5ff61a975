const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { countReads, readCounts, sumCells, writeCounts } = require('../../dist/lib/index.js');
const { blockOf } = require('../../dist/lib/matrix/block.js');
const { tallyseq } = require('../support/cli.js');
const { entriesOf, labelledReads, linesIn } = require('../support/molecules.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchFolder, scratchPath, writeScratch } = require('../support/scratch.js');
const { ANNOTATION, countRecords, samText } = require('../support/small-inputs.js');

const BY_TAGS = { cellTag: 'CB', umiTag: 'UB' };
const READS = labelledReads([
  ['B', 'TTTT-1', 'ACGT'],
  ['A', 'TTTT-1', 'ACGT'],
  ['A', 'TTTT-1', 'ACGT'],
  ['A', 'CCCC-1', 'ACGT'],
  ['A', 'CCCC-1', 'GGAA'],
  ['C', 'GGGG-1', 'ACGT'],
]);
const withList = (text, options) =>
  countRecords(READS, { ...BY_TAGS, barcodes: writeScratch(text), ...options });

t.test('the sparse matrix, and its folder', async (t) => {
  const gene = (id, place, name) =>
    `${place.replace(/(.*) (.*) (.*)/, '$1\t.\texon\t$2\t$3')}\t.\t+\t.\tgene_id "${id}";${name ? ` gene_name "${name}";` : ''}\n`;
  const annotation = writeScratch(
    gene('A', 'chr1 100 200', 'Actb') +
      gene('B', 'chr1 410 500', '=1+1') +
      gene('C', 'chr2 100 200'),
  );
  const result = await countRecords(READS, { ...BY_TAGS, annotation });
  t.strictSame(result.cells, {
    geneIds: ['A', 'B', 'C'],
    geneNames: ['Actb', '=1+1', 'C'],
    barcodes: ['CCCC-1', 'GGGG-1', 'TTTT-1'],
    columnStarts: Uint32Array.of(0, 1, 2, 4),
    rows: Uint32Array.of(0, 2, 0, 1),
    counts: Float64Array.of(2, 1, 1, 1),
  });
  t.strictSame([...result.matrix.column(0)], [3, 1, 1]);
  const folder = scratchPath();
  await writeCounts(result, folder);
  t.strictSame(fs.readdirSync(folder), [
    'barcodes.tsv.gz',
    'counts.summary',
    'features.tsv.gz',
    'matrix.mtx.gz',
  ]);
  t.strictSame(linesIn(folder, 'matrix.mtx.gz'), [
    '%%MatrixMarket matrix coordinate integer general',
    '3 3 4',
    '1 1 2',
    '3 2 1',
    '1 3 1',
    '2 3 1',
  ]);
  t.strictSame(
    linesIn(folder, 'features.tsv.gz'),
    ['A\tActb', "B\t'=1+1", 'C\tC'].map((row) => `${row}\tGene Expression`),
  );
  t.strictSame(linesIn(folder, 'barcodes.tsv.gz'), result.cells.barcodes);
  t.strictSame(blockOf((await readCounts(folder)).matrix), blockOf(sumCells(result.cells)));

  const sums = sumCells(result.cells, ['x', undefined, 'x']);
  t.strictSame([sums.sampleNames, [...sums.column(0)]], [['x'], [3, 1, 0]]);
  t.throws(() => sumCells(result.cells, ['x']), { code: 'INVALID_OPTION', message: /3 barcodes/ });
  await assertRefused(
    t,
    writeCounts(result, scratchPath('counts.tsv')),
    'INVALID_OPTION',
    /must name a folder/,
  );
});

t.test('a list keeps its barcodes, in its order', async (t) => {
  for (const text of [
    'TTTT\nAAAA\nCCCC\n',
    'barcode\r\nTTTT\r\nAAAA\r\nCCCC\r\n',
    '"","x"\n"1","TTTT"\n"2","AAAA"\n"3","CCCC"\n',
    'TTTT\tTTTA,TTTC\t90\t1,2\nAAAA\tAAAT\t80\t1\nCCCC\tCCCA\t80\t3\n',
    'TTTT,90\nAAAA,80\nCCCC,80\n',
  ]) {
    const { cells, summary } = await withList(text);
    t.strictSame(cells.barcodes, ['TTTT', 'AAAA', 'CCCC'], text);
    t.strictSame(entriesOf(cells), { 'A TTTT': 1, 'B TTTT': 1, 'A CCCC': 2 });
    t.match(summary[0], { assigned: 5, statuses: { Unassigned_UnlistedBarcode: 1 } });
  }
  for (const barcode of ['cccc-1', 'CCCC-1']) {
    t.strictSame(entriesOf((await withList(`${barcode}\n`)).cells), { [`A ${barcode}`]: 2 });
  }
});

t.test('a plate names them', async (t) => {
  const expected = { 'A wt 1': 1, 'B wt 1': 1, 'A ko': 2 };
  for (const [text, barcodesRoles] of [
    ['TTTT\twt 1\nCCCC\tko\n'],
    ['wt 1,TTTT\nko,CCCC\n'],
    ['Name\tB1\nwt 1\tTTTT\nko\tCCCC\n'],
    ['Plate 7\nwell;sample;i7;barcode;group\nA1;wt 1;ACGTAC;TTTT;a\nA2;ko;ACGTAC;CCCC;a\n'],
    ['p,q,r\nAAAA,TTTT,wt 1\nAAAC,CCCC,ko\n', { barcode: 'q', name: 3 }],
  ]) {
    t.strictSame(entriesOf((await withList(text, { barcodesRoles })).cells), expected, text);
  }
  const folder = scratchPath();
  await writeCounts(await withList('BC,TTTT\nCell,CCCC\n'), folder);
  t.strictSame(
    (await readCounts(folder)).matrix.sampleNames,
    ['BC', 'Cell'],
    'names that look like headings',
  );
  const pooled = await withList('sample,barcode\nwt,TTTT\nko,GGGG\nwt,CCCC\n');
  t.strictSame(
    entriesOf(pooled.cells),
    { 'A wt': 3, 'B wt': 1, 'C ko': 1 },
    'one UMI in two wells is two molecules',
  );
  t.match(pooled.warnings.at(-1), { code: 'BARCODES_POOLED' });
  const mistyped = await withList('wt,TTTT\nko,CCCA\n');
  t.match(mistyped.warnings.at(-1), { code: 'SAMPLES_WITHOUT_READS', message: /'ko'/ });
});

t.test('a faulty list is refused', async (t) => {
  for (const [text, message] of [
    ['TTTT\nCCCC\nTTTT-1\n', /line 3: the barcode 'TTTT' is listed twice/],
    ['sample,barcode\na,TTTT\n,CCCC\n', /line 3.* has no name/],
    ['sample,barcode\na,TTTT\nb,\n', /line 3.* has no barcode/],
    ['TTTT,control\nCCCC,control\n', /may be groups.*--barcodes-roles name=2/],
    ['i5,i7\nAAAA,TTTT\nAAAC,CCCC\n', /two columns that could hold the barcodes/],
    ['TTTT\nCCCC\nGGOG\n', /line 3: 'GGOG' is no sequence/],
    ['barcode\n', /no barcodes/],
    ['AAAA\nACAC\n', /none of its barcodes, such as 'TTTT', is in .*'AAAA'/],
  ]) {
    await assertRefused(t, withList(text), 'INPUT_INVALID', message);
  }
});

t.test('each file is a library', async (t) => {
  const files = ['one.sam', 'two.sam'].map((name, at) =>
    writeScratch(samText(READS.slice(2 * at, 4)), name),
  );
  const options = { files, annotation: ANNOTATION, ...BY_TAGS };
  t.strictSame(entriesOf((await countReads(options)).cells), {
    'A one_CCCC-1': 1,
    'A one_TTTT-1': 1,
    'B one_TTTT-1': 1,
    'A two_CCCC-1': 1,
    'A two_TTTT-1': 1,
  });
  await assertRefused(
    t,
    countReads({ ...options, sampleNames: ['a', 'a'] }),
    'INVALID_OPTION',
    /samtools merge/,
  );
});

t.test('the command leaves a folder whole, or none', async (t) => {
  const cwd = scratchFolder();
  const count = (flags) =>
    tallyseq(['count', '-a', ANNOTATION, writeScratch(samText(READS)), ...flags.split(' ')], {
      cwd,
    });
  t.match(count('-o new/cells --cell-tag XC'), {
    status: 1,
    stderr: /no read has the tag XC.*CB and UB/,
  });
  t.strictSame(fs.readdirSync(cwd), []);
  t.match(count('-o cells/ --cell-tag CB --umi-tag UB -J -R CORE'), {
    status: 0,
    stderr: /3 genes in 3 barcodes/,
  });
  const contents = () =>
    fs
      .readdirSync(path.join(cwd, 'cells'))
      .map((name) => [name, linesIn(path.join(cwd, 'cells'), name)]);
  const before = contents();
  t.equal(before.length, 6);
  t.equal(count('-o cells --cell-tag XC').status, 1);
  t.match(
    count('-o cells --cell-tag CB --barcodes cells/barcodes.tsv.gz').stderr,
    /would overwrite the input/,
  );
  t.strictSame(contents(), before);
  t.match(count('-o - --cell-tag CB').stderr, /must name a folder/);
  t.match(
    count('-o counts.txt --b').stderr,
    /no @RG line/,
    "featureCounts' abbreviation still holds",
  );
});
