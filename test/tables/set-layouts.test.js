// The layouts are those of the programs' manuals and of public files. The values are made up.
const t = require('tap');
const {
  readGeneMapping,
  readGeneResults,
  readGeneSets,
  testGeneSets,
} = require('../../dist/lib/index.js');
const { OBO } = require('../enrich/samples.js');
const { assertRefused } = require('../support/refusal.js');
const { writeScratch } = require('../support/scratch.js');

const tsv = (rows) => `${rows.join('\n').replaceAll('~', '\t')}\n`;
const GENES = ['g1', 'g2', 'g3', 'g4', 'g5', 'g6'];
const resultsOf = (geneIds) => ({ geneIds, padj: geneIds.map(() => 0.5) });

/** The sets as "name: members", with each member's place among the genes, from 1. */
async function setsOf(rows, { genes = GENES, name, matching, ...options } = {}) {
  const collection = await readGeneSets(writeScratch(tsv(rows), name), options);
  const { sets } = await testGeneSets(resultsOf(genes), collection, matching);
  return sets
    .map(
      (set) =>
        `${set.name}: ${[...set.members]
          .map((row) => row + 1)
          .sort()
          .join(' ')}`,
    )
    .sort()
    .join(' / ');
}

const [P, Q] = ['GO:0000003', 'GO:0000007'];
const BY_GO = `${P}: 1 2 3 / ${Q}: 3 4`;
const TERMS = [[P], [P], [P, Q], [Q], [], []];
const perGene = (rowOf) => GENES.map((gene, at) => rowOf(gene, TERMS[at], at));
const perPair = (rowOf) =>
  perGene((gene, terms) => terms.map((term, at) => rowOf(gene, term, at))).flat();
const MD5 = '14086411a2cdf1c4cba63020e1622579';

const EGGNOG = [
  '## emapper-2.1.12',
  '##',
  '#query~seed_ortholog~evalue~score~eggNOG_OGs~Description~Preferred_name~GOs~EC~KEGG_ko~KEGG_Pathway',
  ...perGene((gene, terms, at) =>
    [
      gene,
      '9606.X',
      '1e-9',
      300,
      'A@1|root',
      `family ${at}`,
      '-',
      terms.join() || '-',
      '-',
      '-',
      at < 2 ? 'ko00010,map00010' : '-',
    ].join('~'),
  ),
  '## 6 queries scanned',
];

const OF_GO_TERMS = {
  'eggNOG-mapper': EGGNOG,
  'eggNOG-mapper 2.0, whose header is too short': [
    '# emapper version: emapper-2.0.1 emapper DB: 2.0',
    '#query_name~seed_eggNOG_ortholog~seed_ortholog_evalue~seed_ortholog_score~best_tax_level~Preferred_name~GOs~EC',
    ...perGene(
      (gene, terms) => `${gene}~1.X~1e-9~300~Fungi~~${terms.join()}~~Fungi~NA|NA|NA~S~text`,
    ),
  ],
  InterProScan: [
    `g5~${MD5}~300~Coils~Coil~Coil~5~90~-~T~01-11-2026`,
    ...perGene(
      (gene, terms) =>
        `${gene}~${MD5}~300~Pfam~PF00069~Kinase~5~90~1.0E-9~T~01-11-2026~IPR000719~Kinase domain~${terms.map((term) => `${term}(InterPro,PANTHER)`).join('|') || '-'}~-`,
    ),
  ],
  "Blast2GO's table": [
    'Tags~SeqName~Description~Length~#Hits~e-Value~sim mean~#GO~GO IDs~GO Names~InterPro GO IDs',
    ...perGene(
      (gene, terms) =>
        `[BLASTED]~${gene}~a kinase~900~20~0.0~95.4~2~${terms.map((term) => `P:${term}`).join('; ')}~P:x~no GO terms`,
    ),
  ],
  "Blast2GO's .annot": perPair(
    (gene, term, at) => `${gene}~${term}${at === 0 ? `~protein ${gene}` : ''}`,
  ),
  BioMart: [
    'Gene stable ID~Transcript count~GO term name~GO term accession~GO domain',
    ...perPair((gene, term) => `${gene}~2~growth, of ${term.at(-1)}~${term}~biological_process`),
    'g5~1~~~',
  ],
  biomaRt: [
    'ensembl_gene_id~go_id',
    ...perPair((gene, term) => `${gene}~${term}`).map((row, at) => `${at + 1}~${row}`),
  ],
  topGO: perGene((gene, terms) => `${gene}~${terms.join(', ')}`),
  WEGO: perGene((gene, terms) => [gene, ...terms].join('~')),
  UniProt: [
    'Entry~Gene Ontology (GO)',
    ...perGene(
      (gene, terms) => `${gene}~${terms.map((term) => `growth, early [${term}]`).join('; ')}`,
    ),
  ],
  'bars and placeholders': perGene(
    (gene, terms, at) => `${gene}~${terms.join('|') || ['none', '---NA---'][at % 2]}`,
  ),
  'a title': ['Table S3', 'Gene~GO', ...perPair((gene, term) => `${gene}~${term}`)],
};

