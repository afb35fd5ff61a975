const fs = require('node:fs');
const t = require('tap');
const lib = require('../../dist/lib/index.js');
const { sum } = require('../../dist/lib/math/moments.js');
const { recorded } = require('../peers/ask-r.js');
const { tallyseq } = require('../support/cli.js');
const { assertClose } = require('../support/closeness.js');
const { scratchPath, writeScratch } = require('../support/scratch.js');

const { input, answer } = recorded(require.resolve('../normalize/scaling.peer.js'));
const [typical, imported] = ['typical', 'imported'].map((name) => {
  const at = input.cases.findIndex((each) => each.name === name);
  return { ...input.cases[at], inR: answer[at] };
});
const IN_FILES = { relative: 1e-9 };

t.setTimeout(0);

const tsv = (rows) => rows.map((row) => `${row.join('\t')}\n`).join('');

function tableOf(values, genes, lengths) {
  const samples = [...Array(values.length / genes).keys()];
  const rows = [...Array(genes).keys()].map((gene) => [
    `g${gene}`,
    ...(lengths ? [lengths[gene]] : []),
    ...samples.map((sample) => values[sample * genes + gene]),
  ]);
  return tsv([
    ['gene_id', ...(lengths ? ['Length'] : []), ...samples.map((at) => `s${at}`)],
    ...rows,
  ]);
}

const COUNTS = writeScratch(tableOf(typical.counts, typical.genes, typical.lengths));
const SHEET = writeScratch(
  tsv([['sample', 'group'], ...typical.groups.map((group, at) => [`s${at}`, group]).reverse()]),
);
const GROUPS = ['--samples', SHEET, '--design', '~ group'];

function parse(text) {
  const [header, ...rows] = text
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  const columns = header.slice(1).map((_, at) => rows.map((row) => Number(row[at + 1])));
  return { header, ids: rows.map(([id]) => id), columns };
}

function normalize(words, counts = COUNTS, options = {}) {
  const { status, stdout, stderr } = tallyseq(
    ['normalize', '--counts', counts, '--method', ...words],
    options,
  );
  return { status, stdout, stderr, ...parse(stdout) };
}

const shown = ({ columns }, { shownRows } = typical) =>
  columns.map((column) => shownRows.map((row) => column[row]));

t.test('writes what the peers compute, for every gene', async (t) => {
  const { perMillion, sizes, quantiles } = typical.inR;
  const expected = {
    cpm: perMillion.cpm,
    logcpm: perMillion.logCpm,
    fpkm: perMillion.fpkm,
    'size-factors': sizes.normalized,
    quantile: quantiles.normalized,
  };
  for (const [method, values] of Object.entries(expected)) {
    const result = normalize([method]);
    assertClose(t, shown(result), values, IN_FILES, method);
    t.equal(result.ids.length, typical.genes);
  }
});

t.test('writes factors, and CPM on the scaled library sizes', async (t) => {
  const [output, factorsFile] = [scratchPath(), scratchPath()];
  const { stdout } = normalize(['tmm', '-o', output, '--write-factors', factorsFile, '--json']);
  const factors = parse(fs.readFileSync(factorsFile, 'utf8'));
  const { tmm, upperQuartile } = typical.inR.libraryFactors;
  t.same(factors.header, ['sample', 'library_size', 'norm_factor', 'effective_library_size']);
  assertClose(t, factors.columns[1], tmm, IN_FILES, 'factors');
  const scaled = typical.inR.perMillion.cpm.map(
    (cpm, at) => cpm / tmm[Math.floor(at / typical.shownRows.length)],
  );
  assertClose(t, shown(parse(fs.readFileSync(output, 'utf8'))), scaled, IN_FILES, 'values');
  t.match(JSON.parse(stdout), {
    method: 'tmm',
    genes: typical.genes,
    outputs: [output, factorsFile],
  });
  const quartiles = normalize(['upper-quartile', '-o', output, '--write-factors', '-']);
  assertClose(t, quartiles.columns[1], upperQuartile, IN_FILES, 'upper quartile');
});

t.test('TPM from a pipe, by the union of exons', async (t) => {
  const exon = (id, start, end) => [
    '1',
    '.',
    'exon',
    start,
    end,
    '.',
    '+',
    '.',
    `gene_id "${id}";`,
  ];
  const annotation = writeScratch(
    tsv([exon('a', 1, 100), exon('a', 51, 200), exon('b', 501, 600)]),
  );
  const { stdout } = normalize(['tpm', '-a', annotation, '--values-only'], '-', {
    input: 'id\tx\ty\na\t20\t60\nb\t30\t10\n',
  });
  t.equal(stdout, 'gene_id\tx\ty\na\t250000\t750000\nb\t750000\t250000\n');
});

