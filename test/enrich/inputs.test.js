const { gzipSync } = require('node:zlib');
const t = require('tap');
const {
  readGeneMapping,
  readGeneResults,
  readGeneSets,
  testGeneSets,
} = require('../../dist/lib/index.js');
const { assertRefused } = require('../support/refusal.js');
const { writeScratch } = require('../support/scratch.js');
const { GAF, GMT, lines, OBO, RESULTS } = require('./samples.js');

const ontology = writeScratch(OBO);
const read = (content, options) => readGeneSets(writeScratch(content), options);
const readResults = (content) => readGeneResults(writeScratch(content));
const genesOf = ({ sets }) =>
  Object.fromEntries(sets.map(({ name, genes }) => [name, genes.join(' ')]));
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const SETS = { GROWTH: 'Actb Myc Egfr', REPAIR: 'Trp53 Atm', SIGNAL: 'Egfr Kras Atm Absent1' };
const PAIRS = Object.entries(SETS).flatMap(([name, genes]) =>
  genes.split(' ').map((gene) => [name, gene]),
);

t.test('GMT, as people save it', async (t) => {
  t.same(
    (await read(GMT)).sets.map((set) => set.description),
    ['Cell growth, "early"', '', ''],
  );
  const forms = {
    plain: GMT,
    gzipped: gzipSync(GMT),
    'from Windows': `\ufeff${GMT.replaceAll('\n', '\r\n')}`,
    'UTF-16': Buffer.from(`\ufeff${GMT}`, 'utf16le'),
    padded: GMT.replaceAll('\n', '\t\t\n\t\t\t\n').replace('Myc', ' Myc\u00a0'),
    quoted: GMT.replace(/\b(Actb|REPAIR)\b/g, '"$1"'),
    'as CSV': GMT.replace(/Cell.*"/, 'x').replaceAll('\t', ','),
    weighted: GMT.replace(/(Actb|Atm)/g, '$1,1.0'),
    'twice over, with a comment': `# sets\n${GMT}${GMT}`,
  };
  for (const [name, content] of Object.entries(forms))
    t.same(genesOf(await read(content)), SETS, name);
  await assertRefused(
    t,
    read(`${GMT}REPAIR\tna\tMyc\n`),
    'INPUT_INVALID',
    /line 4: the set 'REPAIR' is also on line 2/,
  );
  await assertRefused(t, read(`${GMT}\tna\tMyc\n`), 'INPUT_INVALID', /line 4: the set has no name/);
});

t.test('tables of sets', async (t) => {
  const forms = {
    'without a header': lines(...PAIRS),
    'genes first': lines(...PAIRS.map(([set, gene]) => [gene, set])),
    'with a header': lines(['Gene symbol', 'Pathway'], ...PAIRS.map(([set, gene]) => [gene, set])),
    'from write.csv': lines(
      '"","term","gene"',
      ...PAIRS.map((pair, at) => `"${at + 1}","${pair.join('","')}"`),
    ),
    'among other columns': lines(
      ['gs_cat', 'gs_name', 'gene_symbol'],
      ...PAIRS.map((pair) => ['H', ...pair]),
    ),
    "NCBI's gene2go": lines(
      ['#tax_id', 'GeneID', 'GO_ID', 'Evidence', 'Qualifier'],
      ['10090', 'Myc', 'REPAIR', 'IDA', 'NOT involved_in'],
      ...PAIRS.map(([set, gene]) => ['10090', gene, set, 'IEA', 'involved_in']),
    ),
    "Bioconductor's GOALL": lines(
      ['SYMBOL', 'GOALL', 'EVIDENCEALL', 'ONTOLOGYALL'],
      ...PAIRS.map(([set, gene]) => [gene, set, 'IEA', 'BP']),
    ),
    'with lists of genes': lines(
      ...Object.entries(SETS).map(([set, genes]) => [set, genes.replaceAll(' ', ', ')]),
    ),
  };
  for (const [name, content] of Object.entries(forms))
    t.same(genesOf(await read(content)), SETS, name);
  t.same(codesOf(await read(lines(...PAIRS, ['Repair', 'Myc']))), ['SIMILAR_SET_NAMES']);
  t.same(
    genesOf(await read('set,gene\nr\u00e9,a\nre\u0301,b\n')),
    { ré: 'a b' },
    'two forms of an accent',
  );
  await assertRefused(
    t,
    read('Actb\nMyc\n'),
    'INPUT_INVALID',
    /no column .* the sets.*--sets-roles/,
  );
  await assertRefused(
    t,
    read(lines(...PAIRS.map((pair) => [...pair, 'x']))),
    'INPUT_INVALID',
    /no column .* the sets.*--sets-roles set=/,
  );
  const scored = lines(['gene', 'kind', 'score'], ['a', 'x', '1'], ['b', 'x', '2']);
  await assertRefused(t, read(scored), 'INPUT_INVALID', /no column .* the sets.*--sets-roles set=/);
  await assertRefused(t, read(''), 'INPUT_INVALID', /is empty/);
});

t.test('GO annotations reach their ancestors by is_a and part_of', async (t) => {
  const collection = await read(GAF, { ontology });
  const expected = {
    'GO:0000001': 'P1 P2 P4',
    'GO:0000002': 'P1 P2',
    'GO:0000003': 'P1',
    'GO:0000004': 'P4',
    'GO:0000007': 'P3',
  };
  t.same(genesOf(collection), expected);
  t.equal(collection.sets[1].description, 'growth, of cells');
  t.same(codesOf(collection), ['OBSOLETE_TERMS', 'UNKNOWN_TERMS']);
  t.same(
    genesOf(await read(GAF.replace(/^!.*\n/gm, ''), { ontology })),
    expected,
    'without a header',
  );
  t.same(genesOf(await read(GAF, { ontology, aspect: 'MF' })), { 'GO:0000007': 'P3' });
  t.equal(genesOf(await read(GAF, { ontology, excludeEvidence: ['iea'] }))['GO:0000002'], 'P1');
  const table = lines(['Actb', 'GO:0000003, GO:0000007'], ['Myc', 'GO:0000002']);
  t.equal(genesOf(await read(table, { ontology }))['GO:0000001'], 'Actb Myc', 'a table of terms');

  const withOntology = (text) => read(GAF, { ontology: writeScratch(text) });
  const cyclic = await withOntology(
    OBO.replace('name: process', 'name: process\nis_a: GO:0000003'),
  );
  t.equal(genesOf(cyclic)['GO:0000003'], 'P1 P2 P4');
  t.ok(
    codesOf(await withOntology(OBO.replace('id: GO:0000001', 'id: GO:0000011'))).includes(
      'ONTOLOGY_INCOMPLETE',
    ),
  );
  await assertRefused(t, withOntology(GAF), 'INPUT_INVALID', /no OBO file/);
  await assertRefused(t, read(GAF), 'INVALID_OPTION', /Add --obo/);
  await assertRefused(t, read(OBO), 'INPUT_INVALID', /is an ontology/);
  await assertRefused(
    t,
    read(GAF.slice(0, -40), { ontology }),
    'INPUT_DAMAGED',
    /line 10: .*cut short/,
  );
  await assertRefused(t, read(GMT, { ontology }), 'INPUT_INVALID', /No set is a current term/);
  await assertRefused(
    t,
    read(GAF, { ontology, excludeEvidence: ['IAE'] }),
    'INVALID_OPTION',
    /no evidence code 'IAE'/,
  );
  await assertRefused(t, read(GMT, { aspect: 'BP' }), 'INVALID_OPTION', /needs --obo/);
});

t.test('results of tallyseq and of R', async (t) => {
  const ours = await readResults(RESULTS);
  t.same(
    [ours.geneIds[0], ours.symbols[0], ours.symbols[6], ours.stat[3], ours.padj[7]],
    ['ENSMUSG00000000001.4', 'Actb', null, -4, NaN],
  );
  const forms = {
    'DESeq2 by write.csv':
      '"","baseMean","log2FoldChange","lfcSE","stat","pvalue","padj"\n"20671",9,-2,1,4,0.01,0.02\n"12",1,1,1,1,1,NA\n',
    'edgeR by write.table':
      '"logFC" "logCPM" "F" "PValue" "FDR"\n"20671" -2 3 4 0.01 0.02\n"12" 1 1 1 1 NA\n',
    'edgeR with symbols':
      'Symbol\tlogFC\tlogCPM\tLR\tPValue\tFDR\n20671\tSox17\t-2\t3\t4\t0.01\t0.02\n497097\tA\t1\t1\t1\t1\tNA\n',
    'limma by write.csv2':
      '"";"logFC";"AveExpr";"t";"P.Value";"adj.P.Val";"B"\n"20671";-2;3,5;4;0,01;0,02;1\n"12";1;1;1;1;NA;1\n',
    'with row numbers':
      '"","ID","logFC","t","P.Value","adj.P.Val"\n"7","20671",-2,4,0.01,0.02\n"3","12",1,1,1,NA\n',
  };
  for (const [name, content] of Object.entries(forms)) {
    const { geneIds, log2FoldChange, stat, pvalue, padj } = await readResults(content);
    t.same(
      [geneIds, log2FoldChange[0], stat[0], pvalue[0], [...padj]],
      [['20671', name.endsWith('symbols') ? '497097' : '12'], -2, 4, 0.01, [0.02, NaN]],
      name,
    );
  }
  const faults = [
    [
      ',logFC,t,adj.P.Val\n9,1.5,2,0.1\n4,2.5,3,0.2\n',
      /no column that is sure to hold the gene IDs/,
    ],
    ['logFC,t,adj.P.Val\n1.5,2,0.1\n2.5,3,0.2\n', /no column that is sure to hold the gene IDs/],
    ['gene,a,b\nx,1,2\n', /no column named padj/],
    [
      'gene,padj,padj\nx,1,0.5\n',
      /--results-roles padj=2 for 'padj' \('1'\), or --results-roles padj=3/,
    ],
    [',Symbol,padj\n20671,A,1\n27395,B,1\n', /--id-column 1 .*, or --id-column Symbol/],
    [
      RESULTS.replace('0.007', '<0.01'),
      /line 3, column 'padj': '<0.01' is not a number from 0 to 1/,
    ],
    [RESULTS.replace('02.1', '01.4'), /line 3.*is also at .*line 2/],
  ];
  for (const [content, message] of faults)
    await assertRefused(t, readResults(content), 'INPUT_INVALID', message);
});

t.test('the IDs and symbols of results, among other columns', async (t) => {
  for (const [content, options] of [
    [',EntrezGeneID,Symbol,padj / 15259,497097,Xkr4,1 / 31,20671,Sox17,1'],
    [
      ',X,ENTREZID,GENENAME,SYMBOL,padj / 1,7,497097,XK related 4,Xkr4,1 / 2,3,20671,SRY box 17,Sox17,1',
    ],
    [',Gene,padj / 497097,Xkr4,1 / 20671,Sox17,1'],
    ['locus,ensembl_id,gene,padj / 497097,NA,Xkr4,1 / 20671,E2,Sox17,1', { idColumn: 'locus' }],
    ['ncbi_id,ensembl_gene_id,gene,padj / 497097,NA,Xkr4,1 / 20671,E2,Sox17,1'],
  ]) {
    const file = writeScratch(lines(...content.split(' / ')));
    const { geneIds, symbols } = await readGeneResults(file, options);
    t.same([...geneIds, ...symbols], ['497097', '20671', 'Xkr4', 'Sox17'], content);
  }
  for (const content of [
    ',Symbol,padj / 31,A,1 / 2,B,1',
    'rank,Symbol,padj / 1,A,1 / 2,B,1',
    'symbol,padj,entrez / A,1,7 / B,1,7',
    'note,note,symbol,padj / a b,x,A,1 / a b,y,B,1',
  ]) {
    t.same((await readResults(lines(...content.split(' / ')))).geneIds, ['A', 'B'], content);
  }
  const absent = readGeneResults(writeScratch(RESULTS), { idColumn: 'ID' });
  await assertRefused(t, absent, 'INVALID_OPTION', /no column 'ID'/);
});

t.test('row numbers are no part of a mapping', async (t) => {
  for (const [content, skipped] of [
    [',ENSEMBL,ENTREZID / 2,E1,18 / 5,E2,31', 1],
    [',X,ENSEMBL,ENTREZID / 1,2,E1,18 / 2,5,E2,31', 1],
    ['ENSEMBL ENTREZID / 2 E1 18 / 5 E2 31', 1],
    ['no,ENSEMBL,ENTREZID / 1,E1,18 / 2,E2,31', 1],
    ['ENSEMBL,ENTREZID,no / E1,18,1 / E2,31,2', 1],
    ['0,E1,18 / 1,E2,31', 0],
  ]) {
    const mapping = await readGeneMapping(writeScratch(lines(...content.split(' / '))));
    t.same(mapping.slice(skipped).flat(), ['E1', '18', 'E2', '31'], content);
  }
  const byRowNames = await readGeneMapping(writeScratch(lines(',x', '497097,E1', '20671,E2')));
  t.same(byRowNames[1], ['497097', 'E1']);
});

t.test('results that may mislead get a word', async (t) => {
  const geneIds = Array.from({ length: 60 }, (_, at) => `g${at}`);
  const spread = (from, to) => geneIds.map((_, at) => from + ((to - from) * at) / 59);
  const whole = {
    geneIds,
    log2FoldChange: spread(-2, 2),
    stat: spread(-5, 5),
    pvalue: spread(0, 1),
    padj: spread(0, 1),
  };
  for (const method of ['ora', 'camera-pr']) {
    const sets = [{ name: 'half', genes: geneIds.slice(30) }];
    const run = (changes) => testGeneSets({ ...whole, ...changes }, sets, { method });
    t.same(codesOf(await run({})), []);
    t.same(codesOf(await run({ stat: spread(1, 9), pvalue: undefined })), ['RANKING_SIGNED']);
    t.same(codesOf(await run({ stat: spread(1, 9), isSigned: true })), []);
    for (const changes of [
      { padj: spread(0, 0.099) },
      { pvalue: spread(0, 0.049) },
      { log2FoldChange: spread(1, 2), stat: spread(1, 5), isSigned: true },
    ]) {
      await assertRefused(t, run(changes), 'INPUT_INVALID', /not just the significant ones/);
    }
  }
});

t.test('matching', async (t) => {
  const results = await readResults(RESULTS);
  const match = async (genes, options, own = results) => {
    const { sets, matching } = await testGeneSets(own, [{ name: 'set', genes }], options);
    const kinds = Object.keys(matching.matchedBy).filter((kind) => matching.matchedBy[kind] > 0);
    return [[...sets[0].members], ...kinds];
  };
  const named = (geneIds, more) => ({ geneIds, padj: geneIds.map(() => 0.5), ...more });
  t.same(await match(['ENSMUSG00000000002.1', 'Myc', 'Atm']), [[1, 4], 'id', 'symbol']);
  t.same(await match(['ENSMUSG00000000003', 'ENSMUSG00000000001.9']), [[2, 0], 'unversionedId']);
  t.same(await match(['AT1G01010.1'], {}, named(['x', 'AT1G01010'])), [[1], 'unversionedId']);
  t.same(
    await match(['Y74C9A.2', 'b'], {}, named(['Y74C9A.3', 'b'])),
    [[1], 'id'],
    'a suffix that is no version',
  );
  t.same(
    await match(['U6'], {}, named(['a', 'b', 'c'], { genes: { gene_name: ['U6', null, 'U6'] } })),
    [[0, 2], 'symbol'],
  );
  t.same(await match([20671], {}, named(['12', '20671'])), [[1], 'id']);
  t.same(await match(['ACTB'], { ignoreCase: true }), [[0], 'symbol']);

  const mapping = await readGeneMapping(
    writeScratch(
      'ensembl,note,entrez\nENSMUSG00000000002,a,17869\nENSMUSG00000000005,b,11920\nENSMUSG00000000006,c,NA\n',
    ),
  );
  t.same(await match(['11920', '17869', 'NA'], { mapping }), [[4, 1], 'mapping']);
  const numeric = {
    mapping: [
      ['1', '2'],
      ['7', '3'],
      ['8', '9'],
    ],
  };
  t.same(
    await match(['1', '7', '8', '4'], numeric, named(['1', '2', '3', '4', '9'])),
    [[1, 2, 4], 'mapping'],
    'nothing bypasses a mapping',
  );

  const go = await testGeneSets(results, await read(GAF, { ontology }));
  t.same(
    [...go.sets.find(({ name }) => name === 'GO:0000002').members],
    [0, 1],
    "by GAF's symbols",
  );
  t.same((await testGeneSets(results, await read(GMT))).matching, {
    ...{ setGenes: 7, matched: 6, share: 6 / 7, coverage: 6 / 8 },
    matchedBy: { id: 0, unversionedId: 0, symbol: 6, mapping: 0 },
  });
  const msigdbr = await read(
    lines(
      'gs_name,gene_symbol,ensembl_gene',
      'a,MYC,ENSMUSG00000000002',
      'a,ATM,ENSMUSG00000000005',
    ),
  );
  t.same([...(await testGeneSets(results, msigdbr)).sets[0].members], [1, 4], 'by other IDs');
  const manySets = await read(lines(['a', 'Actb'], ['b', 'Actb'], ['c', 'Myc'], ['a', 'Myc']));
  t.same(
    (await testGeneSets(results, manySets)).sets.map(({ name }) => name),
    ['a', 'b', 'c'],
    'more sets than genes',
  );

  await assertRefused(
    t,
    match(['11461', '17869']),
    'INPUT_INVALID',
    /0 of the sets' 2 genes.*'11461', '17869'.*'ENSMUSG00000000001.4'.*'Actb'.*--mapping/,
  );
  await assertRefused(t, match(['ACTB', 'MYC']), 'INPUT_INVALID', /differ in case/);
  const mostlyAbsent = ['Actb', '2-Sep', 'MYC', 'y', 'z'];
  await assertRefused(t, match(mostlyAbsent, { minMatch: 0.3 }), 'INPUT_INVALID', /Only 1 of/);
  t.same(codesOf(await testGeneSets(results, [{ name: 'set', genes: mostlyAbsent }])), [
    'FEW_GENES_MATCHED',
    'GENES_IN_OTHER_CASE',
    'GENES_AS_DATES',
  ]);
  const undescribed = lines(['a', 'Actb', 'Myc', 'Atm'], ['b', 'Kras', 'Egfr', 'Atm']);
  const sizesAs = async (setsFormat) =>
    (await testGeneSets(results, await read(undescribed, { setsFormat }))).sets.map(
      ({ size }) => size,
    );
  await assertRefused(
    t,
    sizesAs(undefined),
    'INPUT_INVALID',
    /--sets-format lists.*--sets-format gmt/,
  );
  t.same(
    [await sizesAs('lists'), await sizesAs('gmt')],
    [
      [3, 3],
      [2, 2],
    ],
  );
});
