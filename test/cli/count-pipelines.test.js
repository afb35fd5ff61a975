// The flags by which pipelines drive count and strand.
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { readCounts } = require('../../dist/lib/index.js');
const { inShell, tallyseq } = require('../support/cli.js');
const { scratchFolder } = require('../support/scratch.js');
const { repeat, safText, samText } = require('../support/small-inputs.js');

const cwd = scratchFolder();
const read = (name) => fs.readFileSync(path.join(cwd, name), 'utf8');
const write = (name, text) => fs.writeFileSync(path.join(cwd, name), text);
const run = (line) => tallyseq(line.split(' '), { cwd });
const sectionOf = (name) => JSON.parse(read(`${name}_mqc.json`)).data;
const belowComment = (name) => read(name).replace(/^#.*\n/, '');

const row = (type, start, attributes) =>
  `chr1\t.\t${type}\t${start}\t${start + 100}\t.\t+\t.\t${attributes}\n`;
write(
  'genes.gtf',
  row('exon', 100, 'gene_id "A"; gene_name "a"; gene_biotype "protein_coding";') +
    row('exon', 300, 'gene_id "B"; gene_type "lncRNA";') +
    row('exon', 500, 'gene_id "C"; gene_biotype "protein_coding";') +
    row('exon', 700, 'gene_id "D";'),
);
const readsAt = (count, position, flags) =>
  repeat(count, (at) => `r${position}.${flags}.${at} ${flags} chr1 ${position} 30 20M`);
write(
  'reverse.sam',
  samText([
    ...readsAt(200, 110, 16),
    ...readsAt(30, 310, 16),
    ...readsAt(5, 510, 16),
    ...readsAt(5, 710, 16),
    ...readsAt(10, 510, 0),
  ]),
);
write('empty.sam', samText([]));

t.test('count --json prints the samples of the main table, and all outputs', async (t) => {
  const words = 'count -a genes.gtf -o out -s auto --json --sample-names x,y -R CORE'.split(' ');
  const { stdout } = tallyseq([...words, '--also', '-o more -s 1', 'reverse.sam', 'empty.sam'], {
    cwd,
  });
  const summary = JSON.parse(stdout);
  t.match(summary, { command: 'count', samples: { length: 2 } });
  t.has(summary.samples, [
    { sample: 'x', file: 'reverse.sam', strand: 2, total: 250, statuses: { Assigned: 240 } },
    { sample: 'y', total: 0, strandEvidence: { forwardFraction: null } },
  ]);
  const reports = ['reverse.sam.featureCounts', 'empty.sam.featureCounts'];
  t.same(summary.outputs, ['out', 'out.summary', 'more', 'more.summary', ...reports]);
  t.ok(summary.warnings.some(({ code }) => code === 'NO_READS'));
  t.match(read('more'), /\tLength\tx\ty\n/);
  t.match(read('out.summary'), /^Status\tx\ty\n/);
});

t.test("strand --json takes the table's place", async (t) => {
  const { stdout } = run('strand -a genes.gtf --json --sample-names x reverse.sam');
  t.has(JSON.parse(stdout), {
    command: 'strand',
    samples: [{ sample: 'x', strand: 2, reverseFraction: 0.96, informativeReads: 250 }],
  });
});

t.test('contradictory flags are refused', async (t) => {
  write('linked', '');
  fs.linkSync(path.join(cwd, 'linked'), path.join(cwd, 'q.biotypes_mqc.json'));
  for (const [flags, message] of [
    ['-o - --json', /--json and a table would share standard output/],
    ['-o out --sample-names x,y', /a name for each file, which makes 1, but lists 2/],
    ['-o out --sample-names x,x empty.sam', /lists 'x' twice/],
    ['-o linked --multiqc q', /would overwrite the output/],
  ]) {
    const { status, stderr } = run(`count -a genes.gtf ${flags} reverse.sam`);
    t.match({ status, stderr }, { status: 2, stderr: message }, flags);
  }
});

t.test('--multiqc writes both sections, and leaves the table as it is', async (t) => {
  const flags = '-a genes.gtf --extraAttributes gene_name,gene_type reverse.sam empty.sam';
  run(`count -o plain ${flags}`);
  const { stderr } = run(`count -o out --multiqc qc ${flags}`);
  t.equal(belowComment('out'), belowComment('plain'));
  t.match(stderr, /counted as unstranded .* but looks reverse/);
  t.same(sectionOf('qc.biotypes'), {
    'reverse.sam': { protein_coding: 215, lncRNA: 30, unknown: 5 },
    'empty.sam': { protein_coding: 0, lncRNA: 0, unknown: 0 },
  });
  const common = { counted_as: 'unstranded' };
  t.same(sectionOf('qc.strandedness'), {
    'reverse.sam': {
      ...common,
      inferred: 'reverse',
      confident: 'yes',
      forward_percent: 4,
      reverse_percent: 96,
      informative_reads: 250,
    },
    'empty.sam': { ...common, inferred: 'unstranded', confident: 'no', informative_reads: 0 },
  });
});

t.test('biotypes come from a pipe, per feature and from the parents of GFF3 rows', async (t) => {
  inShell('tallyseq count -a <(cat genes.gtf) -f -s 2 -o out --multiqc ./ reverse.sam', [], {
    cwd,
  });
  t.same(sectionOf('biotypes')['reverse.sam'], { protein_coding: 205, lncRNA: 30, unknown: 5 });
  write(
    'genes.gff3',
    row('gene', 100, 'ID=A;gene_biotype=rRNA') +
      row('transcript', 100, 'ID=T;Parent=A') +
      row('exon', 100, 'Parent=T'),
  );
  run('count -a genes.gff3 -o out --multiqc qc reverse.sam');
  t.same(sectionOf('qc.biotypes'), { 'reverse.sam': { rRNA: 200 } });
});

t.test('an annotation without attributes gives unknown biotypes and a notice', async (t) => {
  write('genes.saf', safText(['A chr1 100 200 +']));
  const { stderr } = run('count -a genes.saf -s 2 -o out --multiqc qc reverse.sam');
  t.match(stderr, /notice: genes.saf gives its genes no biotype/);
  t.same(sectionOf('qc.biotypes'), { 'reverse.sam': { unknown: 200 } });
});

t.test('a failed run writes no section', async (t) => {
  write('bad.sam', '>not\nACGT\n');
  const before = fs.readdirSync(cwd);
  t.equal(run('count -a genes.gtf -o failed --multiqc failed reverse.sam bad.sam').status, 1);
  t.same(fs.readdirSync(cwd), before);
});

t.test('formulas and markup stay text, and the table reads back', async (t) => {
  const ids = ['=1+1', '@SUM(A1)', "'-x", '-5'];
  const rows = ids.flatMap((id, at) =>
    [100, 300].map((start) =>
      row('exon', start + (at >> 1) * 1000, `gene_id "${id}"; note "+${start}"; gene_type "<b>x";`),
    ),
  );
  write('odd.gtf', rows.join('').replaceAll('chr1', '=c'));
  write('odd.sam', samText(['r 0 =c 191 30 10M99N10M'], { contigs: ['=c'] }));
  const names = ['=A1', '<img src="x">', '&lt;i&gt; R&D'];
  const flags = '-a odd.gtf -o odd -O -J --extraAttributes note --multiqc odd'.split(' ');
  const more = ['--sample-names', names.join(), '--also', '-o exons -f'];
  tallyseq(['count', ...flags, ...more, ...names.map(() => 'odd.sam')], { cwd });

  t.match(
    belowComment('odd'),
    "\n'=1+1\t'=c;=c\t100;300\t200;400\t+;+\t202\t'+100;+300\t1\t1\t1\n",
  );
  for (const file of ['odd', 'exons', 'odd.summary', 'odd.jcounts']) {
    const cells = belowComment(file).split(/[\t\n]/);
    t.ok(cells.includes("'=A1"), file);
    t.same(
      cells.filter((cell) => /^[=+@-]/.test(cell) && !/^(\+;\+|[+-]\d*)$/.test(cell)),
      [],
    );
  }
  const { matrix } = await readCounts(path.join(cwd, 'odd'));
  t.same([matrix.geneIds, matrix.sampleNames], [ids, names]);

  const labels = ["'=A1", '＜img src=＂x＂＞', '＆lt;i＆gt; R&D'];
  t.same(read('odd.summary').split('\n')[0].split('\t').slice(1), labels);
  t.same(Object.keys(sectionOf('odd.strandedness')), labels);
  t.same(sectionOf('odd.biotypes')[labels[1]], { '＜b＞x': 2 });
});
