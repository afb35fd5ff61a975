const t = require('tap');
const { simulateCounts } = require('../../dist/bench/generate/counts.js');
const api = require('../../dist/lib/index.js');
const { tallyseq } = require('../support/cli.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchPath, writeScratch } = require('../support/scratch.js');

/** Six donors, three of each genotype, each measured at two times. */
const donor = [...'aabbccddeeff'];
const geno = donor.map((name) => (name < 'd' ? 'WT' : 'KO'));
const time = donor.map((_, at) => ['pre', 'post'][at % 2]);
const sampleNames = donor.map((name, at) => name + time[at]);
const group = geno.map((name, at) => name + time[at]);

function verdict(columns, formula, contrast, options) {
  const samples = { geno, time, group, ...columns };
  try {
    api.createContrast(api.createDesign(formula, { sampleNames, samples }, options), contrast);
    return 'accepted';
  } catch (error) {
    return /not independent: the column '(.*?)'/.exec(error.message)?.[1] ?? error.message;
  }
}

t.test('a comparison between subjects needs one row for each', async (t) => {
  for (const heading of [
    'donor',
    'Patient ID',
    'mouse_no',
    'subjectID',
    'BioSample',
    'Sample Name',
  ]) {
    t.equal(verdict({ [heading]: donor }, '~ time + geno', 'geno,KO,WT'), heading);
  }
  const numbered = donor.map((name) => name.charCodeAt(0));
  const nested = donor.map((name) => 'xyz'[name.charCodeAt(0) % 3]);
  for (const [columns, formula, contrast] of [
    [{ donor: numbered }, '~ geno', 'genoWT'],
    [{ donor }, '~ geno * time', 'geno,KO,WT'],
    [{ donor, age: numbered }, '~ time + age', 'age'],
    [{ donor }, '~ 0 + group', '(KOpre + KOpost)/2 - (WTpre + WTpost)/2'],
    [{ donor, nested }, '~ geno + geno:nested + geno:time', 'genoWT'],
    [{ donor: numbered }, '~ I(donor) + geno', 'genoWT'],
    [{ donor: donor.with(11, 'a') }, '~ geno', 'genoWT'],
  ]) {
    t.equal(verdict(columns, formula, contrast), 'donor', `${formula}, ${contrast}`);
  }
  for (const [columns, formula, contrast, options] of [
    [{ donor }, '~ geno + time', 'time,post,pre'],
    [{ donor }, '~ geno * time', 'genoWT:timepre'],
    [{ donor }, '~ donor + time', 'time,post,pre'],
    [{ donor }, '~ 0 + group', 'KOpre - WTpre'],
    [{ donor, nested }, '~ geno + geno:nested + geno:time', 'genoKO:timepre - genoWT:timepre'],
    [{ donor }, '~ geno', 'genoWT', { independent: ['donor'] }],
    [{ donor: donor.map(() => 'one') }, '~ geno', 'genoWT'],
    [{ donor: donor.map((_, at) => [null, 'unknown'][at % 2]) }, '~ time', 'timepre'],
    [{ sample_type: geno, mouse_strain: geno, donor_sex: geno, batch: donor }, '~ geno', 'genoWT'],
  ]) {
    t.equal(verdict(columns, formula, contrast, options), 'accepted', `${formula}, ${contrast}`);
  }
  t.match(verdict({ donor }, '~ geno', 'genoWT', { independent: ['doner'] }), /no column 'doner'/);
});

t.test('lanes are no replicates', async (t) => {
  const lanes = donor.map((name, at) => `${name}_S1_L00${1 + (at % 2)}`);
  t.equal(verdict({ sample: lanes }, '~ geno', 'genoWT'), 'sample');
  const pairs = donor.map((name) => 'xyz'[name.charCodeAt(0) % 3]);
  t.equal(verdict({ library: donor, patient: pairs }, '~ patient + geno', 'genoWT'), 'library');
});

t.test('no message advises leaving the subjects out', async (t) => {
  const message = verdict({ donor }, '~ donor + geno + time', 'genoWT');
  t.match(message, /keep 'donor' and remove 'geno'.*--collapse-by/);
  t.notMatch(message, /Remove one/);
  t.notMatch(verdict({ donor: donor.with(0, null) }, '~ donor + time', 'timepre'), /remove/i);
});

t.test('every test refuses, and the remedies work', async (t) => {
  const effects = [geno.map((name) => Number(name === 'KO'))];
  const counts = { ...simulateCounts({ genes: 300, effects, seed: 1 }), sampleNames };
  const matrix = new api.CountMatrix({ ...counts, samples: { donor, geno, time } });
  const test = (reduced) =>
    api.differentialExpression(matrix, { design: '~ geno * time', reduced });
  await assertRefused(t, test('~ time'), 'INVALID_OPTION', /column 'donor'/);
  t.equal((await test('~ geno + time')).results.length, 1);

  const [table, summed] = [scratchPath(), scratchPath()];
  await api.writeMatrix(matrix, table, { valuesOnly: true });
  const sheetOf = (header, rows) => writeScratch(`${[header, ...new Set(rows)].join('\n')}\n`);
  const sheet = sheetOf(
    'sample,donor,geno',
    sampleNames.map((name, at) => [name, donor[at], geno[at]].join()),
  );
  const sets = writeScratch(`set\t\t${matrix.geneIds.slice(0, 200).join('\t')}\n`);
  const model = ['--design', '~ geno', '--contrast', 'geno,KO,WT'];
  for (const command of [['de'], ['enrich', '--sets', sets], ['run', '-o', scratchPath()]]) {
    const words = [...command, '--counts', table, '--samples', sheet, ...model];
    t.match(tallyseq(words), { status: 2, stderr: /'donor'.*--collapse.*--independent donor/ });
    t.equal(tallyseq([...words, '--independent', 'donor']).status, 0, command[0]);
  }
  const pairs = sampleNames.map((name, at) => `${name}=${donor[at]}`).join();
  tallyseq(['merge', table, '--collapse', pairs, '-o', summed]);
  const byDonor = sheetOf(
    'donor,geno',
    donor.map((name, at) => `${name},${geno[at]}`),
  );
  t.equal(tallyseq(['de', '--counts', summed, '--samples', byDonor, ...model]).status, 0);
});
