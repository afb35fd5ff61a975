const t = require('tap');

const { readAnnotation, readAnnotations } = require('../../dist/lib/annotation/read-annotation.js');
const { assertRefused } = require('../support/refusal.js');
const { writeScratch } = require('../support/scratch.js');
const { describeFeatures, featuresOf, genesOf, gff, parse } = require('./fixtures.js');

const A = 'gene_id "A";';
const B = 'gene_id "B";';
const codesOf = ({ warnings }) => warnings.map((warning) => warning.code);

t.test('keeps the selected rows in file order, in shared columns of exact length', async (t) => {
  const annotation = await parse(
    '#!genome-build test\n' +
      gff(B, { type: 'gene', contig: 'c0' }) +
      gff(B, { contig: 'c2', start: 30, end: 40, strand: '-' }) +
      '\n# a comment\n' +
      gff(A, { strand: '?' }) +
      gff(A, { type: 'CDS' }) +
      gff(B, { contig: 'c2', start: 5, end: 5, strand: '.' }),
  );
  t.strictSame(describeFeatures(annotation), ['B c2 30 40 -', 'A c1 1 10 .', 'B c2 5 5 .']);
  t.strictSame(annotation.contigNames, ['c2', 'c1']);
  t.strictSame(annotation.geneIds, ['B', 'A']);
  t.strictSame(
    [annotation.format, annotation.geneAttribute, annotation.warnings],
    ['GTF', 'gene_id', []],
  );
  for (const column of Object.values(annotation.features)) {
    t.ok(column.buffer instanceof SharedArrayBuffer);
    t.equal(column.buffer.byteLength, 3 * column.BYTES_PER_ELEMENT);
  }
  t.strictSame(describeFeatures(structuredClone(annotation)), describeFeatures(annotation));
});

t.test('attribute syntax', async (t) => {
  const long = 'L'.repeat(1000);
  const cases = [
    ['gene_id A', 'A'],
    ['gene_id A B ; x 1', 'A B'],
    ['gene_id = "A"', 'A'],
    [' gene_id  " A " ;', 'A'],
    ['gene_id "A;B"; x "y";', 'A;B'],
    ['x "a; gene_id Q"; gene_id "A";', 'A'],
    ['gene_id "A"; x "a; gene_id Q";', 'A'],
    ['gene_id "A"; ref_gene_id "Q"; gene_id2 "R"; Gene_id "S";', 'A'],
    ['gene_id "A"; gene_id "B";', 'B'],
    ['x ""; y; z ;; gene_id "A";', 'A'],
    ['gene_id "A" transcript_id "T"', 'A'],
    ['gene_id "A"; # gene_id "Q"', 'A'],
    ['gene_id "A";\tgene_id "Q";', 'A'],
    ['gene_id "A%3B";', 'A%3B'],
    [`gene_id "${long}";`, long],
    [`note "${'n'.repeat(200_000)}"; gene_id "A";`, 'A'],
  ];
  for (const [attributes, gene] of cases) {
    t.strictSame(await genesOf(gff(attributes).repeat(2)), [gene], attributes.slice(0, 50));
  }
});

t.test('a repeated gene_id overrides the first, wherever it lies', async (t) => {
  for (let padding = 0; padding < 8; padding++) {
    const content = gff(A) + gff(`${A}${' '.repeat(padding)}gene_id B`) + gff(A);
    t.strictSame(await featuresOf(content), ['A c1 1 10 +', 'B c1 1 10 +', 'A c1 1 10 +']);
  }
});

