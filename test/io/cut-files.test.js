const t = require('tap');

const { readAliases } = require('../../dist/lib/annotation/aliases.js');
const tallyseq = require('../../dist/lib/index.js');
const { describeFeatures, gff } = require('../annotation/fixtures.js');
const { writeScratch } = require('../support/scratch.js');

const { readAnnotation, readCounts, readGeneMapping, readGeneResults, readGeneSets } = tallyseq;
const table = (...rows) => rows.map((row) => `${row.replaceAll(' ', '\t')}\n`).join('');

const OBO =
  '[Term]\nid: GO:1\nnamespace: biological_process\n\n[Term]\nid: GO:2\nis_a: GO:1 ! root\n';
const gaf = (gene) =>
  table(`DB ${gene} s${gene} enables GO:2 ref IDA - P n syn protein taxon:1 20240101 DB`);
const TRANSCRIPTS = table('transcript_id a b', 'tx1 1 2', 'tx2 3 4', 'tx22 5 6');

/** Each file, how it is read, and the endings at which its last row is surely incomplete. */
const KINDS = {
  GTF: [
    gff('gene_id "g1"; tag "a";') + gff('gene_id "g22"; level 2; tag "b; c";', { end: 100 }),
    readAnnotation,
    ['c', '\t100', '.\t', 'gene_', 'gene_id ', '"g2', 'lev', '"b; '],
  ],
  GFF3: [
    gff('ID=g1', { type: 'gene' }) +
      gff('ID=tx1;Parent=g1', { type: 'mRNA' }) +
      gff('ID=exon1;Parent=tx1;rank=1'),
    readAnnotation,
    ['ID', 'ID=ex', 'exon1;', 'Par', 'Parent=', 'rank='],
  ],
  SAF: [table('g1 c1 1 10 +', 'g22 c1 20 300 -'), readAnnotation, ['g2', '\t30', '300\t']],
  BED3: [table('c1 1 10', 'c1 20 3000'), readAnnotation, ['\t2', '20\t']],
  BED6: [table('c1 1 10 g1 0 +', 'c1 20 300 g12 0 -'), readAnnotation, ['\t30', 'g1', '\t0\t']],
  BED12: [
    table('c1 0 9 t1 0 + 0 9 0 1 9, 0,', 'c1 10 90 t2 0 + 10 90 0 2 10,20, 0,60,'),
    readAnnotation,
    ['+', '10,20,'],
  ],
  aliases: ['chr1,1\nchr22,22\n', readAliases, []],
  sheet: [
    'sample,group,dose\ns1,a,1\ns2,"b, c",25\n',
    tallyseq.readSampleSheet,
    ['s2', '"b,', 'c"'],
  ],
  counts: [table('gene_id a b', 'g1 1 2', 'g2 30 40'), readCounts, ['g2', '\t3', '30\t']],
  tx2gene: [
    table('tx1 g1', 'tx2 g1', 'tx22 g12'),
    (tx2gene) => readCounts(writeScratch(TRANSCRIPTS), { tx2gene }),
    ['tx2'],
  ],
  results: [table('gene_id stat padj', 'g1 1 0.5', 'g2 2.5 0.001'), readGeneResults, ['2.5']],
  mapping: [table('g1 e1', 'g2 e2', 'g3 e33'), readGeneMapping, ['g3']],
  GMT: [table('one na g1 g2', 'two na g1 g2 g3', 'last na g4 g55'), readGeneSets, ['la', 'na\t']],
  'set table': [table('set gene', 'one g1', 'one g2', 'two g33'), readGeneSets, ['tw']],
  GAF: [
    gaf('g1') + gaf('g2'),
    (file) => readGeneSets(file, { ontology: writeScratch(OBO) }),
    ['GO:', 'taxon'],
  ],
  OBO: [OBO, (ontology) => readGeneSets(writeScratch(gaf('g1')), { ontology }), ['is_', 'is_a: ']],
};

function outcome(read, content) {
  return read(writeScratch(content)).then(
    ({ warnings }) =>
      warnings.some(({ code }) => code === 'NO_FINAL_LINE_BREAK') ? 'warning' : 'silence',
    (error) => (error instanceof tallyseq.TallyseqError ? error.code : Promise.reject(error)),
  );
}

for (const [kind, [content, read, incomplete]] of Object.entries(KINDS)) {
  t.test(`${kind}, cut at each place in its last row`, async (t) => {
    const start = content.lastIndexOf('\n', content.length - 2) + 1;
    const outcomes = [];
    for (let end = start + 1; end < content.length; end++)
      outcomes.push(await outcome(read, content.slice(0, end)));
    t.notOk(outcomes.includes('silence'), 'no cut passes in silence');
    t.equal(outcomes.at(-1), 'warning', 'the whole row is read without its line break');
    t.equal(await outcome(read, content), 'silence');
    for (const ending of incomplete) {
      const end = content.indexOf(ending, start) + ending.length;
      t.equal(outcomes[end - start - 1], 'INPUT_DAMAGED', `after ${JSON.stringify(ending)}`);
    }
  });
}

t.test('a last row that was added by hand is read', async (t) => {
  const gtf = gff('gene_id "g1"; transcript_id "t1"; tag "a";');
  for (const [first, last] of [
    [gtf, gff('gene_id "GFP"')],
    [gtf, gff('gene_id GFP')],
    [gtf, gff('gene_id "GFP"; # added')],
    [gff('ID=g1'), gff('ID=GFP')],
    ['g1,c1,1,10,+,note\n', 'GFP,c1,1,10,+,\n'],
  ]) {
    const annotation = await readAnnotation(writeScratch(first + last.trimEnd()));
    t.equal(describeFeatures(annotation).at(-1), 'GFP c1 1 10 +', last);
  }
  const ragged = await tallyseq.readSampleSheet(writeScratch('id,group,note\na,x,old\nb,x\nc,y'));
  t.strictSame(ragged.cells.group, ['x', 'x', 'y']);
});
