const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const fc = require('fast-check');
const t = require('tap');

const { rowLengths } = require('../../dist/lib/annotation/lengths.js');
const { readAnnotation } = require('../../dist/lib/annotation/read-annotation.js');
const { countTableChunks } = require('../../dist/lib/counting/count-table.js');
const { scratchPath, writeScratch } = require('../support/scratch.js');
const { gff } = require('../annotation/fixtures.js');

t.setTimeout(600_000);

const PUBLIC_DATA = process.env.TALLYSEQ_PUBLIC_DATA;
const SAM_HEADER = '@HD\tVN:1.0\n@SQ\tSN:c1\tLN:1000000\n';
const UNMAPPED_READ = writeScratch(`${SAM_HEADER}r\t4\t*\t0\t0\t*\t*\t0\t0\tA\tI\n`);

function peerTable(file, flags, reads) {
  const output = scratchPath('peer.txt');
  execFileSync('featureCounts', ['-a', file, '-o', output, ...flags, reads], { stdio: 'pipe' });
  return fs.readFileSync(output, 'utf8').replace(/^#.*\n/, '');
}

async function ownTable(file, { level = 'gene', ...options }, reads, counts) {
  const annotation = await readAnnotation(file, options);
  const lengths = rowLengths(annotation, level);
  const table = {
    annotation,
    level,
    lengths,
    columnNames: [reads],
    counts: counts ?? new Float64Array(lengths.length),
  };
  return Buffer.concat(
    Array.from(countTableChunks(table), (chunk) => Buffer.from(chunk)),
  ).toString();
}

/** The flags go to featureCounts alone: our reader has to detect the format. */
async function bothTables(file, options, flags = []) {
  const allFlags = [
    ...flags,
    ...(options.level === 'feature' ? ['-f'] : []),
    ...(options.featureTypes ? ['-t', options.featureTypes.join(',')] : []),
    ...(options.geneAttribute ? ['-g', options.geneAttribute] : []),
    ...(options.extraAttributes ? ['--extraAttributes', options.extraAttributes.join(',')] : []),
  ];
  // BioMart's strand 1 is forward here and unknown there, so featureCounts gets it as +.
  const signed = fs
    .readFileSync(file, 'latin1')
    .replace(/(?<=\t\d+\t\d+\t(\.\t)?)1(?=[\t\n])/g, '+');
  const forPeer = writeScratch(Buffer.from(signed, 'latin1'));
  return [
    await ownTable(file, options, UNMAPPED_READ),
    peerTable(forPeer, allFlags, UNMAPPED_READ),
  ];
}

const optional = (...values) => fc.constantFrom(undefined, ...values);
const level = fc.constantFrom('gene', 'gene', 'feature');
const rows = fc.array(
  fc
    .record({
      gene: fc.constantFrom('A', 'B', 'a', 'A B', 'Gé', 'x%2Cy', 'p,q', '7'),
      contig: fc.constantFrom('c1', 'c1', 'c1', 'chr1', '1', 'Z'),
      type: fc.constantFrom('exon', 'exon', 'exon', 'CDS', 'Exon', 'gene'),
      start: fc.integer({ min: 1, max: 15 }).map((step) => step * 20),
      extent: fc.nat(60),
      strand: fc.constantFrom('+', '+', '+', '-', '-', '.', '?', '1', '-1'),
      tag: optional('t', 'u', 'NA', ' padded '),
      style: fc.nat(5),
    })
    .map((row) => ({ ...row, end: row.start + row.extent })),
  { maxLength: 400, size: 'max' },
);
const FIRST_ROW = {
  gene: 'A',
  contig: 'c1',
  type: 'exon',
  start: 90,
  end: 99,
  strand: '+',
  style: 0,
};

function gtfAttributes({ gene, tag, style, strand }) {
  const rest = `name "n${strand}";${tag ? ` tag "${tag}";` : ''}`;
  return [
    `gene_id "${gene}"; ${rest}`,
    `gene_id "${gene}"; ref_gene_id "R"; note "a; gene_id b"; ${rest}`,
    `gene_id "A"; tag "first"; ${rest} gene_id "${gene}"`,
    ` ${rest} gene_id ${gene} ;`,
    `gene_id  " ${gene}" ;${rest} empty "";`,
    `gene_id "${gene}"; ${rest}\tgene_id "tenth column";`,
  ][style];
}

t.test('random GTF', async (t) => {
  const options = fc.record({
    level,
    featureTypes: optional(['CDS', 'exon'], ['exon', 'Exon', 'absent']),
    geneAttribute: optional(undefined, 'name'),
    extraAttributes: optional(['tag'], ['name', 'absent', 'gene_id', 'empty', 'note', 'name']),
  });
  const property = fc.asyncProperty(rows, options, async (more, chosen) => {
    const lines = [FIRST_ROW, ...more].map((row) => gff(gtfAttributes(row), row));
    assert.equal(...(await bothTables(writeScratch(lines.join('')), chosen)));
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 120, endOnFailure: true }));
});

