const t = require('tap');

const { assertRefused } = require('../support/refusal.js');
const { featuresOf, genesOf, gff, parse } = require('./fixtures.js');

const gene = (attributes) => gff(attributes, { type: 'gene' });
const mrna = (attributes) => gff(attributes, { type: 'mRNA' });
const cds = (attributes) => gff(attributes, { type: 'CDS' });

t.test('each source gives its genes with default options', async (t) => {
  const sources = {
    Ensembl: [
      '##gff-version 3\n' +
        gff('ID=chromosome:1;Alias=CM1,NC_1', { type: 'chromosome' }) +
        gff('logic_name=cpg', { type: 'biological_region' }) +
        gene('ID=gene:ENSG1;Name=ABC;gene_id=ENSG1') +
        mrna('ID=transcript:ENST1;Parent=gene:ENSG1') +
        gff('Parent=transcript:ENST1;Name=ENSE1') +
        '###\n',
      'ENSG1',
    ],
    GENCODE: [gene('ID=G.1;gene_id=G.1') + gff('ID=exon:T.1:1;Parent=T.1;gene_id=G.1'), 'G.1'],
    NCBI: [
      gene('ID=gene-MIR1;Dbxref=GeneID:1,HGNC:2;gene=MIR1') +
        gff('ID=rna-NR_1;Parent=gene-MIR1', { type: 'primary_transcript' }) +
        gff('ID=rna-MIR1;Parent=rna-NR_1;Note="5 prime', { type: 'miRNA' }) +
        gff('ID=exon-MIR1-1;Parent=rna-MIR1;gene=MIR1'),
      'gene-MIR1',
    ],
    StringTie: [
      gff('ID=STRG.1.1;geneID=STRG.1', { type: 'transcript' }) + gff('Parent=STRG.1.1'),
      'STRG.1',
    ],
  };
  for (const [source, [content, id]] of Object.entries(sources)) {
    const annotation = await parse(content);
    t.strictSame([annotation.format, annotation.geneIds], ['GFF3', [id]], source);
    t.strictSame(
      annotation.warnings.map(({ code }) => code),
      source === 'GENCODE' ? [] : ['GENES_FROM_PARENTS'],
    );
    t.strictSame(await genesOf(content, { format: 'GTF' }), [id]);
  }
});

t.test('Prokka: parentless CDS rows and sequences, even in joined files', async (t) => {
  const prokka = (id) =>
    `##gff-version 3\n${cds(`ID=${id};product=a b`)}##FASTA\n>c1 x\nACGT\nNNAC\n`;
  await assertRefused(t, parse(prokka('P_1')), 'INPUT_INVALID', /-t CDS/);
  const annotation = await parse(prokka('P_1') + prokka('Q_1').trimEnd(), {
    featureTypes: ['CDS'],
  });
  t.strictSame(annotation.geneIds, ['P_1', 'Q_1']);
  t.strictSame(
    annotation.warnings.map(({ code }) => code),
    ['NO_FINAL_LINE_BREAK', 'GENES_FROM_PARENTS'],
  );
});

t.test('several parents, defined later, give one feature for each gene', async (t) => {
  const content =
    gff('Parent=t1,t2') +
    gff('Parent=t3,t1', { start: 20, end: 30 }) +
    gff('Parent=t3,t1', { start: 40, end: 50 }) +
    mrna('ID=t1;Parent=g1') +
    mrna('ID=t2;Parent=g1') +
    mrna('ID=t3;Parent=g2') +
    gene('ID=g1') +
    gene('ID=g2');
  t.strictSame(await featuresOf(content), [
    'g1 c1 1 10 +',
    'g2 c1 20 30 +',
    'g1 c1 20 30 +',
    'g2 c1 40 50 +',
    'g1 c1 40 50 +',
  ]);
});

t.test('percent escapes are undone where links are followed', async (t) => {
  const content =
    gene('ID=g%3B%C3%A9%09%;Name=50%25') +
    mrna('ID=t%2c1;Parent=g%3bé%09%') +
    gff('ID=e%2C1;Parent=t%2C1', { contig: 'c%7C1' });
  t.strictSame(await featuresOf(content, { extraAttributes: ['Name'] }), [
    'g;é%09% c|1 1 10 + 50%',
  ]);
  t.strictSame(await genesOf(content, { geneAttribute: 'ID' }), ['e%2C1'], 'and not otherwise');
});

