const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { writeDrugStudy } = require('../../dist/bench/generate/drug-study.js');
const api = require('../../dist/lib/index.js');
const { tallyseq } = require('../support/cli.js');
const { scratchFolder } = require('../support/scratch.js');

const cwd = scratchFolder();
const at = (...names) => path.join(cwd, ...names);
const read = (...names) => fs.readFileSync(at(...names), 'utf8');
const SAMPLES = ['control1', 'drug1', 'control2', 'drug2', 'control3', 'drug3'];
const BAMS = SAMPLES.map((name) => `study/${name}.bam`);
const READS = ['--samples', 'study/samples.csv', '-a', 'study/genes.gtf'];
const TEST = ['--design', '~ donor + treatment', '--contrast', 'treatment,drug,control'];
const RESULT = 'results/treatment_drug_vs_control.tsv';

function run(...words) {
  const { status, stdout, stderr } = tallyseq(['run', '--json', ...words], { cwd });
  return { status, stderr, ...(status === 0 && JSON.parse(stdout)) };
}

function listing(folder) {
  const names = fs.readdirSync(at(folder), { recursive: true });
  return names
    .filter((name) => !name.startsWith('.cache') && fs.statSync(at(folder, name)).isFile())
    .sort();
}

const QC_ENDINGS = [
  'flagstat',
  'idxstats',
  'stats',
  'rna_metrics',
  'insert_size_metrics',
  'duplicate_metrics',
  'duplication.tsv',
  'saturation.tsv',
];

let planted;
t.before(async () => {
  planted = await writeDrugStudy(at('study'), { genes: 300, donors: 3, fragments: 6000 });
});

t.test('from reads to a report', async (t) => {
  const { outputs, counted } = run(...READS, ...TEST, '--sets', 'study/sets.gmt', '-o', 'out');
  t.strictSame(counted, SAMPLES);
  const figures = [
    ...'assignment dispersion distances library-sizes pca variable-genes'.split(' '),
    ...'ma p-values sets significant-genes volcano'
      .split(' ')
      .map((kind) => `${kind}-treatment_drug_vs_control`),
  ];
  t.strictSame(listing('out'), [
    ...['counts.h5ad', 'counts.tsv', 'counts.tsv.summary'],
    ...figures.flatMap((name) => [`figures/${name}.pdf`, `figures/${name}.svg`]).sort(),
    ...['gene-sets/treatment_drug_vs_control.tsv'],
    ...['multiqc/biotypes_mqc.json', 'multiqc/strandedness_mqc.json', 'normalized.tsv'],
    ...[
      ...SAMPLES.flatMap((name) => QC_ENDINGS.map((ending) => `qc/${name}.${ending}`)),
      'qc/qc_summary.tsv',
    ].sort(),
    ...['report.html', 'reproduce.R'],
    ...'contrasts.tsv counts.tsv.gz model.tsv samples.tsv settings.tsv'
      .split(' ')
      .map((name) => `reproduce/${name}`),
    ...['results.xlsx', RESULT, 'run.json', 'tpm.tsv', 'vst.tsv'],
  ]);
  t.strictSame(
    outputs.sort(),
    listing('out').map((name) => `out/${name}`),
  );

  const counting = ['count', '-p', '--countReadPairs', '-a', 'study/genes.gtf', '-o', 'counts.txt'];
  tallyseq([...counting, '--sample-names', SAMPLES.join(), ...BAMS], { cwd });
  const [own, direct] = await Promise.all(
    ['out/counts.tsv', 'counts.txt'].map(async (name) => (await api.readCounts(at(name))).matrix),
  );
  t.strictSame(
    [own.geneIds, own.sampleNames, own.lengths, own.toArray()],
    [direct.geneIds, SAMPLES, direct.lengths, direct.toArray()],
  );
  t.equal(own.genes.gene_name[0], 'GENE1');
  t.equal(read('out/counts.tsv.summary'), read('counts.txt.summary'));
  const alone = tallyseq(['de', '--counts', 'out/counts.tsv', ...READS.slice(0, 2), ...TEST], {
    cwd,
  });
  t.equal(read('out', RESULT), alone.stdout);

  const { geneIds, padj, log2FoldChange } = await api.readGeneResults(at('out', RESULT));
  const called = [...geneIds.keys()].filter((gene) => padj[gene] < 0.01);
  t.ok(called.length >= 3);
  t.ok(called.every((gene) => log2FoldChange[gene] * planted.get(geneIds[gene]) > 0));

  const record = JSON.parse(read('out/run.json'));
  t.equal(record.versions.tallyseq, api.version);
  t.equal(record.options.design, TEST[1]);
  t.strictSame(
    record.inputs.filter(({ role }) => role === 'alignments').map((input) => input.path),
    BAMS.map((bam) => at(bam)),
  );
  t.match(read('out/report.html'), 'treatment: drug against control');
});

