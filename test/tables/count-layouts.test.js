// The layouts are those of the programs' manuals and of public files. The values are made up.
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { readCounts } = require('../../dist/lib/index.js');
const { tallyseq } = require('../support/cli.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchFolder, writeScratch } = require('../support/scratch.js');
const { warningCodes } = require('../support/small-inputs.js');

/** Cells are separated by a tilde. */
const tsv = (...rows) => `${rows.join('\n').replaceAll('~', '\t')}\n`;
const read = (rows, options) => readCounts(writeScratch(tsv(...rows), 's.txt'), options);
const show = ({ matrix }) =>
  [
    matrix.sampleNames.join(' '),
    ...matrix.geneIds.map((id, row) => `${id} ${matrix.row(row).join(' ')}`),
  ].join(' / ');

const TWO_SAMPLES = 'a b / G1 1 2 / G2 30 4';
const homer = (flags, ending) => [
  `Transcript/RepeatID (cmd=analyzeRepeats.pl rna hg38 ${flags} -d a b)~chr~start~end~strand~Length~Copies~Annotation/Divergence~a/ ${ending}~b/ ${ending}`,
  'G1~chr1~5~900~+~896.0~1~X|X1|-|1p36|protein-coding~1.000~2.000',
  'G2~chr2~5~700~-~696.0~2~Y|-|-|2q1|ncRNA~30.000~4.000',
];

t.test('each source gives its genes and its samples', async (t) => {
  for (const [source, kind, rows, expected = TWO_SAMPLES, names] of [
    ['HOMER', 'HOMER', homer('-raw', '(31.0 total)'), undefined, ['X', 'Y']],
    [
      "HOMER's peaks",
      'HOMER',
      [
        'PeakID (cmd=annotatePeaks.pl p.txt hg38 -raw -d a b)~Chr~Start~End~Strand~Peak Score~Focus Ratio/Region Size~Distance to TSS~Entrez ID~Gene Name~Gene Type~a/ Tag Count in given bp (9.0 Total, normalization factor = 1, effective total = 10000000)~b/ Tag Count in given bp (9.0 Total)',
        'G1~chr1~5~900~+~12.5~0.8~-300~7157~X~protein-coding~1~2',
        'G2~chr1~5~900~+~9.5~0.7~20~672~Y~ncRNA~30~4',
      ],
      undefined,
      ['X', 'Y'],
    ],
    [
      'GTEx',
      'GCT',
      ['#1.2', '2~2', 'Name~Description~a~b', 'G1~X~1~2', 'G2~Y~30~4'],
      undefined,
      ['X', 'Y'],
    ],
    [
      "GTEx's tissues",
      'GCT',
      ['#1.3', '2~2~2~0', 'id~Name~Description~a~b', '0~G1~X~1~2', '1~G2~Y~30~4'],
      undefined,
      ['X', 'Y'],
    ],
    [
      'GCT from GSEA',
      'GCT',
      ['#1.2~~~', '2~2~~', 'NAME~DESCRIPTION~a~b', 'G1~a long text~1~2', 'G2~more text~30~4'],
    ],
    [
      'GCT 1.3 with rows about samples',
      'GCT',
      [
        '#1.3',
        '2~2~1~2',
        'id~score~a~b',
        'dose~na~10~20',
        'tissue~na~liver~lung',
        'G1~5~1~2',
        'G2~6~30~4',
      ],
    ],
    [
      'GDC',
      'STAR',
      [
        '# gene-model: GENCODE v36',
        'gene_id~gene_name~gene_type~unstranded~stranded_first~stranded_second~tpm_unstranded~fpkm_unstranded~fpkm_uq_unstranded',
        'N_unmapped~~~9~9~9~~~',
        'N_noFeature~~~9~9~9~~~',
        'G1~X~lncRNA~100~51~49~1.5000~0.4000~0.5000',
      ],
      's / G1 100',
      ['X'],
    ],
    [
      'HTSeq, by Entrez ID',
      'htseq-count',
      ['1~5', '2~7', '9~0', '__no_feature~3'],
      's / 1 5 / 2 7 / 9 0',
    ],
    ['STAR with a header', 'STAR', ['gene~unstranded~forward~reverse', 'G1~100~2~98'], 's / G1 98'],
    [
      "NCBI's counts for GEO",
      'table',
      ['GeneID~a~b', '100287102~1~2', '653635~30~4'],
      'a b / 100287102 1 2 / 653635 30 4',
    ],
    [
      'Expression Atlas',
      'table',
      ['Gene ID~Gene Name~a~b', 'G1~X~1~2', 'G2~~30~4'],
      undefined,
      ['X', null],
    ],
    [
      'nf-core, Salmon',
      'table',
      ['gene_id~gene_name~a~b', 'G1~X~1~2', 'G2~Y~30~4'],
      undefined,
      ['X', 'Y'],
    ],
    [
      'nf-core, RSEM',
      'table',
      ['gene_id~transcript_id(s)~a~b', 'G1~t1,t2~1.00~2.00', 'G2~t3~30.00~4.00'],
    ],
    ['nf-core, transcripts', 'table', ['tx~gene_id~a~b', 'G1~g~1~2', 'G2~g~30~4']],
    [
      'transcripts after their gene',
      'table',
      ['gene_id~transcript_id~a~b', 'g~G1~1~2', 'g~G2~30~4'],
    ],
    [
      "StringTie's prepDE.py",
      'table',
      ['gene_id,a,b', 'MSTRG.1|X,1,2', 'MSTRG.2,30,4'],
      'a b / MSTRG.1|X 1 2 / MSTRG.2 30 4',
    ],
    [
      'joined with BioMart',
      'table',
      [
        'Gene stable ID~Chromosome/scaffold name~Gene start (bp)~Gene % GC content~Transcript count~NCBI gene (formerly Entrezgene) ID~Gene name~a~b',
        'G1~1~500~41.5~3~7157~X~1~2',
        'G2~2~900~55.1~1~672~Y~30~4',
      ],
      undefined,
      ['X', 'Y'],
    ],
    ['chromosomes first', 'table', ['where~what~a~b', 'chr1~G1~1~2', 'chr2~G2~30~4']],
    [
      'DEXSeq',
      'DEXSeq',
      ['G1:001~5', 'G1+G2:002~6', '_ambiguous~1', '_ambiguous_readpair_position~0', '_empty~90'],
      's / G1:001 5 / G1+G2:002 6',
    ],
    [
      'DEXSeq with quotes',
      'DEXSeq',
      ['"G1":"001"~5', '"G1":"002"~6', '_notaligned~1'],
      's / G1:001 5 / G1:002 6',
    ],
    ['DEXSeq, merged', 'table', ['~a~b', '_empty~7~7', 'G1~1~2', 'G2~30~4', 'X_lowaqual~1~1']],
  ]) {
    const result = await read(rows);
    t.strictSame(
      [result.sources[0].kind, show(result), result.matrix.genes.gene_name],
      [kind, expected, names],
      source,
    );
  }
  t.ok(
    warningCodes(await read(homer('-count exons', '(31.0 total)'))).includes('LOOKS_NORMALIZED'),
  );
  t.ok(
    warningCodes(await read(['#1.2', '3~1', 'Name~Description~a', 'G1~X~1'])).includes(
      'FEWER_ROWS_THAN_STATED',
    ),
  );
});

t.test('what is no table of counts is named', async (t) => {
  for (const [rows, message] of [
    [
      [
        't_id~chr~strand~start~end~t_name~num_exons~length~gene_id~gene_name~cov~FPKM',
        '1~1~+~5~9~t~1~5~g~X~2.5~3.5',
      ],
      /StringTie.*prepDE/,
    ],
    [
      ['Gene ID~Gene Name~Reference~Strand~Start~End~Coverage~FPKM~TPM', 'g~X~1~+~5~9~2.5~3.5~4.5'],
      /StringTie.*prepDE/,
    ],
    [
      [
        '!Series_title~"x"',
        '!Series_geo_accession~"GSE1"',
        '!Sample_title~"a"~"b"',
        '!Sample_geo_accession~"GSM1"~"GSM2"',
      ],
      /GEO.*--samples/,
    ],
    [
      ['where~a~b', 'chr1~1~2', 'chr2~3~4'],
      /'where' \('chr1', 'chr2'\) holds chromosomes.*--id-column/,
    ],
    [['a~b~c', '5~7~9', '0~1~2'], /no column that is sure to hold the gene IDs/],
    [['group~kind~a', 'x~u~1', 'x~v~2', 'y~u~3'], /--id-column group .*, or --id-column kind/],
  ]) {
    await assertRefused(t, read(rows), 'INPUT_INVALID', message);
  }
  t.equal(show(await read(['where~a', 'chr1~1'], { idColumn: 'where' })), 'a / chr1 1');
});

t.test('of two lengths, only a flag chooses', async (t) => {
  const rows = ['gene~Length~Length~a', 'G1~900~500~1'];
  t.equal((await read(rows)).matrix.lengths, undefined);
  t.same((await read(rows, { countsRoles: { length: 3 } })).matrix.lengths, [500]);
});

t.test('pooled rows are no genes', async (t) => {
  for (const id of ['MissingGeneID', 'NA', '-', '*']) {
    const result = await read(['gene~a~b', 'G1~1~2', `${id}~900~900`, 'G2~30~4']);
    t.strictSame([show(result), warningCodes(result)], [TWO_SAMPLES, ['POOLED_ROWS_DROPPED']], id);
  }
  t.equal(
    show(await read(['gene~a', 'HA~1', 'NA~2', 'nan~3', 'X_protein~4'])),
    'a / HA 1 / NA 2 / nan 3 / X_protein 4',
  );
});

t.test('a column of numbers is a sample only if the data bear that out', async (t) => {
  const levels = Array.from({ length: 60 }, (_, row) => (row % 4 === 0 ? 0 : 2 ** (row % 11)));
  const [a, b, c] = [1, 2, 3].map((seed) =>
    levels.map((level, row) => level * (4 + ((row * seed) % 3))),
  );
  const table = (columns) => [
    ['gene', ...Object.keys(columns)].join('~'),
    ...levels.map((_, row) =>
      [`G${row}`, ...Object.values(columns).map((cells) => cells[row])].join('~'),
    ),
  ];
  const symbol = levels.map((_, row) => `S${row}`);
  for (const [columns, cause] of [
    [{ x: levels.map(() => 1), a, b }, 'is 1 in every row'],
    [{ a, b, x: levels.map((_, row) => 300 + ((row * 37) % 50)) }, 'is never 0'],
    [{ x: levels.map((_, row) => row % 3), symbol, a, b }, 'stands among the annotation'],
    [{ a, b, c, x: a.map((count, row) => count + b[row] + c[row]) }, 'is the sum or the mean'],
    [
      { a, b, c, x: a.map((count, row) => ((count + b[row] + c[row]) / 3).toFixed(2)) },
      'is the sum or the mean',
    ],
    [{ a, x: a.map((count) => (count * 0.377).toFixed(2)), b }, 'is a scaled copy'],
  ]) {
    const message = RegExp(
      `'x' may be no sample, since it ${cause}.*--annotation-columns x.*--count-columns x`,
    );
    await assertRefused(t, read(table(columns)), 'INPUT_INVALID', message);
    for (const option of ['annotationColumns', 'countColumns']) {
      const { matrix } = await read(table(columns), { [option]: ['x'] });
      t.equal(matrix.sampleNames.includes('x'), option === 'countColumns');
    }
  }
  for (const columns of [
    { a, symbol, b, c },
    { a, b, c: c.map((count) => count + 1) },
    { a, b, c: levels.map(() => 0) },
  ]) {
    t.strictSame((await read(table(columns))).matrix.sampleNames, ['a', 'b', 'c']);
  }
});

t.test('every role has a flag, and the summary says what was taken', async (t) => {
  const long = writeScratch(
    tsv('lib~n~who~alias2~size', 'a~1~G1~X~9', 'a~30~G2~Y~8', 'b~2~G1~X~9', 'b~4~G2~Y~8'),
  );
  const flags = [
    '--id-column',
    '3',
    '--counts-roles',
    'sample=lib,count=n',
    '--counts-roles',
    'name=alias2,length=size',
  ];
  const { stdout, stderr } = tallyseq(['merge', long, ...flags]);
  t.equal(stdout, tsv('gene_id~gene_name~Length~a~b', 'G1~X~9~1~2', 'G2~Y~8~30~4'));
  t.match(
    stderr,
    /'lib' as the samples, 'n' as the counts, 'who' as the gene IDs, 'size' as their lengths, 'alias2' as their names\./,
  );
  t.match(tallyseq(['merge', long, '--counts-roles', 'colour=2']), {
    status: 2,
    stderr: /roles name, length, sample and count/,
  });
});

t.test('lists of genes, and lanes that merge adds up by a sheet', async (t) => {
  const counts = writeScratch(tsv('gene_id~L1~L2~L3', '1~1~2~4', '2~1~1~1', '7157~3~2~1'));
  const list = writeScratch('"","x"\n"1",7157\n');
  const samples = writeScratch('lane,library\nL1,a\nL2,b\nL3,a\n');
  const flags = ['--keep-genes', list, '--samples', samples, '--collapse-by', 'library'];
  t.equal(tallyseq(['merge', counts, ...flags]).stdout, tsv('gene_id~a~b', '7157~4~2'));
});

t.test("nf-core's star_salmon folder", async (t) => {
  const folder = scratchFolder();
  const quant = tsv('Name~Length~EffectiveLength~TPM~NumReads', 't1~9~8~1000000~5');
  const files = {
    'a/quant.sf': quant,
    'b/quant.sf': quant,
    'log/a.Log.out': '',
    'log/a.ReadsPerGene.out.tab': '',
    'bigwig/a.forward.bigWig': '',
    'stringtie/a.gene.abundance.txt': '',
    'salmon.merged.gene_counts.tsv': '',
    'tx2gene.tsv': tsv('t1~G1~X'),
  };
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  const options = { tx2gene: path.join(folder, 'tx2gene.tsv') };
  const result = await readCounts(folder, options);
  t.strictSame([show(result), result.matrix.genes.gene_name], ['a b / G1 5 5', ['X']]);
  fs.mkdirSync(path.join(folder, 'c/aux_info'), { recursive: true });
  await assertRefused(t, readCounts(folder, options), 'INPUT_UNREADABLE', /c is a folder without/);
});

t.test("the columns of a transcripts' map", async (t) => {
  const ids = ['ENST1.2', 'ENST2.1', 'ENST3.4', 'ENST4.1'];
  const quant = writeScratch(
    tsv(
      'Name~Length~EffectiveLength~TPM~NumReads',
      ...ids.map((id, at) => `${id}~9~8~250000~${at + 1}`),
    ),
  );
  const sum = async (rows, options) => {
    const tx2gene = writeScratch(tsv(...rows));
    return show(await readCounts(quant, { tx2gene, sampleNames: ['s'], ...options }));
  };
  const map = (header, rowOf, genes = ['A', 'A', 'B', 'C']) =>
    [header ?? [], ids.map((id, at) => rowOf(id, genes[at], at))].flat();
  const bare = (id) => id.split('.')[0];
  for (const [form, rows] of Object.entries({
    chromosomes: map('transcript_id~chromosome~gene_name', (id, gene) => `${id}~chr1~${gene}`),
    'chromosomes, no header': map(null, (id, gene, at) => `${id}~chr${at}~${gene}`),
    'lengths and strands, no header': map(null, (id, gene, at) => `${id}~${900 + at}~+~${gene}`),
    'biotypes, no header': map(null, (id, gene) => `${id}~protein_coding~${gene}`),
    'versions, no header': map(null, (id, gene) => `${bare(id)}~${id}~${gene}`),
    'row numbers': map('~TXNAME~GENEID', (id, gene, at) => `${at + 1}~${id}~${gene}`),
    BioMart: map(
      'Gene stable ID~Gene stable ID version~Transcript stable ID~Transcript stable ID version',
      (id, gene) => `${gene}~${gene}.1~${bare(id)}~${id}`,
    ),
    "StringTie's t_data.ctab": map(
      't_id~chr~strand~start~end~t_name~num_exons~length~gene_id~gene_name~cov~FPKM',
      (id, gene, at) => `${at + 1}~1~+~5~9~${id}~1~5~${gene}~.~0.5~0.5`,
    ),
    'a copy of a gene': [...map(null, (id, gene) => `${id}~${gene}`), 'ENST1.2~A-2'],
    'two genes for a transcript that is not used': [
      ...map(null, (id, gene) => `${id}~${gene}`),
      'ENST9.1~A',
      'ENST9.1~B',
    ],
  })) {
    t.equal(await sum(rows), 's / A 3 / B 3 / C 4', form);
  }
  t.equal(
    await sum(map(null, (id, gene) => `${id}~${gene}`, ['nan', 'nan', '-', 'NA'])),
    's / nan 3',
  );
  const unclear = map(null, (id, gene, at) => `${id}~fam${at % 2}~${gene}`);
  await assertRefused(
    t,
    sum(unclear),
    'INPUT_INVALID',
    /--tx2gene-roles gene=2 for .*, or --tx2gene-roles gene=3/,
  );
  t.equal(await sum(unclear, { tx2geneRoles: { gene: 3 } }), 's / A 3 / B 3 / C 4');
  await assertRefused(
    t,
    sum(map(null, (id) => `${id}~chr1`)),
    'INPUT_INVALID',
    /holds chromosomes/,
  );

  const numbered = (numbers) => sum(map(null, (id, gene) => `${id}~${gene}`, numbers));
  t.equal(await numbered([672, 672, 7157, 100287102]), 's / 100287102 4 / 672 3 / 7157 3');
  await assertRefused(t, numbered([900, 1500, 2300, 800]), 'INPUT_INVALID', /may be lengths/);

  const clash = /transcript 'ENST1.2' belongs to both 'A' and 'B'/;
  await assertRefused(t, sum(['ENST1.2~A', 'ENST1.2~B']), 'INPUT_INVALID', clash);
  const exon = (attributes) => `1~x~exon~1~9~.~+~.~${attributes}`;
  for (const rows of [
    ['A', 'B'].map((gene) => exon(`gene_id "${gene}"; transcript_id "ENST1.2";`)),
    ['1~x~mRNA~1~9~.~+~.~ID=ENST1.2;Parent=A,B', exon('Parent=ENST1.2')],
  ]) {
    const annotation = writeScratch(tsv(...rows));
    await assertRefused(t, readCounts(quant, { annotation }), 'INPUT_INVALID', clash);
  }
});
