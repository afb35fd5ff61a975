// Every route, on one project. The tests run in order, and later ones use the files of earlier ones.
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { gunzipSync } = require('node:zlib');
const t = require('tap');
const { FRAGMENT_LENGTH } = require('../../dist/bench/generate/planted-reads.js');
const { until } = require('../support/cli.js');
const { scratchFolder } = require('../support/scratch.js');
const { cwltool, readRows, run, snakemakeCommand, start } = require('./engines.js');
const { AWKWARD, CONTRAST, DESIGN, NAMES, writeProject, writeSheet } = require('./project.js');

let project;
t.before(async () => (project = await writeProject(scratchFolder())));

const inProject = (...parts) => path.join(project.folder, ...parts);
const bamOf = (route, name) => inProject('results', route, 'bam', `${name}.bam`);
const modified = (file) => fs.statSync(inProject(file)).mtimeMs;

function command(settings, ...words) {
  // The duplication estimate clears a gigabyte of memory for each sample.
  const fastp = ['--dont_eval_duplication'];
  const extra = {
    fastp,
    salmon: ['--fldMean', FRAGMENT_LENGTH.mean, '--fldSD', FRAGMENT_LENGTH.sd],
  };
  return snakemakeCommand(project.folder, { ...project.config, extra, ...settings }, ...words);
}
const snakemake = (...given) => run(project.folder, command(...given));

function countsIn(file) {
  return Object.entries(readRows(file)).map(([gene, row]) => [gene, ...NAMES.map((n) => row[n])]);
}

function assertEqualsOneRun(t, matrix, route) {
  const bams = NAMES.map((name) => bamOf(route, name));
  const flags = ['-a', project.config.annotation, '-s', '2', '--sample-names', NAMES.join(',')];
  run(project.folder, ['tallyseq', 'count', ...flags, '-o', 'together.txt', ...bams]);
  const expected = countsIn(inProject('together.txt'));
  t.equal(expected.length, project.planted.genome.genes.length);
  t.same(countsIn(matrix), expected, 'the scattered matrix equals a single run');
}

/** Only a correction for length can tell the gene that switches isoform from one that falls. */
function assertFindsPlanted(t, results, { correctsForLength }) {
  const rows = Object.entries(readRows(results));
  const found = (sign) =>
    rows
      .filter(([, { padj, log2FoldChange }]) => padj < 0.001 && sign * log2FoldChange > 1)
      .map(([gene]) => gene);
  const { up, down, switched } = project.planted;
  t.same(found(1), up, 'the genes planted up, and no others');
  t.same(found(-1), [...down, ...(correctsForLength ? [] : [switched])].sort(), 'and down');
}

function assertReports(t, route, modules) {
  const out = inProject('results', route);
  const correctsForLength = route === 'salmon';
  assertFindsPlanted(t, `${out}/report/results/effect.tsv`, { correctsForLength });
  const { gene_name: name } = readRows(`${out}/counts.tsv`)[project.planted.up[0]];
  t.ok(fs.readFileSync(`${out}/report/report.html`, 'utf8').includes(name), 'the report names one');
  // MultiQC writes a missing figure as NaN, which JSON lacks.
  const data = fs.readFileSync(`${out}/multiqc/multiqc_data/multiqc_data.json`, 'utf8');
  const multiqc = JSON.parse(data.replaceAll(' NaN', ' null'));
  const samplesOf = (module) => Object.keys(multiqc.report_saved_raw_data[`multiqc_${module}`]);
  for (const module of modules) t.same(samplesOf(module).sort(), NAMES.toSorted(), module);
  if (route !== 'salmon') t.ok(samplesOf('picard_insertSize').includes(`${NAMES[0]}_FR`));
}

const CHECKED = [
  'samtools_stats',
  'samtools_flagstat',
  'samtools_idxstats',
  'picard_RnaSeqMetrics',
  'picard_dups',
];
const WITH_SUBREAD = { route: 'subread', trimmer: 'adapterremoval' };
const COUNTED = ['featureCounts', 'tallyseq_strandedness_table', 'tallyseq_biotypes_plot'];