t.test('a second run counts only what has changed', async (t) => {
  const first = read('out/counts.tsv');
  const again = run(...READS, '-T', '1', '-o', 'out');
  t.strictSame([again.counted, read('out/counts.tsv')], [[], first]);
  t.match(
    again.stderr,
    `files of an earlier run, which may have had other samples or options: ${RESULT}`,
  );

  // Another sample's reads, under the old name and date.
  const { atime, mtime } = fs.statSync(at(BAMS[1]));
  const original = fs.readFileSync(at(BAMS[1]));
  fs.copyFileSync(at(BAMS[3]), at(BAMS[1]));
  fs.utimesSync(at(BAMS[1]), atime, mtime);
  t.strictSame(run(...READS, '-o', 'out').counted, ['drug1']);
  const { matrix } = await api.readCounts(at('out/counts.tsv'));
  t.strictSame(matrix.column('drug1'), matrix.column('drug2'));
  fs.writeFileSync(at(BAMS[1]), original);

  t.strictSame(run(...READS, '-s', 'auto,auto,0,auto,auto,auto', '-o', 'out').counted, [
    'drug1',
    'control2',
  ]);
  t.strictSame(run(...READS, '-M', '-o', 'out').counted, SAMPLES);
  for (const entry of fs.readdirSync(at('out/.cache')))
    fs.appendFileSync(at('out/.cache', entry), 'x');
  t.strictSame([run(...READS, '-o', 'out').counted, read('out/counts.tsv')], [SAMPLES, first]);
  fs.appendFileSync(at('study/genes.gtf'), 'chr1\tx\texon\t1\t9\t.\t+\t.\tgene_id "added";\n');
  t.strictSame(run(...READS, '-o', 'out').counted, SAMPLES);
  t.match(read('out/counts.tsv'), /^added\t/m);
  t.ok(fs.readdirSync(at('out/.cache')).some((name) => name.endsWith('.tsi')));
  fs.writeFileSync(
    at('odd-cds.gtf'),
    `${read('study/genes.gtf')}chr1\tx\tCDS\t9\t1\t.\t+\t0\tgene_id "added";\n`,
  );
  t.strictSame(run(...READS, '-a', 'odd-cds.gtf', '--no-qc', '-o', 'no-qc').counted, SAMPLES);
});

