// An index must be its annotation in all but speed.
const fs = require('node:fs');
const path = require('node:path');
const zlib = require('node:zlib');
const t = require('tap');
const { writeDrugStudy } = require('../../dist/bench/generate/drug-study.js');
const {
  annotateGenes,
  CountMatrix,
  indexAnnotation,
  readAnnotation,
} = require('../../dist/lib/index.js');
const { inShell, tallyseq } = require('../support/cli.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchFolder, scratchPath, writeScratch } = require('../support/scratch.js');
const { safText, warningCodes } = require('../support/small-inputs.js');
const { describeFeatures, gff } = require('./fixtures.js');

const GTF =
  gff('gene_id "a"; gene_name "Ä"; tag "x";', { start: 5, end: 300 }) +
  gff('gene_id "b"; gene_name "B";', {
    contig: 'c2',
    start: 2 ** 33,
    end: 2 ** 33 + 5,
    strand: '-',
  }) +
  gff('gene_id "a"; gene_name "Ä";', { type: 'CDS' });
const GFF3 =
  gff('ID=c1;Is_circular=true', { type: 'region', end: 100 }) +
  gff('ID=g%2C1;Name=G', { type: 'gene', start: 90, end: 120 }) +
  gff('ID=t1;Parent=g%2C1', { type: 'mRNA', start: 90, end: 120 }) +
  gff('Parent=t1', { start: 90, end: 120 });

async function indexed(content, options) {
  const [source, index] = [writeScratch(content), scratchPath()];
  await indexAnnotation(source, index, options);
  return { source, index };
}

t.test('each format comes back whole, with its warnings', async (t) => {
  for (const [content, options] of [
    [GTF, { extraAttributes: ['tag', 'gene_name'] }],
    [GTF, { featureTypes: ['exon', 'CDS'], geneAttribute: 'gene_name' }],
    [Buffer.from(GTF, 'latin1'), { geneAttribute: 'gene_name' }],
    [GFF3, {}],
    [safText(), {}],
    ['c1\t0\t10\nc1\t5\t70000\n', {}],
  ]) {
    const { source, index } = await indexed(content, options);
    const [parsed, loaded] = [
      await readAnnotation(source, options),
      await readAnnotation(index, options),
    ];
    t.strictSame(describeFeatures(loaded), describeFeatures(parsed));
    t.strictSame([loaded.format, loaded.warnings], [parsed.format, parsed.warnings]);
  }
});

t.test('every output of count, qc and merge is the same', async (t) => {
  const cwd = scratchFolder();
  await writeDrugStudy(cwd, { genes: 200, donors: 2, fragments: 4000 });
  const bam = path.join(
    cwd,
    fs.readdirSync(cwd).find((name) => name.endsWith('.bam')),
  );
  t.equal(
    tallyseq(['index', '-a', 'genes.gtf', '-o', 'genes.tsi', '-Q', '10', '--also', '-f'], { cwd })
      .status,
    0,
  );
  const script = `set -e
    tallyseq count -a "$1" -o counts.txt --extraAttributes gene_name -J --qc . --multiqc m \\
      --also '-o exons.txt -f -O' "$2"
    tallyseq merge counts.txt -a "$1" -o matrix.tsv`;
  const [fromGtf, fromIndex] = ['genes.gtf', 'genes.tsi'].map((name) => {
    const folder = scratchFolder();
    const { status, stderr } = inShell(script, [path.join(cwd, name), bam], { cwd: folder });
    t.equal(status, 0, stderr);
    const textOf = (file) => fs.readFileSync(path.join(folder, file), 'utf8').replaceAll(name, '');
    return Object.fromEntries(fs.readdirSync(folder).map((file) => [file, textOf(file)]));
  });
  t.ok(Object.keys(fromGtf).some((file) => file.endsWith('.rna_metrics')));
  t.strictSame(fromIndex, fromGtf);
});

t.test('it names genes, and leads from transcripts to them', async (t) => {
  const { index } = await indexed(GTF);
  const matrix = new CountMatrix({ geneIds: ['b', 'a'], sampleNames: ['s'], counts: [1, 2] });
  t.strictSame((await annotateGenes(matrix, index)).matrix.genes.gene_name, ['B', 'Ä']);

  const quant = writeScratch(
    'Name\tLength\tEffectiveLength\tTPM\tNumReads\nt1\t31\t20\t1e6\t7\n',
    'quant.sf',
  );
  const { stdout, stderr } = tallyseq([
    'merge',
    quant,
    '-a',
    (await indexed(GFF3)).index,
    '-o',
    '-',
  ]);
  t.match(stdout, /^g,1\t.*7$/m, stderr);
});

t.test('flags that are left out are those of the index, and others are refused', async (t) => {
  const { index } = await indexed(GTF, { geneAttribute: 'gene_name' });
  const adopted = await readAnnotation(index);
  t.strictSame([adopted.geneIds, warningCodes(adopted)], [['Ä', 'B'], ['OPTIONS_OF_INDEX']]);
  for (const [options, pattern] of [
    [{ geneAttribute: 'gene_id' }, /made with -g gene_name, .* tallyseq index -g gene_id -a /],
    [{ featureTypes: ['CDS'] }, /made with -t exon, so it does not fit -t CDS/],
    [{ extraAttributes: ['tag'] }, /does not fit --extraAttributes tag/],
    [{ format: 'SAF' }, /made with -F GTF/],
  ]) {
    await assertRefused(t, readAnnotation(index, options), 'INVALID_OPTION', pattern);
  }
});

t.test('no change to its bytes goes unnoticed', async (t) => {
  const bytes = fs.readFileSync((await indexed(GTF)).index);
  const outcomeOf = (content) =>
    readAnnotation(writeScratch(content, 'changed')).then(
      () => 'read',
      ({ code }) => code,
    );
  const outcomes = new Set();
  for (let at = 0; at < bytes.length; at += 3) {
    outcomes.add(await outcomeOf(bytes.subarray(0, at)));
    outcomes.add(await outcomeOf(bytes.with(at, bytes[at] ^ 1)));
  }
  outcomes.add(await outcomeOf(Buffer.concat([bytes, Buffer.from('\n')])));
  t.strictSame([...outcomes].sort(), ['INPUT_DAMAGED', 'INPUT_INVALID']);
  await assertRefused(
    t,
    readAnnotation(writeScratch(bytes.with(16, 2))),
    'INPUT_INVALID',
    /version 2.*Update tallyseq/,
  );
});

t.test('it may be gzipped, come through a pipe, or be indexed again', async (t) => {
  const { index } = await indexed(GTF);
  const bytes = fs.readFileSync(index);
  t.strictSame((await readAnnotation(writeScratch(zlib.gzipSync(bytes)))).geneIds, ['a', 'b']);
  const again = scratchPath();
  t.equal(inShell('tallyseq index -a <(cat "$1") -o "$2"', [index, again]).status, 0);
  t.strictSame(fs.readFileSync(again), bytes);
});

t.test('a source that has changed is reported, but not one that is copied or gone', async (t) => {
  const { source, index } = await indexed(GTF);
  const codes = async () => warningCodes(await readAnnotation(index));
  fs.utimesSync(source, 1e9, 1e9);
  t.strictSame(await codes(), []);
  fs.writeFileSync(source, GTF.replace('300', '301'));
  t.strictSame(await codes(), ['INDEX_OUT_OF_DATE']);
  fs.rmSync(source);
  t.strictSame(await codes(), []);
});

t.test('a failure leaves the source and an earlier index as they were', async (t) => {
  const { source, index } = await indexed(GTF);
  const before = [source, index].map((file) => fs.readFileSync(file));
  await t.rejects(indexAnnotation(source, source));
  await t.rejects(indexAnnotation(source, index, { geneAttribute: 'absent' }), /absent/);
  t.strictSame(
    [source, index].map((file) => fs.readFileSync(file)),
    before,
  );
});