t.test('each source of GO terms gives the same sets', async (t) => {
  const ontology = writeScratch(OBO);
  for (const [source, rows] of Object.entries(OF_GO_TERMS)) {
    t.equal(await setsOf(rows), BY_GO, source);
    t.equal(
      await setsOf(rows, { ontology, aspect: 'MF' }),
      `${Q}: 3 4`,
      `${source}, with an ontology`,
    );
  }
  t.equal(await setsOf(EGGNOG, { setsRoles: { set: 'KEGG_Pathway' } }), 'ko00010: 1 2');
});

t.test('pathways', async (t) => {
  const genes = ['10327', '124', '125', '126'];
  const pairs = [
    ['10327', '00010'],
    ['124', '00010'],
    ['124', '00071'],
  ];
  const reactome = (id) =>
    `R-HSA-${id}~https://reactome.org/PathwayBrowser/#/R-HSA-${id}~Valine, leucine ${id}~TAS~Homo sapiens`;
  for (const [prefix, rowOf, header = []] of [
    ['R-HSA-', (gene, id) => `${gene}~${reactome(id)}`],
    ['R-HSA-', (gene, id) => `${gene}~R-HSA-9${gene}~ADH [cytosol]~${reactome(id)}`],
    ['hsa', (gene, id) => `hsa:${gene}~path:hsa${id}`],
    ['hsa', (gene, id) => `path:hsa${id}~hsa:${gene}`],
    ['hsa', (gene, id) => `path:hsa${id}~hsa:${gene}~reverse`],
    ['hsa', (gene, id) => `hsa:${gene}~path:hsa${id}~original`],
    ['hsa', (gene, id) => `${gene}~path:hsa${id}`, ['GeneID~PathwayID']],
    ['K', (gene, id) => `${gene}~K${id}`, ['125']],
  ]) {
    const rows = [...header, ...pairs.map((pair) => rowOf(...pair))];
    t.equal(await setsOf(rows, { genes }), `${prefix}00010: 1 2 / ${prefix}00071: 2`, rows.at(-1));
  }
});

t.test("a person's own lists", async (t) => {
  const columns = ['g1~g3~g5', 'g2~g4~g6', '~g1~g2', '~~g3'];
  const THREE = 'A: 1 2 / B: 1 3 4 / C: 2 3 5 6';
  t.equal(await setsOf(['A~B~C', ...columns]), THREE);
  t.equal(await setsOf(['A~B~C', 'na~up in liver~na', ...columns], { name: 'sets.gmx' }), THREE);
  t.equal(await setsOf(['A,B,C', 'g1,g3,g5', 'g2,g4,g6']), 'A: 1 2 / B: 3 4 / C: 5 6');
  t.equal(await setsOf(['A,B', 'g1,g3', 'g2,g4', 'NA,g5']), 'A: 1 2 / B: 3 4 5');
  t.equal(await setsOf(['A', 'g1', 'g2'], { setsFormat: 'gmx' }), 'A: 1 2');
  for (const separator of ['|', ';', ', ']) {
    t.equal(
      await setsOf(['g1~up', `g2~up${separator}late`, 'g3~late', 'g4~-']),
      'late: 2 3 / up: 1 2',
    );
  }
  t.equal(
    await setsOf(['g1~Valine, leucine', 'g2~Valine, leucine', 'g3~1,25-D3']),
    '1,25-D3: 3 / Valine, leucine: 1 2',
  );
  t.equal(await setsOf(['ID~Description~geneID', `${P}~x y~g1/g2/g3`, `${Q}~z z~g3/g4`]), BY_GO);
});

