const fs = require('node:fs');
const path = require('node:path');
const { gzipSync } = require('node:zlib');
const t = require('tap');
const { readCounts } = require('../../dist/lib/index.js');
const { tallyseq } = require('../support/cli.js');
const { writeCellFolder } = require('../support/molecules.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchFolder, scratchPath, writeScratch } = require('../support/scratch.js');

const CELLS = {
  features: ['g1\tActb\tGene Expression', 'g2\tMyc\tGene Expression'],
  barcodes: ['AAAA-1', 'CCCC-1', 'GGGG-1', 'TTTT-1'],
  entries: ['1 1 1', '2 1 20', '1 2 3', '2 3 400', '1 4 5000'],
};
const VALUES = [1, 20, 3, 0, 0, 400, 5000, 0];
const folderOf = (changes, folder = scratchPath()) =>
  writeCellFolder(folder, { ...CELLS, ...changes });
const columnsOf = ({ matrix }) =>
  Object.fromEntries(matrix.sampleNames.map((name, at) => [name, [...matrix.column(at)]]));
const sumBy = (groupBy, table, folders = folderOf(), more = {}) =>
  readCounts(folders, { cells: writeScratch(table), groupBy, ...more });

t.test('the forms of a folder', async (t) => {
  const zipped = folderOf();
  for (const name of fs.readdirSync(zipped))
    fs.writeFileSync(
      path.join(zipped, `${name}.gz`),
      gzipSync(fs.readFileSync(path.join(zipped, name))),
    );
  const old = folderOf({ features: ['g1\tActb', 'g2\tMyc'] });
  fs.renameSync(path.join(old, 'features.tsv'), path.join(old, 'genes.tsv'));
  const forms = {
    plain: folderOf(),
    zipped,
    old,
    'the matrix itself': path.join(folderOf(), 'matrix.mtx'),
    GEO: writeCellFolder(scratchPath(), CELLS, 'GSM1_liver_'),
    'any order and spelling': folderOf({
      banner: 'real general',
      entries: ['1 4 5.000e+03\r', '', ' 2\t1  20.0', '1 1 1', '1 2 3', '2 2 0', '2 3 400'],
      size: '2 4 6',
    }),
    'a row for each cell': folderOf({
      entries: CELLS.entries.map((entry) => entry.replace(/(\d) (\d)/, '$2 $1')),
      size: '4 2 5',
    }),
    antibodies: folderOf({
      features: [...CELLS.features, 'CD3\tCD3\tAntibody Capture'],
      entries: [...CELLS.entries, '3 1 9'],
    }),
    'some types missing': folderOf({ features: [CELLS.features[0], 'g2\tMyc'] }),
    headers: folderOf({
      features: ['gene_id\tname', ...CELLS.features],
      barcodes: ['barcode', ...CELLS.barcodes],
      size: '2 4 5',
    }),
  };
  for (const [name, folder] of Object.entries(forms)) {
    const { matrix } = await readCounts(folder);
    t.strictSame(
      [matrix.sampleNames, matrix.genes.gene_name, [...matrix.toArray()]],
      [CELLS.barcodes, ['Actb', 'Myc'], VALUES],
      name,
    );
  }
  const ones = await readCounts(
    folderOf({ banner: 'pattern general', entries: ['2 1'], barcodes: ['wt 1, rep 2'] }),
  );
  t.strictSame(columnsOf(ones), { 'wt 1, rep 2': [0, 1] });
});

t.test('a faulty folder is refused', async (t) => {
  const many = (count, prefix) => Array.from({ length: count }, (_, at) => `${prefix}${at}`);
  for (const [changes, code, message] of [
    [{ size: '2 4 6' }, 'INPUT_DAMAGED', /5 entries, but its header says 6/],
    [{ size: '2 5 5' }, 'INPUT_INVALID', /5 columns, but .* 4 barcodes/],
    [{ entries: ['3 1 1'] }, 'INPUT_INVALID', /line 4: row 3, column 1 lies outside/],
    [{ entries: ['1 0 1'] }, 'INPUT_INVALID', /line 4: row 1, column 0 lies outside/],
    [{ entries: ['1 1 -0.3'] }, 'INPUT_INVALID', /line 4: '1 1 -0.3' is not .* raw counts/],
    [{ entries: ['1 1 1', '1 2'] }, 'INPUT_INVALID', /line 5/],
    [{ banner: 'integer symmetric' }, 'INPUT_INVALID', /line 1: .*general/],
    [{ features: ['g1,Actb', 'g2,Myc'] }, 'INPUT_INVALID', /features.tsv has commas/],
    [{ barcodes: ['A', 'A', 'C', 'T'] }, 'INPUT_INVALID', /lists 'A' twice/],
    [
      { features: many(20_000, 'g'), barcodes: many(7000, 'c') },
      'LIMIT_EXCEEDED',
      /7,000 samples .* --cells TABLE/,
    ],
  ]) {
    await assertRefused(t, readCounts(folderOf(changes)), code, message);
  }
  const folder = folderOf();
  fs.rmSync(path.join(folder, 'barcodes.tsv'));
  await assertRefused(t, readCounts(folder), 'INPUT_UNREADABLE', /no .*barcodes.tsv.gz/);
});

t.test('pseudobulk samples', async (t) => {
  const table =
    '"","sample","cluster","age","umap"\n"TTTT-1","d1",0,31,0.1\n"AAAA","d1",0,31,0.2\n"CCCC.1","d2",0,NA,0.3\n"GGGG-1","d2",NA,NA,0.4\n';
  const read = await sumBy(['sample', 'cluster'], table);
  t.strictSame(columnsOf(read), { d1_0: [5001, 20], d2_0: [3, 0] });
  t.strictSame(
    { ...read.matrix.samples },
    { source_sample: ['d1', 'd2'], cluster: ['0', '0'], age: [31, null], cells: [2, 1] },
  );
  t.match(read.warnings, [{ code: 'CELLS_LEFT_OUT', message: /3 of the 4/ }]);
  for (const [groupBy, text, code, message] of [
    [undefined, table, 'INVALID_OPTION', /needs --group-by.*'cluster'/],
    [['Cluster'], table, 'INVALID_OPTION', /no column 'Cluster'.*cluster/],
    [['x'], 'cell,x\nAAAA,a\nACGT,a\n', 'INPUT_INVALID', /line 3: the cell 'ACGT' is not in/],
    [['x'], 'cell,x\nAAAA,a\nAAAA-1,b\n', 'INPUT_INVALID', /line 3: .* listed twice/],
    [
      ['x', 'y'],
      'cell,x,y\nAAAA,a_b,c\nCCCC,a,b_c\n',
      'INPUT_INVALID',
      /'a', 'b_c' would be another sample than 'a_b', 'c'/,
    ],
    [
      ['x'],
      'cell,x\nAAAA,T cell\nCCCC,T Cell\n',
      'INPUT_INVALID',
      /line 3: 'T Cell' would be another/,
    ],
    [
      ['x'],
      'n,x\n1,a\n2,b\n',
      'INPUT_INVALID',
      /no column that is sure to hold the cells' barcodes/,
    ],
  ]) {
    await assertRefused(t, sumBy(groupBy, text), code, message);
  }
  await assertRefused(
    t,
    sumBy(['x'], table, writeScratch('gene\ta\ng\t1\n')),
    'INVALID_OPTION',
    /--collapse-by/,
  );
});

t.test('the cells of several folders', async (t) => {
  const root = scratchFolder();
  const folders = [
    folderOf({}, path.join(root, 'wt_1/outs')),
    folderOf({ entries: ['1 1 7'] }, path.join(root, 'ko/outs')),
  ];
  const expected = { T: [8, 20], B: [3, 0] };
  t.strictSame(
    columnsOf(
      await sumBy(['type'], 'cell,type\nwt_1_AAAA-1,T\nko_AAAA-1,T\nwt_1_CCCC-1,B\n', folders),
    ),
    expected,
  );
  t.strictSame(
    columnsOf(
      await sumBy(['type'], 'run,cell,type\nwt_1,AAAA-1,T\nko,AAAA-1,T\nwt_1,CCCC-1,B\n', folders),
    ),
    expected,
  );
  await assertRefused(
    t,
    sumBy(['type'], 'cell,type\nAAAA-1,T\n', folders),
    'INPUT_INVALID',
    /is in .*wt_1.* and .*ko.*Add a column/,
  );
  await assertRefused(
    t,
    sumBy(['type'], 'cell,type\nko_AAAA-1,T\n', folders),
    'INPUT_INVALID',
    /none of the cells of .*wt_1/,
  );
  const other = folderOf({ features: ['g2', 'g1'] });
  await assertRefused(
    t,
    sumBy(['type'], 'cell,type\nAAAA-1,T\n', [folders[0], other]),
    'INPUT_INVALID',
    /differ in their genes/,
  );
});

t.test('merge writes the sums and their sheet', async (t) => {
  const cwd = scratchFolder();
  const cells = writeScratch(
    'barcode,donor,group\nAAAA-1,d1,=a\nCCCC-1,d1,=a\nGGGG-1,d2,b\nTTTT-1,d2,b\n',
  );
  const folder = folderOf();
  const merge = (...words) =>
    tallyseq(['merge', folder, '--cells', cells, '--group-by', 'donor', ...words], { cwd });
  t.equal(
    merge('--write-samples', 'sheet.csv').stdout,
    'gene_id\tgene_name\td1\td2\ng1\tActb\t4\t5000\ng2\tMyc\t20\t400\n',
  );
  t.equal(
    fs.readFileSync(path.join(cwd, 'sheet.csv'), 'utf8'),
    "sample,donor,group,cells\nd1,d1,'=a,2\nd2,d2,b,2\n",
  );
  for (const input of [cells, path.join(folder, 'barcodes.tsv')])
    t.match(merge('--write-samples', input).stderr, /would overwrite the input/);
});