t.test('from counts, with what became of the reads', async (t) => {
  const json = tallyseq(
    ['count', '-s', 'auto', ...READS.slice(2), '-o', 'paths.txt', '--json', ...BAMS],
    { cwd },
  );
  fs.writeFileSync(at('summary.json'), json.stdout);
  const counts = ['--counts', 'paths.txt', ...READS.slice(0, 2)];
  for (const [folder, more] of [
    ['beside', []],
    ['given', ['--summaries', 'summary.json']],
  ]) {
    const { samples } = run(...counts, ...more, ...TEST, '--method', 'voom', '-o', folder);
    t.strictSame(samples, SAMPLES, "the sheet's names replace the paths");
    t.equal(read(folder, 'counts.tsv.summary'), read('counts.txt.summary'));
    t.equal(/treated as unstranded/.test(read(folder, 'report.html')), folder === 'given');
  }
  const inPlace = run('--counts', 'given/counts.tsv', '-o', 'given');
  t.strictSame(
    [
      inPlace.outputs.includes('given/counts.tsv'),
      / counts\.tsv[,. ].*Remove/.test(inPlace.stderr),
    ],
    [false, false],
    'its own counts are left in place',
  );

  fs.writeFileSync(
    at('files.csv'),
    read('study/samples.csv')
      .replace(/^control1/m, '=1+1')
      .replace(/,(\w+\.bam)/g, ',study/$1'),
  );
  const byFile = run('--counts', 'paths.txt', '--samples', 'files.csv', '-o', 'by-file');
  t.strictSame(byFile.samples, ['=1+1', ...SAMPLES.slice(1)]);
  t.match(read('by-file/counts.tsv.summary'), /^Status\t'=1\+1\t/);
  fs.writeFileSync(
    at('foreign.summary'),
    read('paths.txt.summary').replace(/^Assigned\t\d+/m, 'Assigned\t9'),
  );
  const foreign = run(...counts, '--summaries', 'foreign.summary', '-o', 'foreign').stderr;
  t.match(foreign, /has 9 assigned in sample 'control1'/);
  t.match(foreign, /of its reads assigned/);

  fs.writeFileSync(at('cut.summary'), read('paths.txt.summary').split('\n').slice(0, 5).join('\n'));
  t.match(
    run(...counts, '--summaries', 'cut.summary', '-o', 'no').stderr,
    /cut.summary: it has no row/,
  );
  fs.writeFileSync(at('other.summary'), read('paths.txt.summary').replace('drug2', 'other'));
  t.match(
    run(...counts, '--summaries', 'other.summary', '-o', 'no').stderr,
    /no single match for sample 'study\/drug2.bam'/,
  );
});

t.test('gene sets and the methods follow the flags', async (t) => {
  const counts = [
    '--counts',
    'counts.txt',
    ...READS.slice(0, 2),
    ...TEST,
    '--sets',
    'study/sets.gmt',
  ];
  const fitting = ['--scaling', 'none', '--keep-all-genes'];
  run(...counts, '--method', 'voom', ...fitting, '--sets-method', 'fry', '-o', 'fry');
  const alone = tallyseq(['enrich', ...counts, ...fitting, '--method', 'fry'], { cwd });
  t.equal(read('fry/gene-sets/treatment_drug_vs_control.tsv'), alone.stdout);

  const { results, geneSets } = run(...counts, '--alpha', '0.001', '-o', 'ora');
  t.equal(geneSets[0].hits, results[0].significant);
  const usual = run(...counts, '-o', 'usual');
  t.equal(usual.geneSets[0].hits, usual.results[0].significant);
  t.match(read('usual/report.html'), 'among the genes with an adjusted p-value below 0.1 ');
  t.match(read('ora/report.html'), 'among the genes with an adjusted p-value below 0.001');

  fs.writeFileSync(at('ora/counts.tsv'), read('ora/counts.tsv').replace(/\t(\d+)$/gm, '\t$1.5'));
  fs.writeFileSync(at('ora/average-lengths.tsv'), '');
  t.match(
    run('--counts', 'ora/counts.tsv', '-o', 'again').stderr,
    /give that as --average-lengths/,
  );
});

t.test('a sample without reads', async (t) => {
  fs.writeFileSync(at('study/empty.sam'), '@SQ\tSN:chr1\tLN:100000000\n');
  fs.writeFileSync(
    at('study/gap.csv'),
    read('study/samples.csv').replace('drug3.bam', 'empty.sam'),
  );
  const reads = ['--samples', 'study/gap.csv', ...READS.slice(2)];
  const { samples, warnings } = run(...reads, ...TEST.slice(0, 2), '-o', 'gap');
  t.strictSame(samples, SAMPLES);
  t.match(
    warnings.map(({ message }) => message).join(),
    /'drug3' has no counts.*plots do not show it/,
  );
  t.match(read('gap/counts.tsv'), /\tdrug3\n/);
  t.match(read('gap/vst.tsv'), /\tcontrol3\n/);
  t.match(read('gap/report.html'), /5 samples with/);

  const tested = run(...reads, ...TEST, '-o', 'gap-tested');
  t.match(tested, { status: 1, stderr: /zero in sample 'drug3'.*gap-tested\/counts.tsv/ });
  t.equal(read('gap-tested/counts.tsv'), read('gap/counts.tsv'));
  const earlier = read('out/counts.tsv');
  t.match(run(...reads, ...TEST, '-o', 'out').stderr, /earlier files in out are unchanged/);
  t.equal(read('out/counts.tsv'), earlier);
});

t.test('faults are found before counting, and leave nothing behind', async (t) => {
  const sheet = read('study/samples.csv');
  fs.writeFileSync(at('study/bad.bam'), fs.readFileSync(at(BAMS[0])).subarray(0, 5000));
  const withSheet = (text, ...words) => {
    fs.writeFileSync(at('study/edited.csv'), text);
    return run('--samples', 'study/edited.csv', ...READS.slice(2), '-o', 'new/folder', ...words);
  };
  const damaged = sheet.replace('drug3.bam', 'bad.bam');
  const REFUSED = [
    [[damaged, '--design', '~ donor + treatmnt'], /treatmnt.*'treatment'/],
    [[damaged, ...TEST.slice(0, 3), 'treatment,drugs,control'], /'drugs'/],
    [[damaged, ...TEST, '--method', 'voom', '--shrink', 'normal'], /is for deseq2/],
    [[damaged, ...TEST, '--sets', 'absent.gmt'], /absent.gmt/],
    [[damaged, '--method', 'voom'], /--method needs --design and --contrast/],
    [[sheet.replace('drug2.bam', 'drug9.bam')], /line 5: Cannot read study\/drug9.bam/],
    [[sheet.replace('drug2.bam', './drug1.bam')], /line 3 and line 5: both samples have the file/],
    [[sheet.replace('file', 'reads').replaceAll('.bam', '')], /no column 'file'.*--file-column/],
  ];
  for (const [words, message] of REFUSED) {
    const { status, stderr } = withSheet(...words);
    t.not(status, 0);
    t.match(stderr, message);
    t.notOk(fs.existsSync(at('new')));
  }
  const before = listing('out').map((name) => read('out', name));
  t.match(withSheet(damaged, '-o', 'out').stderr, /error: .*bad.bam/);
  t.strictSame(
    listing('out').map((name) => read('out', name)),
    before,
  );
});