t.test('a run that is killed in the middle of a file resumes', async (t) => {
  const [victim] = NAMES;
  const shims = scratchFolder();
  const hanging = path.join(shims, 'hanging');
  const script = `#!/bin/bash
    [[ $1 == sort && \${!#} == */${victim}.bam ]] || PATH=\${PATH#*:} exec samtools "$@"
    echo 'half a BAM' >"\${!#}"; touch "$(dirname "$0")/hanging"; exec sleep 600`;
  fs.writeFileSync(path.join(shims, 'samtools'), script, { mode: 0o755 });

  const engine = start(project.folder, command({}), shims);
  const ended = once(engine, 'exit');
  const hasEnded = () => (engine.exitCode ?? engine.signalCode) !== null;
  const kill = () => hasEnded() || process.kill(-engine.pid, 'SIGKILL');
  t.teardown(kill);
  await until(() => fs.existsSync(hanging) || hasEnded());
  kill();
  t.same(await ended, [null, 'SIGKILL']);
  t.equal(fs.readFileSync(bamOf('hisat2', victim), 'utf8'), 'half a BAM\n');
  const finished = [`results/fastp/${victim}.fastp.json`, 'results/index/hisat2/genome.1.ht2'];
  const times = finished.map(modified);

  snakemake({}, '--unlock');
  snakemake({}, '--rerun-incomplete');
  t.same(finished.map(modified), times, 'finished jobs are not repeated');
  run(project.folder, ['samtools', 'quickcheck', bamOf('hisat2', victim)]);
  t.match(snakemake({}).stderr, 'Nothing to be done');
});

t.test(
  'mates that change places, and a genome replaced by an older one, are noticed',
  async (t) => {
    const sheet = fs.readFileSync(inProject(project.config.samples), 'utf8');
    const swapped = sheet.replace(/ 0\.([12])\./g, (_, mate) => ` 0.${3 - mate}.`);
    fs.writeFileSync(inProject('raw/swapped.csv'), swapped);
    const genome = inProject(project.config.genome);
    const { mtimeMs } = fs.statSync(genome);
    fs.utimesSync(genome, 1e9, 1e9);
    const { stdout } = snakemake({ samples: 'raw/swapped.csv' }, '--dry-run');
    fs.utimesSync(genome, mtimeMs / 1000, mtimeMs / 1000);
    for (const rule of ['gather_reads', 'hisat2_index']) t.match(stdout, `rule ${rule}:`);
  },
);

t.test('HISAT2', async (t) => {
  assertEqualsOneRun(t, inProject('results/hisat2/counts.tsv'), 'hisat2');
  assertReports(t, 'hisat2', [...COUNTED, ...CHECKED, 'hisat2', 'fastp']);
  const summaries = NAMES.flatMap(
    (name) => require(inProject('results/hisat2/counts', name, 'summary.json')).samples,
  );
  t.same(
    summaries.map(({ layout, strand }) => [layout, strand]),
    NAMES.map((_, at) => [at % 3 === 0 ? 'paired' : 'single', 2]),
  );
  const [{ mates }] = project.planted.samples;
  const { summary } = require(inProject(`results/fastp/${NAMES[0]}.fastp.json`));
  t.equal(summary.before_filtering.total_reads, 2 * mates[0].length, 'both lanes are used');

  const introns = project.planted.genome.genes.flatMap(({ strand, transcripts }) =>
    transcripts.flatMap(({ exons }) =>
      exons.slice(1).map(({ start }, at) => `chr1\t${exons[at].end - 1}\t${start}\t${strand}`),
    ),
  );
  const sites = fs.readFileSync(inProject('results/hisat2/splice_sites.tsv'), 'utf8');
  t.same(sites.trim().split('\n').sort(), [...new Set(introns)].sort(), 'the splice sites');
});

t.test('STAR', async (t) => {
  snakemake({ route: 'star', method: 'edger', bam_index: 'csi' });
  assertEqualsOneRun(t, inProject('results/star/counts.tsv'), 'star');
  assertReports(t, 'star', [...COUNTED, ...CHECKED, 'star']);
  t.ok(fs.existsSync(`${bamOf('star', NAMES[0])}.csi`));
});

