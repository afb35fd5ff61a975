// The layouts are those of the archives' manuals and of public files. The values are made up.
const t = require('tap');
const api = require('../../dist/lib/index.js');
const { assertRefused } = require('../support/refusal.js');
const { writeScratch } = require('../support/scratch.js');

/** Each column's one count is a power of two, so that a sum shows its parts. */
async function attach(sampleNames, rows, options) {
  const counts = sampleNames.map((_, at) => 2 ** at);
  const sheet = await api.readSampleSheet(
    writeScratch(`${rows.join('\n').replaceAll('~', '\t')}\n`),
  );
  return api.attachSamples(
    new api.CountMatrix({ geneIds: ['g'], sampleNames, counts }),
    sheet,
    options,
  ).matrix;
}
const design = async (matrix, formula) => api.createDesign(formula, await matrix);

const SRA = [
  'Run,Sample Name,source_name,group',
  'SRR1,GSM2,"liver\\, adult",y',
  'SRR2,GSM1,liver,x',
  'SRR3,GSM2,"liver\\, adult",y',
];
const SDRF = [
  'Source Name~Protocol REF~Protocol REF~Scan Name~Comment[ENA_RUN]~group',
  ...[
    'A~P-1~P-2~a_1.fq~ERR1~x',
    'A~P-1~P-2~a_2.fq~ERR1~x',
    'B~P-1~P-3~b_1.fq~ERR2~y',
    'B~P-1~P-3~b_2.fq~ERR2~y',
  ],
];

t.test('the sheets of archives and pipelines', async (t) => {
  for (const [source, names, rows] of [
    ['SRA, with a run too many', ['GSM1', 'GSM2'], SRA],
    ["GEO's files", ['GSM1_ctl', 'GSM2_trt'], SRA],
    ["GEO's files, by title", ['GSM1_ctl', 'GSM2_trt'], ['title,group', 'trt,y', 'ctl,x']],
    [
      "GEO's series matrix",
      ['GSM1', 'GSM2'],
      [
        '!Series_title~"A study"',
        '',
        '!Sample_title~"trt"~"ctl"',
        '!Sample_geo_accession~"GSM2"~"GSM1"',
        '!Sample_characteristics_ch1~"group: y"~"tissue: liver"',
        '!Sample_characteristics_ch1~""~"group: x"',
        '!series_matrix_table_begin',
        '"ID_REF"~"GSM2"~"GSM1"',
        '!series_matrix_table_end',
      ],
    ],
    ['ArrayExpress, by run', ['ERR1', 'ERR2'], SDRF],
    ['ArrayExpress, by source', ['A', 'B'], SDRF],
    [
      'GDC',
      ['2a38-14fb.rna_seq.augmented_star', '9c01-77aa.rna_seq.augmented_star'],
      [
        'File ID~File Name~Case ID~Sample ID~group',
        'f2~9c01-77aa.rna_seq.augmented_star_gene_counts.tsv~TCGA-2~TCGA-2-01A~y',
        'f1~2a38-14fb.rna_seq.augmented_star_gene_counts.tsv~TCGA-1~TCGA-1-11A~x',
      ],
    ],
    ['nf-core', ['a', 'b'], ['sample,fastq_1,group', 'a,a_L1.fq,x', 'b,b_L1.fq,y', 'a,a_L2.fq,']],
    [
      'an ending in the sheet',
      ['untreated1', 'treated1'],
      ['file,group', 'treated1fb,y', 'untreated1fb,x'],
    ],
    ['an ending in the counts', ['wt1Count', 'ko1Count'], ['sample,group', 'ko1,y', 'wt1,x']],
  ]) {
    t.same((await attach(names, rows)).samples.group, ['x', 'y'], source);
  }
});

t.test(
  'rows that differ, and repeated headings, matter only to a design that uses them',
  async (t) => {
    const lanes = attach(['a', 'b'], ['sample,lane,group', 'a,L1,x', 'b,L1,y', 'a,L2,x']);
    t.same((await design(lanes, '~ group')).coefficients, ['(Intercept)', 'groupy']);
    await assertRefused(
      t,
      design(lanes, '~ lane'),
      'INVALID_OPTION',
      /line 2 and line 4: the rows of 'a' differ in 'lane'/,
    );
    const sdrf = attach(['A', 'B'], SDRF);
    await assertRefused(
      t,
      design(sdrf, '~ `Protocol REF`'),
      'INVALID_OPTION',
      /two columns named 'Protocol REF'/,
    );
  },
);

t.test('columns of counts are added up by a column of the sheet', async (t) => {
  const runs = ['SRR1', 'SRR2', 'SRR3'];
  const summed = await attach(runs, SRA, { collapseBy: 'Sample Name' });
  t.same(
    [summed.sampleNames, [...summed.row(0)], summed.samples.group],
    [
      ['GSM2', 'GSM1'],
      [5, 2],
      ['y', 'x'],
    ],
  );
  const blank = attach(runs, SRA.with(2, 'SRR2,,liver,x'), { collapseBy: 'Sample Name' });
  await assertRefused(t, blank, 'INPUT_INVALID', /line 3: --collapse-by needs one name/);
  await assertRefused(
    t,
    attach(runs, SRA, { collapseBy: 'GSM' }),
    'INVALID_OPTION',
    /no column 'GSM' for --collapse-by/,
  );
});

t.test('levels that read as arithmetic or as lists', async (t) => {
  const levels = ['A', 'A+B', 'B', '1,25-D3', 'CD4+', 'CD4-', 'KO', 'KO-LPS', 'LPS', 'ctl'];
  const table = { sampleNames: levels, samples: { group: levels } };
  const model = api.createDesign('~ 0 + group', table);
  const compared = (text) => {
    const { weights } = api.createContrast(model, text);
    return [1, -1]
      .map((sign) =>
        model.coefficients
          .filter((_, at) => weights[at] * sign > 0)
          .join(' & ')
          .replaceAll('group', ''),
      )
      .join(' vs ');
  };
  for (const [text, expected] of [
    ['groupA+B - groupctl', 'A+B vs ctl'],
    ['A+B-ctl', 'A+B vs ctl'],
    ['group,1,25-D3,ctl', '1,25-D3 vs ctl'],
    ['d3=group,ctl,1,25-D3', 'ctl vs 1,25-D3'],
    ['group1,25-D3 - groupctl', '1,25-D3 vs ctl'],
    ['CD4+ - CD4-', 'CD4+ vs CD4-'],
    ['group,KO-LPS,KO', 'KO-LPS vs KO'],
    ['KO-LPS - ctl', 'KO-LPS vs ctl'],
    ['KO-LPS', 'KO vs LPS'],
    ['(A+B - A) - (B - ctl)', 'A+B & ctl vs A & B'],
  ]) {
    t.equal(compared(text), expected, text);
  }
  t.throws(() => compared('A+B - KO-LPS - ctl + KO'), /two ways.*`A\+B`.*A \+ B/);
});
