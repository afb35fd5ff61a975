const assert = require('node:assert/strict');
const zlib = require('node:zlib');
const fc = require('fast-check');
const t = require('tap');

const { TallyseqError } = require('../../dist/lib/errors.js');
const { featuresOf, gff, parse } = require('./fixtures.js');

const RUNS = { seed: 1, numRuns: 150 };

const word = (letters) =>
  fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: 6 });
const features = fc.array(
  fc
    .record({
      gene: fc.oneof(
        fc.constantFrom('A', 'AB'),
        word('gene_id1é;=,% ').map((text) => `g${text}.`),
      ),
      contig: fc.oneof(fc.constant('c1'), word('chr1X_')),
      start: fc.oneof(fc.integer({ min: 1, max: 999 }), fc.integer({ min: 1, max: 2 ** 40 })),
      extent: fc.nat(5000),
      strand: fc.constantFrom(...'+-.'),
      note: word('gene_id ;='),
    })
    .map((feature) => ({ ...feature, end: feature.start + feature.extent })),
  { minLength: 1, maxLength: 40, size: 'large' },
);

const escape = (text) => text.replace(/[;=,% ]/g, encodeURIComponent);
const WRITERS = {
  GTF: (f) =>
    gff(`gene_id "${f.gene}";`, { ...f, type: 'CDS' }) +
    gff(`gene_id "${f.gene}"; note "${f.note}";`, f),
  'GTF with a repeated key': (f) => gff(`gene_id "A"; note "${f.note}"; gene_id "${f.gene}";`, f),
  GFF3: (f, n) =>
    gff(`ID=e${n};Parent=t${n}`, f) +
    gff(`ID=t${n};Parent=${escape(f.gene)}`, { ...f, type: 'mRNA' }) +
    gff(`ID=${escape(f.gene)};part=${n + 1}`, { ...f, type: 'gene' }),
  SAF: (f) => `${[f.gene, f.contig, f.start, f.end, f.strand].join('\t')}\n`,
  BED: (f) => `${[f.contig, f.start - 1, f.end, f.gene, 0, f.strand].join('\t')}\n`,
};
const encoding = fc.constantFrom(
  (text) => text,
  (text) => text.trimEnd(),
  (text) => text.replaceAll('\n', '\r\n'),
  (text) => text.replaceAll('\n', '\n\n# remark\n'),
  (text) => Buffer.from(text, 'latin1'),
  (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  (text) => Buffer.concat(text.split(/(?=\t)/).map((part) => zlib.gzipSync(part))),
);
const edits = fc.array(
  fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom('', ...'\t\n\r\0";=,%# 09-é')),
  { minLength: 1, maxLength: 4 },
);

for (const [name, write] of Object.entries(WRITERS)) {
  t.test(`${name}: what is written is read back, in any encoding`, async (t) => {
    const property = fc.asyncProperty(features, encoding, async (rows, encode) => {
      assert.deepEqual(
        await featuresOf(encode(rows.map(write).join(''))),
        rows.map((f) => [f.gene, f.contig, f.start, f.end, f.strand].join(' ')),
      );
    });
    await t.resolves(fc.assert(property, { ...RUNS, numRuns: 60 }));
  });

  t.test(`${name}: a mangled file gives sound features or a coded error`, async (t) => {
    const property = fc.asyncProperty(features, edits, async (rows, changes) => {
      let text = rows.slice(0, 3).map(write).join('');
      for (const [place, removed, inserted] of changes) {
        const at = place % text.length;
        text = text.slice(0, at) + inserted + text.slice(at + removed);
      }
      const result = await parse(text).catch((error) => error);
      if (result instanceof Error) {
        assert.ok(result instanceof TallyseqError && result.code.startsWith('INPUT_'), result);
        return;
      }
      const { start, end, strand, gene, contig } = result.features;
      start.forEach((position, row) => {
        assert.ok(Number.isSafeInteger(position) && position <= end[row] && strand[row] <= 2);
        assert.match(result.geneIds[gene[row]], /^[^\n\0\t]+$/);
        assert.match(result.contigNames[contig[row]], /^[^\n\0\t]+$/);
      });
    });
    await t.resolves(fc.assert(property, { ...RUNS, numRuns: 400 }));
  });
}