t.test('random GFF3', async (t) => {
  const options = fc.record({
    level,
    geneAttribute: fc.constantFrom('ID', 'Parent', 'gene'),
    extraAttributes: optional(['tag', 'ID']),
  });
  const property = fc.asyncProperty(rows, options, async (more, chosen) => {
    const lines = [FIRST_ROW, ...more].map((row, n) =>
      gff(
        `ID=e${n};Parent=t${row.style},${row.gene};gene=${row.gene}${row.tag ? `;tag=${row.tag}` : ''}`,
        row,
      ),
    );
    const file = writeScratch(`##gff-version 3\n${lines.join('')}##FASTA\n>c1\nACGT\n`);
    assert.equal(...(await bothTables(file, chosen)));
  });
  await t.resolves(fc.assert(property, { seed: 2, numRuns: 40, endOnFailure: true }));
});

t.test('random SAF', async (t) => {
  const property = fc.asyncProperty(rows, level, async (more, chosen) => {
    const lines = [FIRST_ROW, ...more].map(
      (row) => `${[row.gene, row.contig, row.start - 20, row.end, row.strand].join('\t')}\n`,
    );
    assert.equal(
      ...(await bothTables(writeScratch(lines.join('')), { level: chosen }, ['-F', 'SAF'])),
    );
  });
  await t.resolves(fc.assert(property, { seed: 3, numRuns: 40, endOnFailure: true }));
});

t.test('fractional counts', async (t) => {
  const genes = [
    [1, 1],
    [1, 2],
    [3, 3],
    [4, 4],
    [1, 8],
    [3, 8],
    [5, 8],
    [7, 8],
    [1, 300],
    [1, 65536],
    [30_000, 3],
  ];
  const read = (gene, name, hits) =>
    `${name}\t0\tc1\t${gene * 100 + 1}\t60\t10M\t*\t0\t0\t*\t*\tNH:i:${hits}\n`;
  const records = genes.flatMap(([reads, hits], gene) =>
    Array.from({ length: reads }, (_, n) => read(gene, `r${gene}.${n}`, hits)),
  );
  const sam = writeScratch(SAM_HEADER + records.join(''));
  const file = writeScratch(
    genes
      .map((_, n) => gff(`gene_id "G${n}";`, { start: n * 100 + 1, end: n * 100 + 50 }))
      .join(''),
  );
  const counts = Float64Array.from(
    genes,
    ([reads, hits]) => (reads * Math.floor(65536 / hits)) / 65536,
  );
  t.equal(await ownTable(file, {}, sam, counts), peerTable(file, ['-M', '--fraction'], sam));
});

t.test(
  'public annotations',
  { skip: !PUBLIC_DATA && 'TALLYSEQ_PUBLIC_DATA is not set' },
  async (t) => {
    const subread = path.join(PUBLIC_DATA, 'subread');
    for (const name of fs.readdirSync(subread).filter((entry) => /\.(gtf|saf)$/i.test(entry))) {
      const flags = /saf$/i.test(name) ? ['-F', 'SAF'] : [];
      t.equal(...(await bothTables(path.join(subread, name), {}, flags)), name);
    }
    const airway = path.join(PUBLIC_DATA, 'airway', 'Homo_sapiens.GRCh37.75_subset.gtf');
    for (const options of [
      {},
      { level: 'feature', extraAttributes: ['gene_name', 'tag', 'ccds_id'] },
      { geneAttribute: 'gene_biotype', extraAttributes: ['gene_name', 'tag'] },
      { geneAttribute: 'transcript_id', featureTypes: ['CDS', 'UTR'] },
    ]) {
      t.equal(...(await bothTables(airway, options)), JSON.stringify(options));
    }
  },
);
