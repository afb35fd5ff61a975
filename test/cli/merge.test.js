const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { MERGE_OPTIONS } = require('../../dist/lib/cli/merge.js');
const { readCounts } = require('../../dist/lib/index.js');
const { inShell, tallyseq } = require('../support/cli.js');
const { scratchFolder, writeScratch } = require('../support/scratch.js');
const { repeat, samText } = require('../support/small-inputs.js');
const { writeQuantFiles } = require('../matrix/quant-files.js');
const { input } = require('../matrix/transcripts.peer.js');

const cwd = scratchFolder();
const put = (name, content) => fs.writeFileSync(path.join(cwd, name), content);
const get = (name) => fs.readFileSync(path.join(cwd, name), 'utf8');
const run = (line, options) => tallyseq(line.split(' '), { cwd, ...options });

put(
  'genes.gtf',
  [
    ['g1', 100, 'A', 'protein_coding'],
    ['g2', 300, 'A', 'protein_coding'],
    ['g3', 500, '=B', 'lncRNA'],
  ]
    .map(
      ([id, start, name, type]) =>
        `chr1\tx\texon\t${start}\t${start + 99}\t.\t+\t.\tgene_id "${id}"; gene_name "${name}"; gene_type "${type}"; tier 2;\n`,
    )
    .join(''),
);
put('runs.csv', 'gene,a1,a2,b,c\ng1,1,2,3,4\ng2,10,20,30,40\ng3,5,6,7,8\n');

t.test('merging the counts of each file equals counting them together', async (t) => {
  for (const [name, step] of [
    ['a', 37],
    ['b', 59],
  ]) {
    put(`${name}.sam`, samText(repeat(12, (at) => `r${at} 0 chr1 ${100 + at * step} 30 20M`)));
  }
  for (const [output, files] of [
    ['a', 'a.sam'],
    ['b', 'b.sam'],
    ['all', 'a.sam b.sam'],
  ]) {
    t.equal(
      run(`count -a genes.gtf --extraAttributes gene_name,tier -o ${output}.txt ${files}`).status,
      0,
    );
  }
  const merged = run('merge a.txt b.txt').stdout;
  t.equal(merged, run('merge all.txt').stdout);
  t.match(merged, /^gene_id\tgene_name\tgene:tier\tLength\ta.sam\tb.sam\ng1\tA\t2\t100\t3\t2\n/);
});

t.test('the matrix is changed in the documented order', async (t) => {
  put('names.csv', 'run,sample\na1,a\na2,a\n');
  put('wanted.txt', 'gene\nA\ng3\nnone\n');
  const { stdout, stderr } = run(
    'merge runs.csv -a genes.gtf --drop-samples c --rename b=-b --collapse names.csv --keep-genes wanted.txt --sum-by gene_name --format csv',
  );
  t.equal(
    stdout,
    `gene_id,gene_name,gene_biotype,summed_ids,Length,a,'-b\nA,A,protein_coding,"g1;g2",200,33,33\n'=B,'=B,lncRNA,g3,100,11,7\n`,
  );
  t.match(stderr, /lack 1 of the 3 genes.*'none'/);
  const tidy = run(
    'merge - -a genes.gtf --biotypes lncRNA --keep-samples c,b --long --values-only --quiet',
    { input: get('runs.csv') },
  );
  t.strictSame([tidy.stdout, tidy.stderr], ['gene_id\tsample\tcount\ng3\tc\t8\ng3\tb\t7\n', '']);
});

t.test('average lengths are written beside the counts, and read back', async (t) => {
  const files = writeQuantFiles(path.join(cwd, 'salmon'), 'salmon', input.samples);
  put('map.tsv', input.samples[0].map(({ id, gene }) => `${id}\t${gene}\n`).join(''));
  const { stdout } = inShell(
    'tallyseq merge salmon/* --tx2gene <(gzip -c map.tsv) -o c.xlsx --write-lengths l.xlsx --json',
    [],
    { cwd },
  );
  t.match(JSON.parse(stdout), {
    genes: 6,
    samples: ['s1'],
    transcripts: { matched: 11, readFraction: 1 },
    outputs: ['c.xlsx', 'l.xlsx'],
  });
  const direct = await readCounts(files, { tx2gene: path.join(cwd, 'map.tsv') });
  const back = await readCounts(path.join(cwd, 'c.xlsx'), {
    averageLengths: path.join(cwd, 'l.xlsx'),
  });
  t.strictSame(back.matrix.toArray(), direct.matrix.toArray());
  t.strictSame(back.matrix.averageLengths.toArray(), direct.matrix.averageLengths.toArray());
});

t.test('a failure leaves earlier files as they were', async (t) => {
  put('out.tsv', 'earlier');
  put('bad.csv', 'gene,d\ng1,1\ng2,-1\ng3,1\n');
  const before = fs.readdirSync(cwd);
  t.match(run('merge runs.csv bad.csv -o out.tsv'), {
    status: 1,
    stderr: /^error: bad.csv, line 3/,
  });
  t.match(run('merge runs.csv -o runs.csv'), { status: 2, stderr: /would overwrite the input/ });
  t.match(run('merge runs.csv --rename x=y -o out.tsv'), {
    status: 2,
    stderr: /'x', but the samples are 'a1'/,
  });
  t.strictSame([get('out.tsv'), fs.readdirSync(cwd)], ['earlier', before]);
});

t.test('the manual has every flag', async (t) => {
  const page = fs.readFileSync(path.join(__dirname, '../../docs/matrices.md'), 'utf8');
  const flags = Object.values(MERGE_OPTIONS).map(({ flag }) => /--[\w-]+/.exec(flag)[0]);
  t.strictSame(
    flags.filter((flag) => !page.includes(flag)),
    [],
  );
});

t.test('a table of new names must say just that', async (t) => {
  const collapse = (names) => {
    const counts = writeScratch('gene_id,1,2,3\ng1,1,10,100\n');
    return tallyseq(['merge', counts, '--collapse', writeScratch(names)]);
  };
  t.equal(collapse(',run,sample\n1,1,a\n2,2,b\n3,3,a\n').stdout, 'gene_id\ta\tb\ng1\t101\t10\n');
  for (const [names, message] of [
    ['run,bases,sample\n3,150,a\n1,150,b\n', /has 3 columns/],
    ['run,sample,group\n1,1,a\n2,2,a\n', /has 3 columns/],
    ['run,sample\n1,NA\n2,NA\n', /give '1' exactly one new name/],
    ['11,a\n2,a\n3,b\n', /'11'/],
  ]) {
    t.match(collapse(names), { stdout: /^$/, stderr: message });
  }
});
