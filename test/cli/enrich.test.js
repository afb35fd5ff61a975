const fs = require('node:fs');
const t = require('tap');
const { readTable } = require('../../dist/lib/io/table/read-table.js');
const { GAF, GMT, lines, OBO, RESULTS } = require('../enrich/samples.js');
const { recorded } = require('../peers/ask-r.js');
const { tallyseq } = require('../support/cli.js');
const { assertClose } = require('../support/closeness.js');
const { scratchPath, writeScratch } = require('../support/scratch.js');

const [results, gmt] = [RESULTS, GMT].map((content) => writeScratch(content));
const enrich = (...words) => tallyseq(['enrich', ...words]);
const readOutput = (path) => readTable(path, { expected: 'a table' });

t.test('ora is the default, and writes to standard output', async (t) => {
  const { stdout, stderr } = enrich('--results', results, '--sets', gmt);
  const [header, first, ...rest] = stdout
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  t.same(header, [
    'set',
    'size',
    'direction',
    'pvalue',
    'padj',
    'genes',
    'gene_names',
    'effect',
    'description',
  ]);
  t.same(
    [...first.slice(0, 3), ...first.slice(5, 7)],
    ['GROWTH', '3', 'up', 'ENSMUSG00000000001.4;ENSMUSG00000000002.1', 'Actb;Myc'],
  );
  assertClose(t, Number(first[3]), 13 / 35, { relative: 1e-9 }, 'the p-value');
  t.equal(rest.length, 2);
  t.match(
    stderr,
    /Matched 6 of the sets' 7 genes \(85.7%\): 6 by symbol.\nTested 3 sets with ora, among 7 genes with 3 hits./,
  );
});

t.test('camera-pr on GO annotations, with a summary for programs', async (t) => {
  const output = scratchPath('go.csv');
  const sets = ['--sets', writeScratch(GAF), '--obo', writeScratch(OBO), '--min-size', '2'];
  const { stdout } = enrich(
    '--results',
    results,
    ...sets,
    '--method',
    'camera-pr',
    '-o',
    output,
    '--json',
  );
  t.match(JSON.parse(stdout), {
    method: 'camera-pr',
    sets: 2,
    setsLeftOut: 3,
    matching: { share: 1 },
    outputs: [output],
  });
  t.match((await readOutput(output)).rows[0], ['GO:0000002', '2', 'up']);
});

t.test('fry from counts, through a mapping, equals limma', async (t) => {
  const { input, answer } = recorded(require.resolve('../enrich/methods.peer.js'));
  const [{ geneIds, sampleNames, counts, samples, sets, formula, contrast }] = input.datasets;
  const rowOf = (id, gene) => [
    id,
    ...sampleNames.map((_, at) => counts[at * geneIds.length + gene]),
  ];
  const files = {
    counts: lines(['gene_id', ...sampleNames], ...geneIds.map(rowOf)),
    samples: lines(
      ['sample', 'batch', 'condition'],
      ...sampleNames.map((name, at) => [name, samples.batch[at], samples.condition[at]]),
    ),
    sets: lines(
      ...Object.entries(sets).map(([name, genes]) => [name, '', ...genes.map((id) => `x${id}`)]),
    ),
    mapping: lines(...geneIds.map((id) => [id, `x${id}`])),
  };
  const output = scratchPath('sets.xlsx');
  const words = Object.entries(files).flatMap(([name, content]) => [
    `--${name}`,
    writeScratch(content),
  ]);
  const { stderr } = enrich(
    ...words,
    '--design',
    formula,
    '--contrast',
    contrast.join(),
    '--method',
    'fry',
    '-o',
    output,
  );
  t.match(stderr, /through the mapping/);
  const { rows } = await readOutput(output);
  const { name, pvalue } = answer[0].fry;
  assertClose(
    t,
    name.map((own) => Number(rows.find(([set]) => set === own)[3])),
    pvalue,
    { relative: 1e-6 },
    'p-values',
  );
});

t.test('a list of genes too long for a spreadsheet cell is cut', async (t) => {
  const { geneSetColumns } = require('../../dist/lib/enrich/write-tests.js');
  const geneIds = Array.from({ length: 4000 }, (_, at) => `long-name-${at}`);
  const tests = { geneIds, sets: [{ drivers: Int32Array.from(geneIds.keys()) }] };
  const cellIn = (format) =>
    geneSetColumns(tests, format).find(({ name }) => name === 'genes').values[0];
  t.equal(cellIn('tsv'), geneIds.join(';'));
  t.ok(cellIn('xlsx').length <= 32767 && /\d;\.\.\.$/.test(cellIn('xlsx')));
});

t.test('mistakes are explained, and leave earlier output alone', async (t) => {
  const output = writeScratch('earlier');
  const mistakes = [
    [
      ['--results', results, '--sets', gmt, '--method', 'fry'],
      2,
      /fry takes --counts.*no use for --results/,
    ],
    [
      ['--counts', results, '--sets', gmt],
      2,
      /camera needs --counts, --samples, --design and one --contrast/,
    ],
    [['--results', results], 2, /--sets FILE/],
    [['--results', output, '--sets', gmt], 2, /would overwrite/],
    [
      ['--results', results, '--sets', writeScratch(GMT.toUpperCase())],
      1,
      /'ACTB'.*'Actb'.*--ignore-case/,
    ],
  ];
  for (const [words, status, stderr] of mistakes)
    t.match(enrich(...words, '-o', output), { status, stderr });
  t.equal(fs.readFileSync(output, 'utf8'), 'earlier');
});