t.test('rows as other tools and editors leave them', async (t) => {
  const expected = ['A c1 1 10 +', 'B c1 100000 200000 -'];
  const rows = {
    'runs of tabs': 'c1\tsrc\t\texon\t100000\t200000\t.\t-\t.\t\tgene_id "B";\n',
    'empty source and score': 'c1\t\texon\t100000\t200000\t\t-\t\tgene_id "B";\n',
    spaces: 'c1 src exon 100000 200000 . - . gene_id "B";\n',
    "R's exponents": 'c1\tsrc\texon\t1e+05\t2e+05\t.\t-\t.\tgene_id "B";\n',
    "pandas' floats": 'c1\tsrc\texon\t100000.0\t200000.0\t.\t-\t.\tgene_id "B";\n',
    'spreadsheet quoting': '"c1"\tsrc\t"exon"\t100000\t200000\t.\t"-"\t.\t"gene_id ""B"";"\n',
    padding: 'c1 \tsrc\texon\t 100000\t200000 \t.\t -\t.\tgene_id "B";\n',
    'a byte-order mark': '\uFEFFc1\tsrc\texon\t100000\t200000\t.\t-\t.\tgene_id B\r\n',
    'no last line feed': 'c1\tsrc\texon\t100000\t200000\t.\t-\t.\tgene_id "B"',
  };
  for (const [name, row] of Object.entries(rows)) {
    t.strictSame(await featuresOf(gff(A) + row), expected, name);
  }
  t.strictSame((await parse(`track name=x\nbrowser hide all\n${gff(A)}\t\t\n`)).warnings, []);
});

t.test('several types, another attribute, and extra attributes', async (t) => {
  const content =
    gff('gene_id "A"; name "x"; tag "1"; tag "2";') +
    gff('gene_id "B"; name "x"; tag "";', { type: 'CDS' }) +
    gff('gene_id "C"; name "y";', { type: 'UTR' });
  const options = {
    featureTypes: ['CDS', 'exon'],
    geneAttribute: 'name',
    extraAttributes: ['tag', 'gene_id'],
  };
  t.strictSame(await featuresOf(content, options), ['x c1 1 10 + 2 A', 'x c1 1 10 + null B']);
});

t.test('one pass serves several selections, and equal ones share a result', async (t) => {
  const file = writeScratch(
    gff(`${A} bio "p";`) + gff(`${B} bio "q";`, { type: 'CDS', contig: 'c2' }),
  );
  const [genes, biotypes, again] = await readAnnotations(file, [
    {},
    { featureTypes: ['CDS'], geneAttribute: 'bio' },
    { featureTypes: ['exon'], geneAttribute: 'gene_id' },
  ]);
  t.strictSame(describeFeatures(genes), ['A c1 1 10 +']);
  t.strictSame(describeFeatures(biotypes), ['q c2 1 10 +']);
  t.strictSame(biotypes.contigNames, ['c2']);
  t.match(genes.warnings, [{ message: /left out 1 gene with no exon row \('B'\)/ }]);
  t.equal(again, genes);
});

t.test('a missing attribute is explained, and can be skipped', async (t) => {
  const content = gff(A) + gff('transcript_id "T"; name "n";').repeat(2) + gff('gene_id ""; x 1');
  await assertRefused(
    t,
    parse(content),
    'INPUT_INVALID',
    /'gene_id' is missing or empty on 3 of 4 exon rows \(first on line 2\).*'transcript_id', 'name', 'gene_id', 'x'.*-g.*--skip-missing-attribute/,
  );
  const skipped = await parse(content, { skipMissingAttribute: true });
  t.strictSame(skipped.geneIds, ['A']);
  t.match(skipped.warnings, [{ code: 'ROWS_WITHOUT_ATTRIBUTE', message: /3 of 4/ }]);
  const nothingLeft = parse(content, { geneAttribute: 'absent', skipMissingAttribute: true });
  await assertRefused(t, nothingLeft, 'INPUT_INVALID', /4 of 4.*with -g\.$/);
});

t.test('types are explained', async (t) => {
  const bacterial = gff(A, { type: 'gene' }) + gff(A, { type: 'CDS' }) + gff(B, { type: 'CDS' });
  await assertRefused(
    t,
    parse(bacterial),
    'INPUT_INVALID',
    /no row of type 'exon'.*'CDS' \(2\), 'gene' \(1\).*-t CDS/,
  );
  const withTrna = await parse(bacterial + gff('gene_id "trnA";'));
  t.match(withTrna.warnings, [
    { level: 'warning', message: /left out 2 genes with no exon row \('A', 'B'\)/ },
  ]);
  t.strictSame(codesOf(await parse(gff(A), { featureTypes: ['exon', 'cds'] })), [
    'FEATURE_TYPE_ABSENT',
  ]);
  t.strictSame(codesOf(await parse(gff(A) + gff(A, { type: 'Exon' }))), ['SIMILAR_FEATURE_TYPE']);
});