t.test('AdapterRemoval and Subread', async (t) => {
  snakemake(WITH_SUBREAD);
  assertEqualsOneRun(t, inProject('results/subread/counts.tsv'), 'subread');
  assertReports(t, 'subread', [...COUNTED, ...CHECKED, 'adapter_removal']);
  const { stdout } = snakemake({ trimmer: 'adapterremoval' }, '--dry-run');
  t.match(stdout, 'rule hisat2:', 'another trimmer aligns the reads again');
});

t.test('both trimmers cut an adapter off', async (t) => {
  const [first, second] = project.planted.samples[0].mates.map((records) => records.slice(0, 500));
  const ADAPTERS = ['AGATCGGAAGAGCACACGTCTGAACTCCAGTCA', 'AGATCGGAAGAGCGTCGTGTAGGGAAAGAGTGT'];
  const COMPLEMENT = { A: 'T', C: 'G', G: 'C', T: 'A', N: 'N' };
  for (const [mate, records] of [first, second].entries()) {
    const shortFragments = records.map((record, at) => {
      const insert = [...first[at].split('\n')[1].slice(0, 40)];
      const bases =
        (mate === 0 ? insert : insert.reverse().map((base) => COMPLEMENT[base])).join('') +
        ADAPTERS[mate];
      return `${record.split('\n')[0]}\n${bases}\n+\n${'S'.repeat(bases.length)}\n`;
    });
    fs.writeFileSync(inProject(`short${mate}.fq`), shortFragments.join(''));
  }
  writeSheet(inProject('short.csv'), [
    { sample: 'short', fastq_1: 'short0.fq', fastq_2: 'short1.fq' },
  ]);
  for (const [trimmer, folder] of [
    ['fastp', 'trimmed'],
    ['adapterremoval', 'adapterremoval/trimmed'],
  ]) {
    const target = `results/${folder}/short`;
    snakemake({ samples: 'short.csv', design: null, contrasts: null, trimmer }, target);
    const lines = gunzipSync(fs.readFileSync(inProject(target, 'short_R1.fastq.gz')))
      .toString()
      .split('\n');
    t.ok(lines.filter((line, at) => at % 4 === 1 && line.length === 40).length > 490, trimmer);
  }
});

t.test('Salmon', async (t) => {
  const { stderr } = snakemake({ route: 'salmon', strandedness: 'reverse' });
  t.notMatch(stderr, 'differ in strandedness');
  assertReports(t, 'salmon', ['salmon', 'fastp']);
});

