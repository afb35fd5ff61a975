const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { readCounts } = require('../../dist/lib/index.js');
const { namesFromPaths } = require('../../dist/lib/matrix/import/sample-names.js');
const { recorded } = require('../peers/ask-r.js');
const { assertClose } = require('../support/closeness.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchFolder, writeScratch } = require('../support/scratch.js');
const { writeQuantFiles } = require('./quant-files.js');

/** Rows end in `/`, and cells in a space. */
const tsv = (text) => `${text.replaceAll(' / ', '\n').replaceAll(' ', '\t')}\n`;
const read = (text, options) =>
  readCounts(
    [text].flat().map((each) => writeScratch(tsv(each))),
    options,
  );
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const show = ({ matrix }) =>
  matrix.geneIds.map((id, row) => `${id} ${matrix.row(row).join(' ')}`).join(' / ');

const HTSEQ_END = (cells) =>
  ['no_feature', 'ambiguous', 'alignment_not_unique']
    .map((name) => `__${name} ${cells}`)
    .join(' / ');
const star = (rows) =>
  `N_unmapped 9 9 9 / N_multimapping 1 1 1 / N_noFeature 5 900 5 / N_ambiguous 2 0 1 / ${rows}`;

t.test('each kind of table gives its samples, and nothing else', async (t) => {
  const command = '#Program:featureCounts;Command:"--extraAttributes""tier,gene_name"';
  for (const [kind, text, genes = []] of [
    ['table', 'gene_id a b / g1 1 2 / g2 30 4'],
    ['table', 'a b / g1 1 2 / g2 30 4'],
    ['table', 'a b  / g1 1 2 / g2 30 4'],
    ['table', ' gene a b / 1 g1 1 2 / 2 g2 30 4'],
    ['table', 'a b gene / 1 2 g1 / 30 4 g2'],
    ['table', 'gene a b / g1 1.0 2e0 / g2 3e+01 4 / Total 31 6 / __no_feature 1 NA'],
    ['table', 'gene_id gene_name a b / g1 X 1 2 / g2 7 30 4', ['gene_name']],
    [
      'table',
      'ID Symbol entrez start GC a b note / g1 X 5 9 0.4 1 2 x / g2 Y 6 8 0.5 30 4 y',
      ['gene_name', 'entrez', 'start', 'GC', 'note'],
    ],
    [
      'featureCounts',
      `${command} / Geneid Chr Start End Strand Length tier gene_name a b / g1 1;1 1;9 5;12 +;+ 9 2 X 1 2 / g2 2 1 5 - 5 1 Y 30 4`,
      ['tier', 'gene_name'],
    ],
    [
      'featureCounts',
      '#Command:"--extra""gene_id,tier" / Geneid Chr Start End Strand Length gene_id tier a b / g1 1 1 9 + 9 G 2 1 2 / g2 2 1 5 - 5 H 1 30 4',
      ['gene_id', 'tier'],
    ],
    ['table', ' Geneid a b / 7 g1 1 2 / 3 g2 30 4 / 9 __no_feature 5 5'],
    ['table', ' Geneid a b / 7.0 g1 1 2 / 3.00E+00 g2 30 4'],
    ['table', ' FlyBase a b / 7 g1 1 2 / 3 g2 30 4'],
    ['table', ' X gene a b / 1 7 g1 1 2 / 2 3 g2 30 4'],
    ['table', 'index Geneid a b / 0 g1 1 2 / 1 g2 30 4'],
    ['table', 'gene_id gene_chr a b / g1 1 1 2 / g2 2 30 4', ['gene_chr']],
    [
      'featureCounts',
      ' Geneid Chr Start End Strand Length level a b / 7 g1 1 1 9 + 9 2 1 2 / 3 g2 2 1 5 - 5 1 30 4',
      ['level'],
    ],
    ['long table', 'Var1 Var2 value / g1 a 1 / g2 a 30 / g1 b 2 / g2 b 4'],
    ['long table', 'gene name value / g1 a 1 / g1 b 2 / g2 a 30 / g2 b 4'],
    ['long table', 'sample reads gene_id count / a 31 g1 1 / b 6 g1 2 / a 31 g2 30 / b 6 g2 4'],
    ['htseq-count', ` a b / g1 1 2 / g2 30 4 / ${HTSEQ_END('7 7')}`],
    ['long table', 'gene sample count / g1 a 1 / g1 b 2 / g2 a 30 / g2 b 4'],
  ]) {
    const result = await read(text);
    const { matrix, sources } = result;
    t.strictSame(
      [sources[0].kind, show(result), matrix.sampleNames, Object.keys(matrix.genes)],
      [kind, 'g1 1 2 / g2 30 4', ['a', 'b'], genes],
      text,
    );
  }
  t.equal(show(await read('g1 1 / g2 3 / no_feature 8 / alignment_not_unique 0')), 'g1 1 / g2 3');
  t.equal(show(await read(`g1 X 1 5 6 / g2 Y 2 7 8 / ${HTSEQ_END('  3 3')}`)), 'g1 5 6 / g2 7 8');
  t.strictSame((await read('gene 1 2 / 10 5 6')).matrix.sampleNames, ['1', '2']);
  t.strictSame((await read('gene naive GC / g1 5 600')).matrix.sampleNames, ['naive', 'GC']);
  t.strictSame((await read('gene Length a / g1 900 6 / g2 NA 1')).matrix.lengths, [900, NaN]);
  const told = await read('gene score a End / g1 1 2 3', {
    annotationColumns: ['score'],
    countColumns: ['End'],
  });
  t.strictSame([told.matrix.sampleNames, told.matrix.genes.score], [['a', 'End'], [1]]);
});

t.test('numbers are parsed exactly, under the convention that the file shows', async (t) => {
  const cells = [
    '0.5',
    '0.1',
    '123456.789012345',
    '0.12345678901234567',
    '1.5e-08',
    '4294967296',
    '7.',
  ];
  const rows = Array.from(
    { length: 40_000 },
    (_, row) => `g${row} ${row} ${cells[row % cells.length]}`,
  );
  const { matrix } = await read(`gene a b / ${rows.join(' / ')} /  / `);
  t.ok(
    rows.every(
      (_, row) =>
        matrix.get(row, 0) === row && matrix.get(row, 1) === Number(cells[row % cells.length]),
    ),
  );
  t.equal(show(await read('gene a / g1 1,234 / g2 0,5 / g3 2,25')), 'g1 1.234 / g2 0.5 / g3 2.25');
  t.equal(show(await read('gene a / g1 1.234 / g2 1.234.567')), 'g1 1234 / g2 1234567');
  t.equal(show(await read('gene a / g1 1.234 / g2 5000')), 'g1 1.234 / g2 5000');
  t.equal(show(await read('gene a / g1 1,234', { decimal: 'point' })), 'g1 1234');
});

t.test('bad tables are refused, with the place', async (t) => {
  for (const [text, pattern] of [
    ['gene a b / g1 1 2 / g2 3 -4', /line 3, gene 'g2', column 'b': '-4' is negative/],
    ['gene a b / g1 NA 2 / g2 3 4', /line 2, gene 'g1', column 'a'.*missing/],
    ['gene a b / g1 1 2 / g2 3 / g3 1 1', /line 3, gene 'g2', column 'b'.*missing/],
    ['gene a b / g1 1 x / g2 3 y / g3 1 1', /line 2.*'x' is not a number/],
    ['gene a b / g1 x 1 / g2 y 3 / g3 1 1', /line 2.*column 'a'/],
    ['gene a / g1 1e999', /not a finite number/],
    ['g1 #DIV/0! / g2 3', /line 1, gene 'g1'/],
    ['g1  / g2 3 / g3 4', /line 1, gene 'g1'.*missing/],
    ['gene a / g1 1,234 / g2 5', /line 2.*--decimal point/],
    ['gene a / g1 1.234 / g2 5', /line 2.*--decimal comma/],
    ['gene a / g1 1.5 / g2 2,5', /line 3.*decimal point/],
    ['gene a b / g1 1 2 /  3 4', /line 3: the row has no gene ID/],
    ['gene a b / g1 1 2 / g2 3 4 5 / g3 1 1', /line 3: '5' lies beyond/],
    ['gene a / g1 1 2 / g2 3 4', /Name every sample/],
    ['gene a a / g1 1 2', /More than one sample is named 'a'/],
    ['g1 1 2 / g2 3 4', /no header/],
    ['gene a / 1-Mar 1 / 1-Mar 2', /'1-Mar'.*spreadsheet.*--sum-duplicates/],
    ['gene a b', /no genes/],
    ['Status a.bam / Assigned 5', /summary of a count/],
    ['gene sample count / g1 a 1 / g2 b 2', /no row for gene 'g2' in sample 'a'/],
  ]) {
    await assertRefused(t, read(text), 'INPUT_INVALID', pattern);
  }
  const cut = (end) => readCounts(writeScratch(`gene\ta\tb\ng1\t1\t2\n${end}`));
  for (const end of ['g', 'g2\t3', 'g2\t3\t'])
    await assertRefused(t, cut(end), 'INPUT_DAMAGED', /line 3.*cut short/);
  t.strictSame(codesOf(await cut('g2\t3\t4')), ['NO_FINAL_LINE_BREAK']);
  await assertRefused(
    t,
    read('gene a / g1 1', { fill: true }),
    'INVALID_OPTION',
    /no option 'fill'/,
  );
  await assertRefused(
    t,
    read('gene a / g1 1', { annotationColumns: ['x'] }),
    'INVALID_OPTION',
    /'x'/,
  );
});

t.test('doubtful tables get a warning', async (t) => {
  const warns = async (text, ...codes) =>
    t.strictSame(codesOf(await read(text)), codes, text.slice(0, 40));
  for (const date of ['1-Mar', 'Sep-02', '2024-03-01', '3/1/2024', '45352', '2.31E+19']) {
    await warns(`gene a / TP53 1 / MYC 1 / ${date} 2`, 'IDS_ARE_DATES');
  }
  await warns('gene a / MARCH1 1 / SEPT2 1 / Oct4 1 / DEC1 1 / sep-1 1');
  await warns('gene a / 45352 1 / 7157 2');
  await warns('gene a b / g1 400000.5 1 / g2 599999.5 999999', 'LOOKS_NORMALIZED');
  await warns('gene a_fpkm / g1 4.5', 'LOOKS_NORMALIZED');
});

t.test("STAR's column follows the data unless it is given", async (t) => {
  const [reverse, forward, both] = ['100 2 98', '100 97 3', '100 51 52'].map((cells) =>
    star(`g1 ${cells}`),
  );
  const result = await read([reverse, forward, both]);
  t.equal(show(result), 'g1 98 97 100');
  t.strictSame(
    result.sources.map(({ strand }) => strand),
    [2, 1, 0],
  );
  t.ok(codesOf(result).includes('STAR_STRANDS_DIFFER'));
  const told = await read(reverse, { strand: 1 });
  t.strictSame([show(told), codesOf(told)], ['g1 2', ['STAR_STRAND_CONTRADICTED']]);
  const unclear = await read(star('g1 100 70 30'));
  t.strictSame([show(unclear), codesOf(unclear)], ['g1 100', ['STAR_STRAND_UNCLEAR']]);
});

t.test('rows are joined by ID', async (t) => {
  const first = 'gene Length a / g1 10 1 / g2 20 2';
  t.equal(show(await read([first, 'gene b / g2 5 / g1 6'])), 'g1 1 6 / g2 2 5');
  const other = 'gene b / g3 5 / g1 6';
  await assertRefused(
    t,
    read([first, other]),
    'INPUT_INVALID',
    /lacks 1.*'g2'.*'g3'.*--fill-missing/,
  );
  t.equal(show(await read([first, other], { fillMissing: true })), 'g1 1 6 / g2 2 0 / g3 0 5');
  await assertRefused(
    t,
    read([first, 'gene b / g1.1 5 / g2.1 6'], { fillMissing: true }),
    'INPUT_INVALID',
    /versions/,
  );
  t.equal(show(await read('gene a / g1 1 / g2 2 / g1 4', { sumDuplicates: true })), 'g1 5 / g2 2');
  t.strictSame(codesOf(await read([first, 'gene Length b / g1 11 1 / g2 20 2'])), [
    'LENGTHS_DIFFER',
  ]);
  const file = writeScratch(tsv(first));
  await assertRefused(t, readCounts([file, file]), 'INVALID_OPTION', /twice/);
});

t.test('samples are named after what tells their files apart', async (t) => {
  for (const [paths, names] of [
    ['/x/a_ReadsPerGene.out.tab /x/bReadsPerGene.out.tab', 'a b'],
    ['/x/a.1.htseq.counts.txt.gz /y/b.genes.results', 'a.1 b'],
    ['/x/a_quant/quant.sf /x/b_quant/quant.sf', 'a b'],
    ['/x/a/out/abundance.tsv /x/b/out/abundance.tsv', 'a b'],
    ['/x/a/quant.sf', 'a'],
    ['/x/run1/a.txt /x/run2/a.txt /x/run2/b.txt', 'run1_a run2_a run2_b'],
    ['/x/a.txt /x/a.tsv', 'a.txt a.tsv'],
    ['bam/a_Aligned.sortedByCoord.out.bam bam/b.sorted.bam', 'a b'],
  ]) {
    t.equal(namesFromPaths(paths.split(' ')).join(' '), names);
  }
  const alike = ['wt.txt', 'ko.txt'].map((name) => writeScratch(tsv('gene count / g1 1'), name));
  t.strictSame((await readCounts(alike)).matrix.sampleNames, ['wt', 'ko']);
  t.strictSame((await readCounts(alike, { sampleNames: ['x', 'y'] })).matrix.sampleNames, [
    'x',
    'y',
  ]);
});

const { input, answer } = recorded(require.resolve('./transcripts.peer.js'));
const mapped = input.samples[0].filter(({ gene }) => gene !== 'lost');
const mapOf = (lineOf, header = '') =>
  writeScratch(header + mapped.map((each) => `${lineOf(each)}\n`).join(''));
const tx2gene = mapOf(({ id, gene }) => `${id},${gene}`);

function assertAsTximport(t, { matrix }, method, name) {
  const expected = answer[method];
  const close = (actual, values) =>
    assertClose(t, actual.toArray(), values, { relative: 1e-12 }, name);
  t.strictSame(matrix.geneIds, expected.genes, name);
  close(matrix, expected.counts);
  close(matrix.abundances, expected.abundance);
  if (method === 'no') close(matrix.averageLengths, expected.length);
  else t.equal(matrix.averageLengths, undefined);
}

t.test('transcripts are summed as by tximport', async (t) => {
  for (const type of ['salmon', 'kallisto', 'rsem']) {
    const folder = scratchFolder();
    writeQuantFiles(folder, type, input.samples.with(1, input.samples[1].toReversed()));
    for (const method of Object.keys(answer)) {
      const result = await readCounts(folder, { tx2gene, countsFromAbundance: method });
      assertAsTximport(t, result, method, `${type}, ${method}`);
      t.strictSame(result.matrix.sampleNames, ['s1', 's2', 's3', 's4']);
      t.match(result.transcripts, { total: 11, matched: 10 });
    }
  }
});

t.test('the map comes in many forms', async (t) => {
  const quantify = (change, type = 'salmon') =>
    writeQuantFiles(
      scratchFolder(),
      type,
      input.samples.map((sample) => sample.map((each) => ({ ...each, ...change(each) }))),
    );
  const files = quantify(() => ({}));
  const exon = (attributes) => `1\tx\texon\t1\t100\t.\t+\t.\t${attributes}`;
  for (const [name, options] of Object.entries({
    'no versions': {
      tx2gene: mapOf(({ id, gene }) => `${id.slice(0, -2)}\t${gene}`, 'TXNAME\tGENEID\n'),
    },
    BioMart: {
      tx2gene: mapOf(
        ({ id, gene }) => `X,${gene},${id}`,
        'Gene name,Gene stable ID,Transcript stable ID\n',
      ),
    },
    GTF: { annotation: mapOf(({ id, gene }) => exon(`gene_id "${gene}"; transcript_id "${id}";`)) },
    GFF3: {
      annotation: mapOf(
        ({ id, gene }) =>
          `${exon(`ID=${id};geneID=${gene}`).replace('exon', 'mRNA')}\n${exon(`Parent=${id}`)}`,
        '##gff-version 3\n',
      ),
    },
  })) {
    assertAsTximport(t, await readCounts(files, options), 'no', name);
  }
  const barred = quantify(({ id, gene }) => ({
    id: `ENST${id.slice(1)}|ENSG1${gene}|-|-|x-201|${gene}|9|lncRNA|`,
  }));
  assertAsTximport(
    t,
    await readCounts(barred, { tx2gene: mapOf(({ id, gene }) => `ENST${id.slice(1)},${gene}`) }),
    'no',
    'bars',
  );
  t.equal((await readCounts(barred)).matrix.genes.gene_name[0], 'gA');
  t.equal((await readCounts(quantify(() => ({}), 'rsem'))).matrix.geneIds.length, 6);
  t.equal((await readCounts(files, { keepTranscripts: true })).matrix.geneIds.length, 11);
  t.equal(show(await read('tx a / t0.1 1 / t1.1 2 / t3.1 4', { tx2gene })), 'gA 4 / gB 3');
  t.strictSame(codesOf(await read('gene a / gA 1 / gB 2', { tx2gene })), ['TX2GENE_UNUSED']);
  t.equal(
    show(await read('tx a / t0.1 1 / t0.2 2', { tx2gene })),
    'gB 1',
    'a sibling is no other version',
  );

  await assertRefused(t, readCounts(files), 'INVALID_OPTION', /--tx2gene/);
  await assertRefused(
    t,
    readCounts(files, { tx2gene: writeScratch('x,y\n') }),
    'INPUT_INVALID',
    /None of the/,
  );
  await assertRefused(
    t,
    readCounts(files, { tx2gene: writeScratch('t0.1,a\nt0.1,b\n') }),
    'INPUT_INVALID',
    /line 2.*both/,
  );
  fs.writeFileSync(files[3], fs.readFileSync(files[3], 'utf8').replace(/t9.*\n/, ''));
  await assertRefused(
    t,
    readCounts(files, { tx2gene }),
    'INPUT_INVALID',
    /lacks 1 of the transcripts/,
  );
  fs.renameSync(files[3], path.join(files[3], '../cmd_info.json'));
  await assertRefused(
    t,
    readCounts(path.join(files[3], '../..'), { tx2gene }),
    'INPUT_UNREADABLE',
    /s4 is a folder without/,
  );
});

t.test('average lengths', async (t) => {
  const rsem = await read(
    'gene_id transcript_id(s) length effective_length expected_count TPM FPKM / g1 t1,t2 80 0 0 0 0 / g2 t3 900 700.5 3 9 8',
  );
  t.strictSame([...rsem.matrix.averageLengths.toArray()], [1, 700.5]);
  const counts = 'gene a b / g1 1 2 / g2 3 4';
  const lengths = (text) => ({ averageLengths: writeScratch(tsv(text)) });
  const { matrix } = await read(counts, lengths('gene b c a / g2 40 1 30 / g1 20 1 10'));
  t.strictSame([...matrix.averageLengths.toArray()], [10, 30, 20, 40]);
  await assertRefused(
    t,
    read(counts, lengths('gene a / g1 1 / g2 2')),
    'INPUT_INVALID',
    /samples 'b'/,
  );
  await assertRefused(
    t,
    read(counts, { countsFromAbundance: 'scaledTPM' }),
    'INVALID_OPTION',
    /Salmon/,
  );
});

t.test('row numbers are not taken for Entrez IDs, nor those for row numbers', async (t) => {
  const idsOf = async (text) => (await read(text)).matrix.geneIds.join(' ');
  t.equal(await idsOf(' EntrezGeneID a / 15259 17708 1 / 31 20671 2'), '17708 20671');
  t.equal(await idsOf(' X a / 1 17708 1 / 2 20671 2'), '17708 20671');
  t.equal(await idsOf(' Symbol a / 3 A 1 / 7 B 2'), 'A B');
  t.equal(await idsOf(' a / 17708 1 / 20671 2'), '17708 20671');
  t.equal(await idsOf(' ensembl a / 497097 E1 1 / 20671 E2 2'), '497097 20671');
  t.equal(await idsOf(' X.1 X a / 3 70 17708 1 / 9 4 20671 2'), '17708 20671');
  t.equal(await idsOf(' Gene a / 700 E1 1 / 9000 E2 2'), 'E1 E2');
  const both = /--id-column 1 for column 1 \('17708', '20671'\), or --id-column/;
  for (const [text, message] of [
    [' a / 3 1 / 7 2', /column 1 \('3', '7'\) holds row numbers.*--id-column/],
    ['id a / 1 1 / 2 2 / 3 9', /'id' \('1', '2'\) holds row numbers/],
    [' Symbol a / 17708 A 1 / 20671 B 2', both],
    [' ENSEMBL a / 17708 E1 1 / 20671 E1 2', both],
  ]) {
    await assertRefused(t, read(text), 'INPUT_INVALID', message);
    t.equal((await read(text, { idColumn: '1' })).matrix.geneIds[0], /\/ (\d+)/.exec(text)[1]);
  }
  t.equal(show(await read(' Geneid a / 2 g1 1 / 5 g1 2', { sumDuplicates: true })), 'g1 3');
  const samplesOf = async (text) => (await read(text)).matrix.sampleNames.join(' ');
  t.equal(await samplesOf('X Y gene_id / 0 1 g1 / 0 2 g2'), 'X Y');
  const numbered = Array.from({ length: 10 }, (_, at) => `${at + 1} g${at} 5`);
  t.equal(await samplesOf(['no gene_id a', ...numbered].join(' / ')), 'a');
  t.equal(await samplesOf('gene_id name value / g1 A 1 / g2 A 2 / g3 B 3'), 'value');
});

t.test("featureCounts' samples may have the names of annotations", async (t) => {
  const table = 'Geneid Chr Start End Strand Length Total Polysome / g1 1 1 9 + 9 5 6';
  const command = '#Command:"tallyseq""count""--sample-names""Total,Polysome"';
  t.strictSame((await read(`${command} / ${table}`)).matrix.sampleNames, ['Total', 'Polysome']);
  for (const text of [table, 'gene Total Polysome / g1 5 6']) {
    t.match((await read(text)).warnings, [{ level: 'warning', message: /'Total'. If one is a/ }]);
  }
});

t.test('flags that name columns hold for every kind of table', async (t) => {
  const long = 'symbol id sample count raw / A g1 a 1 7 / B g2 a 2 8';
  t.equal(show(await read(long, { idColumn: 'id', countColumns: ['raw'] })), 'g1 7 / g2 8');
  await assertRefused(t, read(long, { idColumn: 'x' }), 'INVALID_OPTION', /no column 'x'/);
  const salmon = 'Name Length EffectiveLength TPM NumReads / t1 9 8 1 5';
  await assertRefused(t, read(salmon, { idColumn: 'TPM' }), 'INVALID_OPTION', /IDs are 'Name'/);
  const withResults = 'gene a logFC FDR / g1 5 -1.5 0.1';
  await assertRefused(t, read(withResults), 'INPUT_INVALID', /--annotation-columns/);
  t.equal(show(await read(withResults, { annotationColumns: ['logFC', 'FDR'] })), 'g1 5');
  t.equal(show(await read('ID_REF 101 102 / g1 5 6')), 'g1 5 6');
  const { matrix } = await read('gene_id gene_name a / g1 - 1 / g2 nan 2');
  t.strictSame(matrix.genes.gene_name, [null, 'nan']);
});

t.test('what goes with the counts must be what it is said to be', async (t) => {
  const tx2gene = writeScratch(tsv('t1 g1 / t2 g2 / ERCC-1 ERCC-1'));
  const ofGenes = await read('gene a / g1 1 / g2 2 / ERCC-1 3', { tx2gene });
  t.strictSame([show(ofGenes), codesOf(ofGenes)], ['g1 1 / g2 2 / ERCC-1 3', ['TX2GENE_UNUSED']]);

  const counts = 'gene a b / g1 1.5 2 / g2 3 4';
  const averageLengths = writeScratch(tsv('gene b a / g1 200 100 / g2 400 300'));
  const { matrix } = await read(counts, { averageLengths, sampleNames: ['b', 'c'] });
  t.strictSame([...matrix.averageLengths.toArray()], [100, 300, 200, 400], 'before renaming');
  const abundances = writeScratch(tsv('gene a b / g1 250000 600000 / g2 750000 400000'));
  await assertRefused(
    t,
    read(counts, { averageLengths: abundances }),
    'INPUT_INVALID',
    /abundances/,
  );

  const few = writeScratch(tsv('gene a b / g1 25 6 / g2 7.5 400'));
  t.strictSame(codesOf(await read(counts, { averageLengths: few })), [
    'LENGTHS_LOOK_LIKE_ABUNDANCES',
  ]);

  const folder = scratchFolder();
  fs.writeFileSync(path.join(folder, 'a_ReadsPerGene.out.tab'), tsv(star('g1 5 2 3')));
  for (const log of ['Log.out', 'a_Log.out']) fs.writeFileSync(path.join(folder, log), '');
  t.equal(show(await readCounts(folder)), 'g1 5');
  fs.writeFileSync(path.join(folder, 'b_Log.out'), '');
  await assertRefused(
    t,
    readCounts(folder),
    'INPUT_UNREADABLE',
    /b_Log.out is of a run that left no/,
  );
});

t.test('a transcript of GFF3 has its own gene, under any of its names', async (t) => {
  const row = (type, attributes) => `1\tx\t${type}\t1\t90\t.\t+\t.\t${attributes}\n`;
  const annotation = writeScratch(
    ['A', 'B']
      .map(
        (gene) =>
          row('gene', `ID=${gene}`) +
          row('mRNA', `ID=rna-${gene};Parent=${gene};transcript_id=NM_${gene};Name=${gene}-RA`),
      )
      .join('') +
      row('exon', 'Parent=rna-A,rna-B') +
      row('exon', 'Note=stray'),
  );
  for (const name of ['rna-?', 'NM_?', '?-RA']) {
    const [a, b] = ['A', 'B'].map((gene) => name.replace('?', gene));
    const salmon = `Name Length EffectiveLength TPM NumReads / ${a} 9 8 1 100 / ${b} 9 8 1 7`;
    t.equal(
      show(await read(salmon, { annotation, skipMissingAttribute: true })),
      'A 100 / B 7',
      name,
    );
  }
});
