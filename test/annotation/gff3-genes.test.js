// GFF3 as gene finders, databases and `cat` write it.
const t = require('tap');
const { countReads } = require('../../dist/lib/index.js');
const { assertRefused } = require('../support/refusal.js');
const { writeScratch } = require('../support/scratch.js');
const { countsOf, samText, warningCodes } = require('../support/small-inputs.js');
const { featuresOf, genesOf, gff, parse } = require('./fixtures.js');

/** Rows are "type start end attributes [contig]". */
function gff3(...rows) {
  const lines = rows.flat().map((row) => {
    const [type, start, end, attributes, contig] = row.split(' ');
    return gff(attributes, { type, start, end, contig });
  });
  return `##gff-version 3\n${lines.join('')}`;
}

/** A gene, its transcript and its exon. */
const locus = (id, start, more = '', contig = 'c1') =>
  [`gene ID=${id}${more}`, `mRNA ID=${id}.t;Parent=${id}`, `exon Parent=${id}.t`].map(
    (row) => `${row.replace(' ', ` ${start} ${start + 50} `)} ${contig}`,
  );

t.test('the gene is the nearest one above', async (t) => {
  for (const type of ['operon', 'contig', 'something_else']) {
    const text = gff3(
      `${type} 1 900 ID=top;Name=TOP`,
      locus('A', 1, ';Parent=top;Name=a'),
      locus('B', 101, ';Parent=top'),
    );
    for (const featureTypes of [['exon'], ['gene']])
      t.same(await genesOf(text, { featureTypes }), ['A', 'B']);
    await assertRefused(
      t,
      parse(text, { geneAttribute: 'Name' }),
      'INPUT_INVALID',
      /'Name' is missing/,
    );
  }
  const byOperon = gff3('operon 1 900 ID=o;unit=U', locus('A', 1, ';Parent=o'));
  t.same(
    await genesOf(byOperon, { geneAttribute: 'unit' }),
    ['U'],
    'unless no gene has the attribute',
  );
  const CDS = { featureTypes: ['CDS'] };
  t.same(
    await genesOf(
      gff3('contig 1 900 ID=k', 'CDS 1 9 ID=A;Parent=k', 'CDS 21 29 ID=B;Parent=c1'),
      CDS,
    ),
    ['A', 'B'],
  );
  t.same(
    await genesOf(
      gff3('gene 1 9 ID=FBgn1', 'pseudogene 1 9 ID=FBtr1;Parent=FBgn1', 'exon 1 9 Parent=FBtr1'),
    ),
    ['FBgn1'],
  );
  const polycistronic = gff3(
    ['gene 1 50 ID=A', 'gene 61 90 ID=B', 'mRNA 1 90 ID=t;Parent=A,B', 'exon 1 90 Parent=t'],
    ['CDS 1 50 Parent=t;Derives_from=A', 'CDS 61 90 Parent=t;Derives_from=B'],
  );
  t.same(await featuresOf(polycistronic, CDS), ['A c1 1 50 +', 'B c1 61 90 +']);
  t.ok(warningCodes(await parse(polycistronic)).includes('ROWS_OF_SEVERAL_GENES'));
});

t.test('IDs that repeat', async (t) => {
  for (const [start, contig] of [
    [1, 'c2'],
    [501, 'c1'],
  ]) {
    const rows = [
      ...locus('g', 1, ';locus_tag=HOST'),
      ...locus('g', start, ';locus_tag=FUNGUS', contig),
    ];
    for (const order of [rows, rows.toReversed()]) {
      const features = await featuresOf(gff3(order), { geneAttribute: 'locus_tag' });
      t.same(features.sort(), [`FUNGUS ${contig} ${start} ${start + 50} +`, 'HOST c1 1 51 +']);
      await assertRefused(
        t,
        parse(gff3(order)),
        'INPUT_INVALID',
        /the ID 'g' also names a gene elsewhere.*locus_tag/,
      );
    }
  }
  t.same(await genesOf(gff3(locus('g', 1), locus('g', 1))), ['g'], 'the same file twice');
  const exons = ['exon 1 9 Parent=g', 'exon 501 509 Parent=g'];
  t.same(
    await genesOf(gff3('gene 1 9 ID=g', 'gene 501 509 ID=g;Name=x', exons)),
    ['g'],
    'a gene on two rows',
  );
  t.same(
    await genesOf(gff3('gene 1 9 ID=g;part=1', exons[0], 'gene 501 509 ID=g;part=2', exons[1])),
    ['g'],
  );
  const overlapping = gff3(
    'gene 1 9 ID=A',
    'gene 1 9 ID=B',
    'mRNA 1 9 ID=t;Parent=A',
    'mRNA 1 9 ID=t;Parent=B',
    'exon 1 9 Parent=t',
  );
  await assertRefused(t, parse(overlapping), 'INPUT_INVALID', /the ID 't' is also used on line 4/);
});

t.test('a row that is its own Parent, and a Parent without a row', async (t) => {
  const own = ['mRNA 1 9 ID=A;Parent=A', 'exon 1 9 Parent=A'];
  t.same(warningCodes(await parse(gff3(own))), ['GENES_FROM_PARENTS']);
  t.same(await genesOf(gff3(own)), ['A']);
  t.same(await genesOf(gff3(own, 'gene 1 9 ID=A;Name=abc'), { geneAttribute: 'Name' }), ['abc']);
  const isoforms = ['t1', 't2'].flatMap((id) => [
    `mRNA 1 9 ID=${id};Parent=G`,
    `exon 1 9 Parent=${id}`,
  ]);
  t.same(await genesOf(gff3(isoforms)), ['G']);
  const { message } = await parse(gff3(locus('A', 1), 'exon 101 109 Parent=lost')).catch(
    (error) => error,
  );
  t.match(message, /No row defines the Parent 'lost'/);
  t.notMatch(message, /skip-missing/);
});

t.test('escapes in the names of contigs, and circular contigs', async (t) => {
  const count = async (text, contig, ...places) => {
    const reads = places.map((place) => `r 0 ${contig} ${place} 30 10M`);
    const files = [writeScratch(samText(reads, { contigs: [contig] }))];
    return countReads({ files, annotation: writeScratch(text) });
  };
  for (const rows of [locus('A', 1, '', 'gi%7C5'), ['exon 1 50 gene_id=A;ID=e gi%7C5']]) {
    for (const contig of ['gi|5', 'gi%7C5'])
      t.same(countsOf(await count(gff3(rows), contig, 5)), { A: 1 });
  }
  const plasmid = (flag) =>
    gff3(`region 1 1000 ID=r;Is_circular=${flag}`, locus('A', 980), locus('B', 1101));
  const circular = await count(plasmid('true'), 'c1', 985, 5, 110, 500);
  t.same([countsOf(circular), circular.matrix.lengths], [{ A: 2, B: 1 }, [51, 51]]);
  t.same(countsOf(await count(plasmid('false'), 'c1', 985, 5, 110)), { A: 1, B: 0 });
});