t.test('a sheet of BAM files', async (t) => {
  const rows = project.groups.map((group, at) => {
    const bam = `${AWKWARD} ${at}.bam`;
    fs.copyFileSync(bamOf('star', group.sample), inProject(bam));
    return { ...group, bam, strandedness: at === 0 ? 'unstranded' : '' };
  });
  writeSheet(inProject('bams.csv'), rows);
  const { stderr } = snakemake({ samples: 'bams.csv', method: 'voom' });
  assertReports(t, 'bam', [...COUNTED, ...CHECKED]);
  t.match(stderr, /007.log: warning: .* counted as unstranded .* but looks reverse/);
  t.match(stderr, /differ in strandedness \(unstranded: 007; reverse: wt-2, /);
  const withoutFirst = (route) =>
    countsIn(inProject('results', route, 'counts.tsv')).map((row) => row.toSpliced(1, 1));
  t.same(withoutFirst('bam'), withoutFirst('star'));
});

t.test('CWL', async (t) => {
  const entry = (kind) => (name) => ({
    class: kind,
    location: pathToFileURL(path.resolve(project.folder, name)).href,
  });
  const [file, folder] = [entry('File'), entry('Directory')];
  const annotation = file(project.config.annotation);
  const analysis = { samples: file(project.config.samples), design: DESIGN, contrast: CONTRAST };

  const samples = NAMES.map((name, at) => ({ name, alignments: file(`${AWKWARD} ${at}.bam`) }));
  const counted = cwltool('count-samples.cwl', {
    samples,
    annotation,
    sheet: analysis.samples,
    design: DESIGN,
    contrasts: [CONTRAST],
  });
  assertFindsPlanted(t, `${counted.report.path}/results/effect.tsv`, { correctsForLength: false });
  t.match(fs.readFileSync(`${counted.report.path}/report.html`, 'utf8'), 'Assigned');
  t.equal(cwltool('count-samples.cwl', { samples: samples.slice(0, 1), annotation }).report, null);
  assertEqualsOneRun(t, counted.matrix.path, 'star');
  t.ok(fs.existsSync(path.join(counted.qc[0].path, `${NAMES[0]}.rna_metrics`)));
  t.equal(counted.multiqc.flat().length, 3 * NAMES.length);

  const tables = NAMES.map((name) => folder(`results/salmon/quant/${name}`));
  const { matrix, average_lengths } = cwltool('merge.cwl', {
    tables,
    sample_names: NAMES,
    annotation,
    write_lengths: true,
  });
  const { results } = cwltool('de.cwl', { counts: matrix, average_lengths, ...analysis });
  assertFindsPlanted(t, results.path, { correctsForLength: true });
});

t.test("MultiQC, as it comes, reads our summary as featureCounts'", async (t) => {
  const cwd = scratchFolder();
  const flags = ['-a', inProject(project.config.annotation), '-s', '2', '-o'];
  fs.mkdirSync(path.join(cwd, 'bam'));
  const bamFor = (name, sample) => {
    fs.copyFileSync(bamOf('star', sample), path.join(cwd, `bam/${name}.sorted.bam`));
    return `bam/${name}.sorted.bam`;
  };
  run(cwd, ['featureCounts', ...flags, 'theirs.txt', bamFor('theirs', NAMES[1])]);
  for (const [name, sample] of Object.entries({ ours: NAMES[1], other: NAMES[4] })) {
    run(cwd, [
      'tallyseq',
      'count',
      ...flags,
      `${name}.txt`,
      ...['--multiqc', name, '--qc', 'qc'],
      bamFor(name, sample),
    ]);
  }
  run(cwd, ['multiqc', '--cl-config', 'no_version_check: true', '.']);

  const [summaries, strands, biotypes] = COUNTED.map((module) =>
    readRows(path.join(cwd, `multiqc_data/multiqc_${module}.txt`)),
  );
  t.same(summaries.ours, summaries.theirs);
  t.same([strands, biotypes].map(Object.keys), Array(2).fill(['other', 'ours']));
  t.match(strands.ours, { counted_as: 'reverse', inferred: 'reverse' });
  const total = Object.values(biotypes.ours).reduce((sum, count) => sum + Number(count), 0);
  t.equal(total, Number(summaries.theirs.Assigned));
  const page = fs.readFileSync(path.join(cwd, 'multiqc_report.html'), 'utf8');
  for (const title of ['Strandedness', 'Biotypes']) t.ok(page.includes(`>${title}</h2>`), title);
});

t.test('a prebuilt index gives the same results', async (t) => {
  const [, sample] = NAMES;
  const contentOf = (route, target) =>
    route === 'salmon'
      ? Object.entries(readRows(inProject(target, 'quant.sf'))).map(([id, row]) => id + row.Length)
      : run(project.folder, ['samtools', 'view', target]).stdout.split('\n').sort();
  for (const route of ['hisat2', 'star', 'subread', 'salmon']) {
    const target = `results/${route}/${route === 'salmon' ? `quant/${sample}` : `bam/${sample}.bam`}`;
    const expected = contentOf(route, target);
    const folder = `${AWKWARD} ${route}`;
    fs.renameSync(inProject('results/index', route), inProject(folder));
    fs.rmSync(inProject(target), { recursive: true });
    const index = ['hisat2', 'subread'].includes(route) ? `${folder}/genome` : folder;
    snakemake(
      { ...(route === 'subread' && WITH_SUBREAD), route, index, genome: null, transcripts: null },
      target,
    );
    t.ok(expected.length > 100);
    t.same(contentOf(route, target), expected, route);
  }
});
