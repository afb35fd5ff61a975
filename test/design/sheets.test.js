const t = require('tap');
const {
  attachSamples,
  CountMatrix,
  createDesign,
  listSamples,
  readSampleSheet,
} = require('../../dist/lib/index.js');
const { tallyseq } = require('../support/cli.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchFolder, writeScratch } = require('../support/scratch.js');

/** Each sample's one count is its position. */
const matrixOf = (sampleNames, more) =>
  new CountMatrix({ geneIds: ['g'], sampleNames, counts: [...sampleNames.keys()], ...more });
const sheetOf = (text, options) => readSampleSheet(writeScratch(text), options);
const attach = async (columns, text, options) =>
  attachSamples(matrixOf(columns), await sheetOf(text), options);
const listing = (names) =>
  `sample\tgroup\n${names.map((name, at) => `${name}\tg${at}\n`).join('')}`;
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

t.test('columns are typed, and names stay text', async (t) => {
  const sheet = await sheetOf(
    '\uFEFFMy study\n\nid;rin;batch;note;reads\n1.10; 7,5 ;01;NA;n/a\n;;;;\n1.1;8;02;x;3\n',
  );
  t.same(
    { ...listSamples(sheet).samples, id: 0 },
    { id: 0, rin: [7.5, 8], batch: ['01', '02'], note: [null, 'x'], reads: [null, 3] },
  );
  t.same(codesOf(sheet), ['TITLE_SKIPPED', 'SAME_NUMBER_SPELT_TWICE']);
  t.strictSame(listSamples(sheet).samples.id, ['1.10', '1.1']);
  t.strictSame(attachSamples(matrixOf(['1.1', '1.10']), sheet).matrix.samples.rin, [8, 7.5]);
});

t.test('an ambiguous number matters only to a design that uses it', async (t) => {
  const text = 'sample\tgroup\tyield\na\tx\t1,250\nb\ty\t980\nc\ty\t1,100\n';
  const samples = listSamples(await sheetOf(text));
  t.equal(createDesign('~ group', samples).coefficients.length, 2);
  t.throws(() => createDesign('~ yield', samples), /--decimal/);
  t.same((await sheetOf(text, { decimal: 'point' })).cells.yield, [1250, 980, 1100]);
});

t.test('rows without counts do not decide the type of a column', async (t) => {
  const { matrix, warnings } = await attach(['a', 'b'], 'sample,age\n,years\na,31\nb,45\n');
  t.strictSame(matrix.samples.age, [31, 45]);
  t.match(warnings, [{ message: /the row without a name in .*line 2/ }]);
});

t.test('a sheet alone lists its samples', async (t) => {
  const list = async (text, options) => listSamples(await sheetOf(text), options);
  t.same((await list('file,Sample ID,g\na.bam,001,x\nb.bam,002,y\n')).sampleNames, ['001', '002']);
  t.same((await list('g\tdose\na\tx\t1\nb\ty\t2\n')).sampleNames, ['a', 'b'], "R's row names");
  t.same((await list(',run,g\n1,a,x\n2,b,y\n')).sampleNames, ['a', 'b'], 'not row numbers');
  t.same((await list('g,file\nx,a.bam\nx,b.bam\n')).sampleNames, ['a.bam', 'b.bam'], 'not groups');
  await assertRefused(
    t,
    list('sample,g\na,x\n,y\n'),
    'INPUT_INVALID',
    /line 3: the column 'sample' is empty/,
  );
  await assertRefused(
    t,
    list('sample,g\na,x\n', { sampleColumn: 'Sample' }),
    'INVALID_OPTION',
    /Did you mean 'sample'/,
  );
  await assertRefused(t, list('sample,sample\na,b\n'), 'INPUT_INVALID', /--sample-column 1 .* 2 /);
  await assertRefused(t, list('sample,g\n'), 'INPUT_INVALID', /no samples/);
});

t.test('names match paths and mangled forms, in any order', async (t) => {
  for (const [names, columns] of [
    [
      ['s1', 's10', 's1_2'],
      ['/data/s1.bam', 's10.sorted.bam', 'C:\\bams\\s1_2.BAM'],
    ],
    [
      ['s1', 's10'],
      ['star/s1Aligned.sortedByCoord.out.bam', 's10_Aligned.out.sorted.markdup.bam'],
    ],
    [
      ['s1', 's10'],
      ['out/s1/Aligned.sortedByCoord.out.bam', 'out/s10/star/accepted_hits.bam'],
    ],
    [
      ['s1', 's10', 's1_b'],
      ['x/s1_subset.bam', 'x/s10_subset.bam', 'x/s1_b_subset.bam'],
    ],
    [
      ['a.1', 'b.1'],
      ['a.1_S1_L001_R1_001.bam', 'b.1_S2_L001_R1_001.bam'],
    ],
    [
      ['1_a', 'b-2', 'c d', 'plain'],
      ['X1_a', 'b.2', 'c.d', 'plain'],
    ],
    [
      ['X1_a', 'b.2'],
      ['1_a', 'b-2'],
    ],
    [
      ['001', '1'],
      ['X001', 'X1'],
    ],
    [
      ['1-a', 'b-2'],
      ['X1.a.bam', 'b.2.sorted.bam'],
    ],
    [
      ['s-1', 's-10'],
      ['X.data.bams.s.1.bam', 'X.data.bams.s.10.bam'],
    ],
    [
      ['a/x.bam', './b/x.bam'],
      ['/data/a/x.bam', 'b/x.bam'],
    ],
    [
      ['bams/s1.bam', 'bams/s10.bam'],
      ['s1', 's10'],
    ],
    [
      ['1', '2'],
      ['2/1.bam', '1/2.bam'],
    ],
  ]) {
    const attached = await attach(columns.toReversed(), listing(names));
    t.same(
      attached.matrix.samples.group.toReversed(),
      names.map((_, at) => `g${at}`),
      columns.join(' '),
    );
    t.same(attached.matrix.sampleNames.toReversed(), columns);
    t.same(codesOf(attached), ['SAMPLES_MATCHED']);
    t.ok(attached.warnings[0].message.includes(`'${names[0]}' to '${columns[0]}'`));
  }
});

t.test('names that do not match, or not uniquely, are refused', async (t) => {
  for (const [names, columns, message] of [
    [
      ['s1', 's2'],
      ['s10.bam', 's2.bam'],
      /not in the sheet: 's10.bam'.*\n.*not in the counts: 's1'/,
    ],
    [['ctrl', 'ko'], ['ctrl_2.bam', 'ko.bam'], /'ctrl_2.bam' \(did you mean 'ctrl'\?\)/],
    [['ctrl', 'ko'], ['ctrl_rep2.bam', 'ko_rep3.bam'], /matches 0 of 2/],
    [['wt', 'ko'], ['wt_treated.bam', 'ko.bam'], /matches 1 of 2/],
    [['s10', 's20'], ['s1', 's2'], /matches 0 of 2/],
    [['p1_pre', 'p2_pre'], ['p1_post', 'p2_post'], /matches 0 of 2/],
    [
      ['treated1fb', 'untreated1x'],
      ['untreated1', 'treated1'],
      /'untreated1' \(did you mean 'untreated1x'\?\) and 'treated1' \(did you mean 'treated1fb'\?\)/,
    ],
    [['S1', 'S2'], ['s1', 's2'], /'s1' \(did you mean 'S1'\?\)/],
    [['wt/1.bam', 'ko/2.bam'], ['ko/1.bam', 'wt/2.bam'], /matches 0 of 2/],
    [['a', 'b'], ['x/a.bam', 'y/a.bam', 'b.bam'], /'a' matches more than one sample/],
    [['a-1', 'a+1'], ['a.1', 'a.1.1'], /'a.1' matches each of 'a-1' and 'a\+1'/],
    [['a', 'b'], ['a', 'b', 'c'], /not in the sheet: 'c'.*\n.*--only-listed/],
  ]) {
    await assertRefused(t, attach(columns, listing(names)), 'INPUT_INVALID', message);
  }
  await assertRefused(
    t,
    attach(['X1', 'X2'], ',name,g\n1,a,x\n2,b,y\n'),
    'INPUT_INVALID',
    /never by position/,
  );
  await assertRefused(
    t,
    attach(['a', 'b', 'c'], 'a,x\nb,x\nc,y\n'),
    'INPUT_INVALID',
    /read as the header/,
  );
  await assertRefused(
    t,
    attach(['a', 'b'], 'sample,a,b\ngroup,x,y\n'),
    'INPUT_INVALID',
    /Transpose/,
  );
});

t.test('the names may be in any column, and columns must not disagree', async (t) => {
  t.match(await attach(['b', 'a'], 'g,sample,run\nx,one,a\ny,two,b\n'), {
    sampleColumn: 'run',
    sheetNames: ['b', 'a'],
  });
  const partners = 'sample,partner\na,b\nb,a\nc,d\ndd,c\n';
  await assertRefused(
    t,
    attach([...'abcd'], partners),
    'INPUT_INVALID',
    /'partner' and 'sample' .* disagree/,
  );
  const swapped = 'sample,file\na,b.bam\nb,a.bam\n';
  await assertRefused(
    t,
    attach(['a.bam', 'b.bam'], swapped),
    'INPUT_INVALID',
    /'file' and 'sample' .* disagree/,
  );
  t.same(
    (await attach(['a.bam', 'b.bam'], swapped, { sampleColumn: 'file' })).matrix.samples.sample,
    ['b', 'a'],
  );
});

t.test('no other column stands in for the names by accident', async (t) => {
  for (const [columns, text, message] of [
    [['1', '2', '3'], ',sample\n3,S1\n1,S2\n2,S3\n', /never by position.*\n'column 1' seems/],
    [['1', '2'], ',X,sample\n1,2,S1\n2,1,S2\n', /never by position/],
    [['1', '2'], 'Unnamed: 0,sample\n2,S1\n1,S2\n7,S3\n', /never by position/],
    [['1', '2'], ',g,order\n2,x,1\n1,y,2\n', /'order' and 'column 1' .* disagree/],
    [['1', '2'], 'No,sample\n1,02\n2,01\n', /'No' and 'sample' .* disagree/],
    [['T1', 'N1'], 'sample,partner\nt1,N1\nn1,T1\n', /'partner' and 'sample' .* disagree/],
    [['1/a_S2.bam', '2/b_S1.bam'], 'No,sample\n1,b\n2,a\n', /'No' and 'sample' .* disagree/],
  ]) {
    await assertRefused(t, attach(columns, text), 'INPUT_INVALID', message);
  }
  t.same((await attach(['b', 'a'], ',sample\n2,a\n1,b\n')).sheetNames, ['b', 'a']);
  t.equal((await attach(['2231', '2235'], ',g\n2235,x\n2231,y\n')).sampleColumn, 'column 1');
  t.match((await attach(['r1'], 'sample,run\na,r1\n')).warnings, [{ message: /'run', not by/ }]);
  t.same(listSamples(await sheetOf('s,clone\na,1E2\nb,10E1\n')).samples.clone, ['1E2', '10E1']);
  t.same(listSamples(await sheetOf('s,dose\na,1E3\nb,1E4\n')).samples.dose, [1000, 10000]);
  const files = ['2_x.bam', '1_y.bam'];
  t.equal((await attach(files, 'id,file\n1,2_x.bam\n2,1_y.bam\n')).sampleColumn, 'file');
  const illumina = '[Header],,\nDate,today,x\nApp,FASTQ,y\n[Data],,\nSample_ID,g,i\na,x,1\n';
  await assertRefused(t, sheetOf(illumina), 'INPUT_INVALID', /line 4: this is a sequencer's/);
});

t.test('samples on one side only', async (t) => {
  t.match((await attach(['a', 'b'], listing(['c', 'b', 'a']))).warnings, [
    { level: 'warning', message: /for want of counts: sample 'c'/ },
  ]);
  const matrix = matrixOf(['a', 'b', 'c'], {
    averageLengths: [7, 8, 9],
    lengths: [5],
    samples: { lane: [1, 2, 3] },
  });
  const attached = attachSamples(matrix, await sheetOf(listing(['c', 'a'])), { onlyListed: true });
  t.same(
    [
      ...attached.matrix.toArray(),
      ...attached.matrix.averageLengths.toArray(),
      ...attached.matrix.lengths,
    ],
    [0, 2, 7, 9, 5],
  );
  t.same({ ...attached.matrix.samples }, { lane: [1, 3], sample: ['a', 'c'], group: ['g1', 'g0'] });
  t.same(codesOf(attached), ['SAMPLES_LEFT_OUT']);
  await assertRefused(
    t,
    attach(['a', 'b', 'c'], listing(['a', 'B']), { onlyListed: true }),
    'INPUT_INVALID',
    /did you mean 'B'/,
  );
});

t.test('the shared flags', async (t) => {
  const rows = Array.from({ length: 30 }, (_, gene) =>
    [`g${gene}`, ...[3, 5, 7, 11, 13, 17].map((step) => 200 + ((gene * step * 7) % 90))].join('\t'),
  );
  const counts = writeScratch(['id\ta\tb\tc\td\te\tf', ...rows, ''].join('\n'));
  const run = (line) =>
    tallyseq(['run', '--counts', counts, '--json', '-o', scratchFolder(), ...line.split(' ')]);
  const sheet = `--samples ${writeScratch('id,g,day,lot\na,x,1,1\nb,x,2,1\nc,y,1,1\nd,y,2,2\ne,z,1,2\nf,z,2,2\n')}`;
  const { stdout } = run(
    `${sheet} --method voom --design ~g+day+lot --factors day --factors lot --reference g=z --reference day=2 --contrast g,x,y --contrast mine=x-z --contrast gy --contrast day1 --contrast lot2`,
  );
  t.same(
    JSON.parse(stdout).results.map(({ name }) => name),
    ['g_x_vs_y', 'mine', 'g_y_vs_z', 'day_1_vs_2', 'lot_2_vs_1'],
  );
  for (const [line, message] of [
    [`${sheet} --contrast g,x,y`, /--contrast needs --design/],
    ['--design ~g', /Give a sample sheet with --samples/],
    ['--only-listed', /--only-listed needs --samples/],
    [`${sheet} --design ~g --reference z --reference g=z`, /condition=control .* not 'z'/],
    [`${sheet} --design ~g --reference g=x --reference g=z`, /two levels/],
    [`${sheet} --design ~g --contrast g,y,x --contrast gy`, /are named g_y_vs_x/],
    [`${sheet} --design ~g --contrast a=gy --contrast A=gz`, /both be named a, but for case/],
  ]) {
    t.match(run(line), { status: 2, stderr: message });
  }
});
