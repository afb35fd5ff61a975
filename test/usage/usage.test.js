const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const api = require('../../dist/lib/index.js');
const { Random } = require('../../dist/lib/math/random.js');
const { tallyseq } = require('../support/cli.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchFolder, writeScratch } = require('../support/scratch.js');
const { featureCounts, table, writeQuantified } = require('./inputs.js');

t.setTimeout(240_000);

const TEST = { design: '~ condition', contrasts: ['condition,b,a'] };
const TEST_FLAGS = ['--design', '~ condition', '--contrast', 'condition,b,a'];
const rowsOf = (file) =>
  fs
    .readFileSync(file, 'utf8')
    .trimEnd()
    .split('\n')
    .filter((line) => !line.startsWith('#'))
    .map((line) => line.split('\t'));
const exon = (gene, transcript, start, end, strand = '+') => [
  'chr1',
  '.',
  'exon',
  start,
  end,
  '.',
  strand,
  '.',
  `gene_id "${gene}"; transcript_id "${transcript}"; gene_name "N${gene}";`,
];

t.test('genes that change as a whole are not called, and switches are', async (t) => {
  let [falseCalls, calls, found, studiesWithCalls] = [0, 0, 0, 0];
  for (let seed = 1; seed <= 20; seed++) {
    const [none, some] = await Promise.all(
      [0, 60].map(
        async (switched) =>
          (await api.differentialUsage(featureCounts({ seed, switched }), TEST)).results[0],
      ),
    );
    studiesWithCalls += +(none.summary.significant > 0);
    calls += some.summary.significant;
    found += some.genes.padj.slice(0, 60).filter((p) => p < 0.05).length;
    falseCalls += some.genes.padj.slice(60).filter((p) => p < 0.05).length;
  }
  t.ok(studiesWithCalls <= 3, `${studiesWithCalls} of 20 null studies have a call`);
  t.ok(falseCalls / calls < 0.05 && found > 400, `${falseCalls} of ${calls} calls are false`);
});

/** Forty genes of three exons. In `b`, the first gene mostly skips its middle one. */
function writeReads(folder) {
  const random = new Random(1);
  const genes = Array.from({ length: 40 }, (_, at) => ({ id: `g${at}`, start: 1 + 2000 * at }));
  const gtf = genes.flatMap(({ id, start }) => [
    ...[0, 500, 1000].map((offset) => exon(id, `${id}.long`, start + offset, start + offset + 199)),
    ...[0, 1000].map((offset) => exon(id, `${id}.short`, start + offset, start + offset + 199)),
  ]);
  const samples = [...'aaabbb'].map((condition, at) => ({ name: `s${at}`, condition }));
  for (const { name, condition } of samples) {
    const reads = genes.flatMap(({ id, start }, gene) =>
      Array.from(
        { length: Math.round(300 * (1 + (gene % 3)) * Math.exp(0.1 * random.normal())) },
        (_, read) => {
          const offsets =
            random.next() < (gene === 0 && condition === 'b' ? 0.1 : 0.7)
              ? [0, 500, 1000]
              : [0, 1000];
          const place = random.below(200 * offsets.length - 49);
          const [own, within] = [Math.floor(place / 200), place % 200];
          const cigar =
            within <= 150
              ? '50M'
              : `${200 - within}M${offsets[own + 1] - offsets[own] - 200}N${within - 150}M`;
          return [
            `${id}.${read}`,
            0,
            'chr1',
            start + offsets[own] + within,
            60,
            cigar,
            '*',
            0,
            0,
            '*',
            '*',
          ];
        },
      ),
    );
    fs.writeFileSync(
      path.join(folder, `${name}.sam`),
      table([['@SQ', 'SN:chr1', 'LN:100000'], ...reads]),
    );
  }
  fs.writeFileSync(path.join(folder, 'genes.gtf'), table(gtf));
  fs.writeFileSync(
    path.join(folder, 'samples.tsv'),
    table([
      ['sample', 'file', 'condition'],
      ...samples.map(({ name, condition }) => [name, `${name}.sam`, condition]),
    ]),
  );
  return samples.map(({ name }) => `${name}.sam`);
}

t.test('a planted switch is found from reads', async (t) => {
  const cwd = scratchFolder();
  const files = writeReads(cwd);
  const run = (...words) => {
    const { status, stderr } = tallyseq(words, { cwd });
    t.equal(status, 0, words[0], { stderr });
    return stderr;
  };
  run(
    'count',
    '-a',
    'genes.gtf',
    '-o',
    'genes.txt',
    '--also',
    '-o bins.txt --exon-bins',
    '--also',
    '-o exons.txt -f -O -J',
    ...files,
  );
  const leaders = {
    'bins.txt': 'g0:E002',
    'exons.txt': 'g0:chr1:501-700',
    'exons.txt.jcounts': 'g0:chr1:200-1001',
  };
  for (const [counts, feature] of Object.entries(leaders)) {
    const said = run(
      'usage',
      '--counts',
      counts,
      '--samples',
      'samples.tsv',
      '-a',
      'genes.gtf',
      ...TEST_FLAGS,
      '-o',
      `${counts}.tsv`,
    );
    t.equal(/repeats 80 of its features/.test(said), counts === 'exons.txt');
    const [header, ...rows] = rowsOf(path.join(cwd, `${counts}.tsv`));
    t.same(header, [
      'gene_id',
      'features',
      'pvalue',
      'padj',
      'top_feature',
      'F',
      'pvalue_F',
      'gene_name',
    ]);
    t.same(
      rows.filter((row) => row[3] < 0.05).map((row) => [row[0], row[1], row[4], row[7]]),
      [['g0', '3', feature, 'Ng0']],
      counts,
    );
    t.equal(rowsOf(path.join(cwd, `${counts}.features.tsv`)).length, 121);
  }

  const flags = [
    'run',
    '--samples',
    'samples.tsv',
    '-a',
    'genes.gtf',
    ...TEST_FLAGS,
    '--method',
    'voom',
    '-o',
    'out',
  ];
  run(...flags);
  t.match(run(...flags, '--usage'), 'Counted 6 samples');
  t.match(run(...flags, '--usage'), 'Counted 0 samples');
  t.same(
    rowsOf(path.join(cwd, 'out/usage/condition_b_vs_a.tsv')),
    rowsOf(path.join(cwd, 'bins.txt.tsv')),
  );
  run('plot', 'out', 'usage-1', '-o', 'usage.svg');
  t.match(
    fs.readFileSync(path.join(cwd, 'usage.svg'), 'utf8'),
    /Features of Ng0 \(g0\)[^]*font-weight="700"[^>]*>E002</,
  );

  for (const [words, message] of [
    [
      ['usage', '--counts', 'genes.txt', '--samples', 'samples.tsv', ...TEST_FLAGS],
      /genes\.txt has a row for each gene.*--exon-bins/,
    ],
    [
      ['usage', '--counts', 'out/counts.tsv', '--samples', 'samples.tsv', ...TEST_FLAGS],
      /does not say which gene each row is a part of/,
    ],
    [
      ['count', '-a', 'genes.gtf', '-o', 'x.txt', '--exon-bins', '-f', files[0]],
      /-f.* does not go with exon bins/,
    ],
    [
      ['count', '-a', 'genes.gtf', '-o', 'x.txt', '--exon-bins', '--qc', 'qc', files[0]],
      /QC needs the counts of genes/,
    ],
    [[...flags, '--usage', '--reduced', '~ 1'], /one contrast at a time/],
  ]) {
    const { status, stderr } = tallyseq(words, { cwd });
    t.match(status > 0 && stderr, message);
  }
});

t.test('bins are disjoint, and leave out what genes of one strand share', async (t) => {
  const gtf = [
    exon('A', 'a1', 100, 200),
    exon('A', 'a2', 150, 300),
    exon('B', 'b', 280, 400),
    exon('C', 'c', 120, 160, '-'),
    exon('D', 'd', 390, 395),
  ];
  const reads = table([
    ['@SQ', 'SN:chr1', 'LN:1000'],
    ['r', 0, 'chr1', 140, 60, '70M', '*', 0, 0, '*', '*'],
  ]);
  const { matrix, annotation, warnings } = await api.countReads({
    files: [writeScratch(reads)],
    annotation: writeScratch(table(gtf)),
    exonBins: true,
    strand: 1,
  });
  t.same(
    matrix.geneIds.map((id, at) => [
      id,
      annotation.features.start[at],
      annotation.features.end[at],
      matrix.get(at, 0),
    ]),
    [
      ['A:E001', 100, 149, 1],
      ['A:E002', 150, 200, 1],
      ['A:E003', 201, 279, 1],
      ['B:E001', 301, 389, 0],
      ['B:E002', 396, 400, 0],
      ['C:E001', 120, 160, 0],
    ],
  );
  t.match(warnings.find(({ code }) => code === 'GENES_WITHOUT_BINS').message, "'D'");
});

t.test("a table's own features need a column of genes", async (t) => {
  const read = (rows, idColumn) =>
    api.readCounts(writeScratch(table(rows)), { asFeatures: true, idColumn });
  const { matrix } = await read(
    [
      ['part', 'gene_id', 'a', 'b'],
      ['p1', 'G', 1, 2],
      ['p2', 'G', 3, 4],
    ],
    'part',
  );
  t.same(
    [matrix.geneIds, matrix.genes.gene_id],
    [
      ['p1', 'p2'],
      ['G', 'G'],
    ],
  );
  await assertRefused(
    t,
    read([
      ['id', 'a', 'b'],
      ['MGI:1918911', 1, 2],
      ['MGI:97490', 3, 4],
    ]),
    'INPUT_INVALID',
    /does not say which gene/,
  );
});

t.test('bootstraps of every form are used, in usage, de and run', async (t) => {
  const features = featureCounts({ genes: 100, switched: 10 });
  const found = [];
  for (const kind of ['kallisto', 'kallisto as text', 'salmon']) {
    const folder = scratchFolder();
    const { tx2gene, samples } = await writeQuantified(folder, features, kind);
    const { matrix } = await api.readCounts(folder, {
      tx2gene,
      asFeatures: true,
      useBootstraps: true,
    });
    found.push(matrix.genes.overdispersion);
    t.ok(
      found[0].every((value, at) => Math.abs(value / matrix.genes.overdispersion[at] - 1) < 1e-12),
      kind,
    );
    if (kind !== 'salmon') continue;
    t.equal(matrix.get(4, 0), (0.99 * features.get(4, 0)) / found.at(-1)[4]);
    const study = ['--counts', folder, '--samples', samples, ...TEST_FLAGS];
    t.match(
      tallyseq(['de', ...study, '--keep-transcripts', '--method', 'edger']).stderr,
      'divided by their overdispersions',
    );
    t.notMatch(tallyseq(['de', ...study, '--tx2gene', tx2gene]).stderr, 'overdispersions');
    const { usage } = await api.runExperiment({
      ...TEST,
      counts: [folder],
      tx2gene,
      samples,
      usage: true,
      output: scratchFolder(),
    });
    const alone = JSON.parse(
      tallyseq(['usage', ...study, '--tx2gene', tx2gene, '--format', 'json']).stdout,
    );
    t.same(
      alone.map(({ pvalue }) => pvalue ?? NaN),
      [...usage.results[0].genes.pvalue],
    );
    t.ok(usage.results[0].summary.significant > 0);

    fs.truncateSync(path.join(folder, 's3/aux_info/bootstrap/bootstraps.gz'), 500);
    await assertRefused(
      t,
      api.readCounts(folder, { keepTranscripts: true, useBootstraps: true }),
      'INPUT_DAMAGED',
      /s3.*bootstraps\.gz/,
    );
  }
});