t.test('where two readings remain, the message names the flag that decides', async (t) => {
  const targets = ['regulator~regulated', 'g1~g2', 'g1~g3', 'g1~g4', 'g5~g2', 'g5~g6'];
  const named =
    /named after genes of the data: 'g1', 'g5'.*--sets-roles set=COLUMN.*--sets-format gmt/;
  await assertRefused(t, setsOf(targets), 'INPUT_INVALID', named);
  const setsRoles = { set: 'regulator', gene: 'regulated' };
  t.equal(await setsOf(targets, { setsRoles }), 'g1: 2 3 4 / g5: 2 6');
  const gmt = ['g1~na~g2~g3~g4', 'g5~na~g2~g6'];
  await assertRefused(t, setsOf(gmt), 'INPUT_INVALID', named);
  t.equal(await setsOf(gmt, { name: 'targets.gmt' }), 'g1: 2 3 4 / g5: 2 6');

  const genes = Array.from({ length: 12 }, (_, at) => `g${at}`);
  const described = genes.map((gene, at) => `protein${at}~kinase ${at}~${gene}~0.5`);
  await assertRefused(
    t,
    setsOf(described, { genes }),
    'INPUT_INVALID',
    /sets of one gene each: 'protein0'/,
  );

  const both = ['gene~GO~pathway', `g1~${P}~map00010`, `g2~${P}~map00020`, `g3~${Q}~map00020`];
  await assertRefused(
    t,
    setsOf(both),
    'INPUT_INVALID',
    /--sets-roles set=GO .*, or --sets-roles set=pathway/,
  );

  const mapping = await readGeneMapping(
    writeScratch(
      tsv(
        ['one~two~ours', '1~2~g1', '2~3~g2', '3~1~g3'].map((row) =>
          row.replace(/(?<!g)\d/g, '90$&'),
        ),
      ),
    ),
  );
  const sets = ['set~gene', 'A~901', 'A~902'];
  await assertRefused(
    t,
    setsOf(sets, { matching: { mapping } }),
    'INPUT_INVALID',
    /--mapping-roles sets=1 .*, or --mapping-roles sets=2/,
  );
  t.equal(await setsOf(sets, { matching: { mapping, mappingRoles: { sets: 'two' } } }), 'A: 1 3');

  const wide = writeScratch(tsv(['gene~KO.q~KO.lfc', 'g1~0.5~2']));
  await assertRefused(t, readGeneResults(wide), 'INPUT_INVALID', /--results-roles padj=/);
  const told = await readGeneResults(wide, { resultsRoles: { padj: 'KO.q', log2FoldChange: 3 } });
  t.same([...told.padj, ...told.log2FoldChange], [0.5, 2]);
});

t.test("GAF's synonyms are tried last, and only where they are one gene's", async (t) => {
  const row = (id, symbol, synonyms) =>
    `DB~${id}~${symbol}~enables~${Q}~REF:1~IDA~~F~~${synonyms}~gene~taxon:1~20240131~DB~~`;
  const rows = [
    row('S1', 'TFC3', 'YAL001C|TSV115'),
    row('S2', 'NAC001', 'ANAC001|AT1G01010'),
    row('S3', 'ABC', 'SHARED|DEF'),
    row('S4', 'DEF', 'SHARED').replace('enables', 'NOT|enables'),
    row('S5', 'nan', ''),
  ];
  const genes = ['YAL001C', 'AT1G01010', 'SHARED', 'DEF', 'nan'];
  t.equal(await setsOf(rows, { genes, ontology: writeScratch(OBO) }), `${Q}: 1 2 5`);
});

t.test('sets that a program has changed are taken as they are', async (t) => {
  const collection = await readGeneSets(writeScratch(tsv(['A,B', 'g1,g3', 'g2,g4'])));
  const changed = { ...collection, sets: [{ name: 'g1', genes: ['g2'] }] };
  t.same(
    (await testGeneSets(resultsOf(GENES), changed)).sets.map(({ name }) => name),
    ['g1'],
  );
});