t.test('what is passed over is reported', async (t) => {
  const { warnings } = await parse(`My genes\n${gff(A)}${gff(A, { strand: '10' })}the end\n`);
  t.match(warnings, [
    { code: 'ANNOTATION_LINES_IGNORED', message: /2 lines.*line 1, 'My genes'/ },
    { code: 'UNKNOWN_STRAND', message: /1 row \(first on line 3\)/ },
  ]);
});

t.test('bad rows are refused with their line', async (t) => {
  const cases = [
    [gff(B, { start: 11 }), 'INPUT_INVALID', /line 3: the start 11 is after the end 10/],
    [gff(B, { start: 0 }), 'INPUT_INVALID', /line 3: the start is 0/],
    [gff(B, { start: -1 }), 'INPUT_INVALID', /line 3: the start '-1'/],
    ...['1,000', '1.000', '1.23E+08', '12x', '', '9'.repeat(16)].map((end) => [
      gff(B, { end }),
      'INPUT_INVALID',
      /line 3: the end .* is not a position/,
    ]),
    [gff(B, { contig: '' }), 'INPUT_INVALID', /line 3: the contig name is empty/],
    [gff('gene_id "B; transcript_id "T";'), 'INPUT_INVALID', /line 3: the quotes/],
    [gff('gene_id "B'), 'INPUT_INVALID', /line 3: the quotes/],
    ['c1\tsrc\texon\t1\t10\n', 'INPUT_INVALID', /line 3: .* is not a complete GTF row/],
    ['c1\tsrc\tex', 'INPUT_DAMAGED', /line 3: .*cut short/],
    [gff(`${B} name "cut`).trimEnd(), 'INPUT_DAMAGED', /line 3: .*cut short/],
    [`\0\0\0${gff(B)}`, 'INPUT_DAMAGED', /line 3: .*zero byte/],
  ];
  for (const [row, code, pattern] of cases) {
    await assertRefused(t, parse(`# comment\n${gff(A)}${row}`), code, pattern);
  }
  t.strictSame(await genesOf(gff(A) + gff(A, { type: 'gene', start: 99 })), ['A'], 'if selected');
});

t.test('other kinds of file are named', async (t) => {
  const cases = [
    ['', /holds no features/],
    ['# only a comment\n', /holds no features/],
    ['>chr1 test\nACGT\nACGT\n', /a FASTA file/],
    ['@read1\nACGT\n+\nIIII\n', /a FASTQ file/],
    ['@HD\tVN:1.6\nr\t0\tc1\t1\t60\t4M\t*\t0\t0\tACGT\tIIII\n', /a SAM file/],
    ['##fileformat=VCFv4.2\n1\t100\t.\tA\tG\t50\tPASS\t.\n', /a VCF file/],
    ['<!DOCTYPE html>\n<title>404</title>\n', /a web page/],
    ['some prose\n', /not recognised.*'some prose'/],
  ];
  for (const [content, pattern] of cases)
    await assertRefused(t, parse(content), 'INPUT_INVALID', pattern);
  await assertRefused(
    t,
    parse(gff(A), { format: 'SAF' }),
    'INPUT_INVALID',
    /looks like GTF, not SAF/,
  );
});

t.test('options are checked before the file is opened', async (t) => {
  const cases = [
    [{ featureTypes: [] }, /-t/],
    [{ featureTypes: 'exon' }, /-t/],
    [{ geneAttribute: '' }, /-g/],
    [{ extraAttributes: [''] }, /--extraAttributes/],
    [{ format: 'VCF' }, /format must be/],
    [{ threads: 0 }, /threads must be/],
  ];
  for (const [options, pattern] of cases) {
    await assertRefused(t, readAnnotation('absent', options), 'INVALID_OPTION', pattern);
  }
});

t.test('lines are counted through a preamble of any length', async (t) => {
  const preamble = '# a long licence\r\n\r\n'.repeat(200_000);
  const content = preamble + gff(A) + preamble + gff(B, { start: 11 });
  await assertRefused(t, parse(content), 'INPUT_INVALID', /line 800002: the start 11/);
});