t.test('filters come first', async (t) => {
  const { groups, cpm } = typical.inR.filters;
  const passing = (flags) => [...flags].flatMap((flag, gene) => (flag === '1' ? `g${gene}` : []));
  const result = normalize(['tpm', '--filter-by-expression', ...GROUPS]);
  t.same(result.ids, passing(groups));
  assertClose(t, result.columns.map(sum), Array(6).fill(1e6), IN_FILES, 'TPM sums to a million');
  t.same(normalize(['cpm', '--min-cpm', '50', '--min-samples', '2']).ids, passing(cpm));
  t.match(normalize(['cpm', '--filter-by-expression']).stderr, /all samples as one group/);
});

t.test('control genes', async (t) => {
  const list = writeScratch(
    ['gene_id', ...typical.controls.map((row) => `g${row}`), 'ERCC-1'].join('\r\n'),
  );
  const result = normalize([
    'size-factors',
    '--control-genes',
    list,
    '-o',
    scratchPath(),
    '--write-factors',
    '-',
  ]);
  assertClose(t, result.columns[1], typical.inR.sizes.ratioOfControls, IN_FILES, 'size factors');
  t.match(result.stderr, /1 of 135 control genes were not used.*'ERCC-1'/s);
});

t.test('imported transcripts are corrected for length, unless told not to be', async (t) => {
  const counts = writeScratch(tableOf(imported.counts, imported.genes));
  const lengths = [
    '--average-lengths',
    writeScratch(tableOf(imported.averageLengths, imported.genes)),
  ];
  const { logCpm, normalized } = imported.inR.imported;
  assertClose(
    t,
    shown(normalize(['tmm', '--log', ...lengths], counts), imported),
    logCpm,
    IN_FILES,
    'tmm',
  );
  const sized = normalize(['size-factors', ...lengths], counts);
  assertClose(t, shown(sized, imported), normalized, IN_FILES, 'size factors');
  t.match(sized.stderr, /average transcript length/);
  const plain = normalize(
    ['tmm', ...lengths, '--ignore-average-lengths', '-o', scratchPath(), '--write-factors', '-'],
    counts,
  );
  assertClose(t, plain.columns[1], imported.inR.libraryFactors.tmm, IN_FILES, 'ignored');
});

t.test('qsmooth takes its groups from the sheet, by name', async (t) => {
  const { matrix } = await lib.readCounts(COUNTS);
  const { normalized } = await lib.qsmooth(lib.logCpm(matrix), { groups: typical.groups });
  assertClose(
    t,
    normalize(['qsmooth', '--log', ...GROUPS]).columns,
    normalized.toArray(),
    IN_FILES,
    'values',
  );
});

t.test("qsmooth does not take the groups' depths for biology", async (t) => {
  const isDeep = (at) => typical.groups[Math.floor(at / typical.genes)] === typical.groups[0];
  const counts = typical.counts.map((count, at) => (isDeep(at) ? 5 * count : count));
  const table = writeScratch(tableOf(counts, typical.genes));
  t.match(normalize(['qsmooth', ...GROUPS], table), { status: 2, stderr: /times the reads/ });
  const { matrix } = await lib.readCounts(table);
  const { normalized } = await lib.qsmooth(matrix, { groups: typical.groups });
  const { columns } = normalize(['qsmooth', '--keep-depths', ...GROUPS], table);
  assertClose(t, columns, normalized.toArray(), IN_FILES, 'unless it is told to');
});

t.test('a refusal names the cause, and leaves earlier output alone', async (t) => {
  const output = writeScratch('earlier');
  const refusals = [
    [['tmm'], 1, /zero in sample 'y'/, 'id\tx\ty\na\t1\t0\nb\t2\t0\n'],
    [['size-factors'], 1, /poscounts/, 'id\tx\ty\na\t1\t0\nb\t0\t3\n'],
    [['tpm'], 1, /need gene lengths.*-a/s, 'id\tx\ty\na\t1\t2\n'],
    [['cpm', '--min-total', '5'], 2, /leave no read in 'y'/, 'id\tx\ty\na\t9\t0\nb\t0\t3\n'],
    [['cpm', '--min-total', '1e12'], 2, /No gene passes/],
    [['tpm', '--log'], 2, /--log is for .* means nothing to tpm/],
    [['qsmooth'], 2, /needs the samples' groups/],
    [['tmm', '--control-genes', SHEET], 1, /names none of the genes/],
    [['tmm', '--write-factors', COUNTS], 2, /input/],
  ];
  for (const [words, status, message, table] of refusals) {
    const result = normalize([...words, '-o', output], table && writeScratch(table));
    t.match(result, { status, stderr: message }, words.join(' '));
  }
  t.equal(fs.readFileSync(output, 'utf8'), 'earlier');
});