t.test("a row's own attribute wins, then the nearest ancestor's", async (t) => {
  const content =
    gene('ID=g;Name=G;biotype=b') +
    mrna('ID=t;Parent=g;Name=T') +
    gff('ID=e1;Parent=t,t') +
    gff('ID=e2;Parent=t;Name=E');
  t.strictSame(await genesOf(content, { geneAttribute: 'Name' }), ['T', 'E']);
  t.strictSame(await genesOf(content, { geneAttribute: 'Parent' }), ['t,t', 't']);
  t.strictSame(await featuresOf(content, { extraAttributes: ['Name', 'biotype', 'ID'] }), [
    'g c1 1 10 + T b e1',
    'g c1 1 10 + E b e2',
  ]);
  await assertRefused(
    t,
    parse(content, { geneAttribute: 'absent' }),
    'INPUT_INVALID',
    /'ID', 'Parent', 'Name'/,
  );
});

t.test('genes without exons and transcripts without genes are reported', async (t) => {
  const content =
    gene('ID=g1') +
    cds('ID=c1;Parent=g1') +
    gff('ID=g2', { type: 'pseudogene' }) +
    gene('ID=g3') +
    gff('Parent=g3') +
    mrna('ID=t') +
    gff('Parent=t');
  t.match((await parse(content)).warnings, [
    { code: 'GENES_FROM_PARENTS', message: /2 rows/ },
    { code: 'TRANSCRIPTS_AS_GENES', message: /1 transcript \('t'\)/ },
    { code: 'GENES_WITHOUT_FEATURES', message: /2 genes .*\('g1', 'g2'\)/ },
  ]);
});

t.test('broken links are refused', async (t) => {
  const dangling = gene('ID=g') + gff('Parent=g') + gff('Parent=g,lost');
  await assertRefused(
    t,
    parse(dangling),
    'INPUT_INVALID',
    /line 3.*No row defines the Parent 'lost'/,
  );
  t.equal((await featuresOf(dangling, { skipMissingAttribute: true })).length, 1);

  const cycle = mrna('ID=a;Parent=b') + mrna('ID=b;Parent=a') + gff('Parent=a');
  await assertRefused(t, parse(cycle), 'INPUT_INVALID', /line 1: .*cycle through 'a'/);

  const reused = gene('ID=g1') + gene('ID=g2') + mrna('ID=t;Parent=g1') + mrna('ID=t;Parent=g2');
  await assertRefused(t, parse(reused + gff('Parent=t')), 'INPUT_INVALID', /line 4: the ID 't'/);
});

t.test('the limits on links', async (t) => {
  const chain = (depth) =>
    gene('ID=n1') +
    Array.from({ length: depth - 1 }, (_, n) => mrna(`ID=n${n + 2};Parent=n${n + 1}`)).join('') +
    gff(`Parent=n${depth}`);
  t.strictSame(await genesOf(chain(100)), ['n1']);
  await assertRefused(t, parse(chain(101)), 'LIMIT_EXCEEDED', /limit of 100/);
  await assertRefused(t, parse(chain(50_000)), 'LIMIT_EXCEEDED', /limit of 100/);

  const ids = Array.from({ length: 101 }, (_, n) => `g${n}`);
  const shared = ids.map((id) => gene(`ID=${id}`)).join('') + gff(`Parent=${ids.join(',')}`);
  await assertRefused(t, parse(shared), 'LIMIT_EXCEEDED', /100 genes/);

  const ladder = Array.from({ length: 60 }, (_, n) =>
    ['a', 'b'].map((side) => mrna(`ID=${side}${n + 1};Parent=a${n},b${n}`)).join(''),
  );
  const diamonds = gene('ID=a0') + gene('ID=b0') + ladder.join('') + gff('Parent=a60');
  t.strictSame(await genesOf(diamonds), ['a0', 'b0'], '2^60 paths are not walked one by one');
});

t.test("TAIR's proteins are no genes", async (t) => {
  const text =
    gene('ID=AT1G1') +
    mrna('ID=AT1G1.1;Parent=AT1G1') +
    gff('ID=AT1G1.1-Protein;Derives_from=AT1G1.1', { type: 'protein' }) +
    cds('Parent=AT1G1.1,AT1G1.1-Protein;');
  t.same((await parse(text, { featureTypes: ['CDS'] })).geneIds, ['AT1G1']);
});

t.test('GTF rows may come first, if the format is stated', async (t) => {
  const text = gff('gene_id "ERCC";').repeat(30) + gene('ID=G') + gff('Parent=G');
  t.same((await parse(text, { format: 'GFF3' })).geneIds, ['ERCC', 'G']);
  const skipping = parse(text, { skipMissingAttribute: true });
  await assertRefused(t, skipping, 'INPUT_INVALID', /GFF3 rows from line 32.*-F GFF3/);
});
