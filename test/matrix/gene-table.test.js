const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const tallyseq = require('../../dist/lib/index.js');
const { experiment } = require('../report/inputs.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchPath, writeScratch } = require('../support/scratch.js');

const countsOf = (ids) => writeScratch(`gene\ta\tb\n${ids.map((id) => `${id}\t1\t2\n`).join('')}`);
const ENSEMBL = ['ENSG00000141510.18', 'ENSG00000012048.23'];
const NAMES = { gene_name: ['TP53', 'BRCA1'] };
const DESCRIBED = { ...NAMES, description: ['tumor protein p53', 'DNA repair, associated'] };

t.test('the tables that people have', async (t) => {
  for (const [name, ids, table, expected] of [
    [
      'BioMart, with a row for each transcript',
      ENSEMBL,
      'Gene stable ID,Transcript stable ID,Gene description,Gene name,Gene type\n' +
        'ENSG00000012048,ENST00000000001,"DNA repair, associated",BRCA1,protein_coding\n' +
        'ENSG00000141510,ENST00000000002,,TP53,protein_coding\n' +
        'ENSG00000141510,ENST00000000003,tumor protein p53,TP53,protein_coding\n',
      { ...DESCRIBED, gene_biotype: ['protein_coding', 'protein_coding'] },
    ],
    [
      "NCBI's gene_info",
      [7157, 672],
      '#tax_id\tGeneID\tSymbol\tSynonyms\tchromosome\tdescription\ttype_of_gene\n' +
        '9606\t672\tBRCA1\t-\t17\tDNA repair, associated\tprotein-coding\n9606\t7157\tTP53\tP53\t17\ttumor protein p53\tprotein-coding\n',
      { ...DESCRIBED, gene_biotype: ['protein-coding', 'protein-coding'] },
    ],
    [
      "Bioconductor's select, with row numbers",
      [2, 1],
      '"","ENTREZID","SYMBOL","GENENAME"\n"1","2","TP53","tumor protein p53"\n"2","1","BRCA1","DNA repair, associated"\n',
      DESCRIBED,
    ],
    [
      "10x's features",
      ENSEMBL,
      'ENSG00000141510\tTP53\tGene Expression\nENSG00000012048\tBRCA1\tGene Expression\n',
      NAMES,
    ],
    [
      'names first, and no header',
      ENSEMBL,
      'TP53\tENSG00000141510\nBRCA1\tENSG00000012048\n',
      NAMES,
    ],
    [
      'counts by symbol',
      NAMES.gene_name,
      'symbol\tdescription\nTP53\ttumor protein p53\nBRCA1\tDNA repair, associated\n',
      { description: DESCRIBED.description },
    ],
  ]) {
    const { matrix } = await tallyseq.readCounts(countsOf(ids), { geneTable: writeScratch(table) });
    t.same({ ...matrix.genes }, expected, name);
  }
});

t.test('doubts are said', async (t) => {
  const read = (table, geneTableRoles) =>
    tallyseq.readCounts(countsOf(['g1', 'g2']), { geneTable: writeScratch(table), geneTableRoles });
  t.match((await read('id\tsymbol\ng1\tA\ng1\tB\n')).warnings, [
    { code: 'SEVERAL_GENE_NAMES' },
    { code: 'GENES_NOT_ANNOTATED' },
  ]);
  await assertRefused(
    t,
    read('id\tsymbol\nx\tA\n'),
    'INPUT_INVALID',
    /none of the genes.*Give a table with those IDs/,
  );
  await assertRefused(
    t,
    read('id\tfoo\ng1\tA\ng2\tB\n'),
    'INPUT_INVALID',
    /--gene-table-roles name=COLUMN/,
  );
  t.same((await read('id\tfoo\ng1\tA\ng2\tB\n', { name: 'foo' })).matrix.genes.gene_name, [
    'A',
    'B',
  ]);
});

t.test('every output keeps the names, and summing keeps the IDs', async (t) => {
  const plain = experiment({
    genes: 200,
    change: ({ geneIds }) => ({ genes: {}, lengths: geneIds.map(() => 900) }),
  });
  const [counts, output] = [scratchPath('counts.h5ad'), scratchPath()];
  await tallyseq.writeMatrix(plain, counts);
  const rows = plain.geneIds.map((id, at) => `${id}\tSym${at >> 1}\tthe gene ${at}\n`);
  const geneTable = writeScratch(`id\tsymbol\tdescription\n${rows.join('')}`);
  const { matrix } = await tallyseq.runExperiment({
    counts: [counts],
    geneTable,
    design: '~ condition',
    contrasts: ['condition,treated,control'],
    output,
  });
  for (const name of ['counts', 'normalized', 'vst', 'tpm', 'results/condition_treated_vs_control'])
    t.match(
      fs.readFileSync(path.join(output, `${name}.tsv`), 'utf8'),
      /\ngene4\t.*Sym1\tthe gene 3\t/,
      name,
    );
  t.same((await tallyseq.readCounts(path.join(output, 'counts.h5ad'))).matrix.genes, matrix.genes);

  const summed = scratchPath('summed.tsv');
  await tallyseq.writeMatrix(tallyseq.sumGenesBy(matrix), summed);
  const again = (await tallyseq.readCounts(summed)).matrix;
  t.same([again.geneIds[1], again.genes.summed_ids[1]], ['Sym1', 'gene3;gene4']);
});
