const t = require('tap');
const {
  checkContrast,
  checkDesignFits,
  requireReplicates,
} = require('../../dist/lib/design/checks.js');
const { createContrast, createDesign, droppedContrasts } = require('../../dist/lib/index.js');
const { QrDecomposition } = require('../../dist/lib/math/qr.js');
const { recorded } = require('../peers/ask-r.js');
const { compareDesigns, compareNames } = require('./random-designs.js');

/** Text columns are written as words. */
function tableOf(columns) {
  const entries = Object.entries(columns).map(([name, cells]) => [
    name,
    cells.split?.(' ') ?? cells,
  ]);
  return {
    sampleNames: entries[0][1].map((_, at) => `s${at + 1}`),
    samples: Object.fromEntries(entries),
  };
}

const TABLE = tableOf({
  group: 'A A A A B B B B C C C C',
  drug: 'no no yes yes no no yes yes no no yes yes',
  batch: [1, 2, 3, 1, 2, 3, 1, 2, 3, 1, 2, 10],
  age: [31, 45, 52, 38, 61, 29, 44, 57, 33, 48, 50, 41],
  'cell type': 'T-1 NK T-1 NK T-1 NK T-1 NK T-1 NK T-1 NK',
  site: 'x x x x y y y y y y y y',
});
const design = (formula, options) => createDesign(formula, TABLE, options);
const codesOf = (columns, options) =>
  createDesign(`~ ${Object.keys(columns)[0]}`, tableOf(columns), options).warnings.map(
    ({ code }) => code,
  );
const refuses = (t, make, message) =>
  t.throws(make, { code: 'INVALID_OPTION', message }, String(message));

t.test('model matrices, level order and mangled names equal R', async (t) => {
  const { input, answer } = recorded(require.resolve('./formulas.peer.js'));
  const tally = compareDesigns(t, input, answer);
  t.ok(
    Object.values(tally).every((count) => count > 5),
    JSON.stringify(tally),
  );
  compareNames(t, input, answer);
});

t.test('options choose factors and reference levels', async (t) => {
  const options = { factors: ['batch'], referenceLevels: { drug: 'yes' } };
  t.same(design('~ batch + drug', options).coefficients, [
    '(Intercept)',
    'batch2',
    'batch3',
    'batch10',
    'drugno',
  ]);
  t.same(design('~ batch', { referenceLevels: { batch: 3 } }).variables[0].levels, [
    '3',
    '1',
    '2',
    '10',
  ]);
  t.same(design('~ 1', options).coefficients, ['(Intercept)']);
  t.same(design('cell.type').coefficients, ['(Intercept)', 'cell.typeT-1']);
  refuses(t, () => design('~ drug', { referenceLevels: { drug: 'Yes' } }), /Did you mean 'yes'/);
  refuses(
    t,
    () => design('~ drug', { referenceLevels: { durg: 'yes' } }),
    /--reference names. Did you mean 'drug'/,
  );
  refuses(t, () => design('~ drug', { factor: ['batch'] }), /no option 'factor'/);
});

t.test('formulas that cannot be used say why', async (t) => {
  for (const [formula, message] of [
    ['~ drug + (age|site)', /Random slopes/],
    ['~ drug + (1|site) + (1|drug)', /one random effect/],
    ['~ drug | site', /one random effect/],
    ['~ bs(age, 3)', /write ns\(x, df = 3\)/],
    ['~ ns(age)', /ns\(age\) is not understood/],
    ['~ ns(age, df = 2, intercept = TRUE)', /is not understood/],
    ['~ poly(age, 1.5)', /is not understood/],
    ['~ poly(age, 19)', /needs 20 different values of age/],
    ['~ ns(age, knots = 900)', /knots of .* must lie between/],
    ['~ log(age, 2)', /takes only one argument/],
    ['counts ~ drug', /must start with ~/],
    ['/home/me', /Put it in quotes/],
    ['~ .', /Name the columns/],
    ['~', /no terms/],
    ['~ 0', /neither a term nor an intercept/],
    ['~ drug +', /ends where a name should follow/],
    ['~ (drug', /closing parenthesis/],
    ['~ cell type', /backticks/],
    ['~ drug, group', /',' is not expected after 'drug'/],
    ['~ age + age^2', /I\(x\^2\)/],
    ['~ 1:drug', /a variable on each side/],
    ['~ offset(age)', /offset\(\) is not supported/],
    ['~ log(age - 29)', /not a finite number for sample 's6'/],
    ['~ log(drug)', /'no' in sample 's1'/],
    ['~ Group', /no column 'Group'. Did you mean 'group'/],
    ['~ group - durg', /Did you mean 'drug'/],
    ['~ constructor', /no column 'constructor'/],
    [
      '~ site + drug + group',
      /'group' is confounded with 'site': each level of 'group' occurs with only one level of 'site'/,
    ],
    ['~ age + drug + I(2 * age)', /'I\(2 \* age\)' is confounded with 'age':/],
    ['~ site + site:group', /no sample has: site 'y' with group 'A', site 'x' with group 'B'/],
    ['~ group:drug', /~ 0 \+ a:b/],
    ['~ I(0 * age + 3)', /confounded with the intercept/],
  ]) {
    refuses(t, () => design(formula), message);
  }
});

t.test('columns that would be fitted as something else are caught', async (t) => {
  refuses(t, () => codesOf({ x: ['a', null, 'b', 'b'] }), /'x' has no value for sample 's2'/);
  refuses(t, () => codesOf({ x: [1, NaN, 2, 3] }), /no value for sample 's2'/);
  refuses(t, () => codesOf({ x: 'a a a' }), /'a' in every sample/);
  refuses(t, () => codesOf({ x: '12 13 n/a 14' }), /except for 'n\/a' in sample 's3'/);
  refuses(t, () => codesOf({ x: '12 13 1O 14' }), /except for '1O' in sample 's3'/);
  refuses(
    t,
    () => codesOf({ x: '52 67 90+ 71 90+' }),
    /except for '90\+' in samples 's3' and 's5'/,
  );
  refuses(t, () => codesOf({ x: '1.2% 1.2% 3% 0.4%' }), /with a unit.*--factors x/);
  for (const x of ['mock mock 6 6 24 24 48', '1a 1a 2a 2a 3a 3a 4a']) t.same(codesOf({ x }), []);
  t.same(codesOf({ donor_bmi: [22.5, 22.5, 31.4, 31.4] }), ['ONE_SLOPE']);
  t.same(codesOf({ x: '1uM 1uM 10uM 10uM' }), []);
  for (const x of ['TRUE T FALSE FALSE', '01 1 2 2'])
    refuses(t, () => codesOf({ x }, { factors: ['x'] }), /one value in two spellings/);
  refuses(t, () => codesOf({ x: '1,250 980 1,100' }), /--decimal/);
  t.same(codesOf({ x: '12 13 n/a 14' }, { factors: ['x'] }), []);
  t.same(codesOf({ x: 'mock mock 6 6 24 24' }), []);
  t.same(codesOf({ x: '01 01 02 02' }), ['NUMBERS_AS_FACTOR']);
  t.same(codesOf({ x: 'a a N/A b b' }), ['LEVEL_LOOKS_MISSING']);
  for (const odd of ['contorl', 'control.', '**control**', 'ｃｏｎｔｒｏｌ']) {
    t.same(codesOf({ x: `control control ${odd} treated` }), ['LEVEL_LOOKS_MISSPELT']);
  }
  t.same(codesOf({ x: 'treated treated untreated' }), []);
  t.same(codesOf({ x: 'donor1 donor1 donor2 donor12' }), []);
});

t.test('numbers are a factor if their heading says that they are labels', async (t) => {
  const fitted = (heading, values, formula = `~ \`${heading}\``) => {
    const { variables, warnings } = createDesign(formula, tableOf({ [heading]: values }));
    return [variables[0].kind, ...warnings.map(({ code }) => code)].join();
  };
  const repeated = [1, 2, 3, 1, 2, 3];
  for (const heading of [
    ...['batch', 'Lane', 'lane #', 'patientID', 'patient_no', 'Donor Number', 'seq.run'],
    ...['batch_day', 'library_prep_batch', 'mouseid', 'rep'],
  ]) {
    t.equal(fitted(heading, repeated), 'factor,LABELS_AS_FACTOR', heading);
  }
  for (const heading of [
    'x',
    'time',
    'donor_age',
    'litter_size',
    'number of lanes',
    'batch size',
  ]) {
    t.equal(fitted(heading, repeated), 'covariate,ONE_SLOPE', heading);
  }
  t.equal(fitted('clone', [1.1, 1.1, 3.4, 3.4]), 'factor,LABELS_AS_FACTOR');
  t.equal(fitted('day', [20200101, 20200101, 20200315, 20200315]), 'factor,LABELS_AS_FACTOR');
  t.equal(fitted('batch', repeated, '~ I(batch)'), 'covariate');
  t.equal(fitted('batch', [0, 1, 0, 1]), 'covariate', 'an indicator is the same either way');
  t.equal(fitted('batch', [0.5, 1, 2, 2]), 'covariate');
  t.equal(fitted('age', [31, 45, 52, 67]), 'covariate');
  t.match(
    createDesign('~ time', tableOf({ time: [0, 6, 24, 0, 6, 24] })).warnings[0].message,
    /\(0, 6 and 24\).*one slope.*--factors time/,
  );
  refuses(t, () => createDesign('~ run + x', tableOf({ run: [5, 8, 9], x: 'a a b' })), /I\(run\)/);
});

t.test('levels that differ only in case', async (t) => {
  const typo = createDesign('~ x', tableOf({ x: 'ctr CTR CTR KO KO', unused: 'AA AA Aa Aa aa' }), {
    referenceLevels: { x: 'ctr' },
  });
  t.same(typo.variables[0].levels, ['CTR', 'KO']);
  t.match(typo.warnings, [{ level: 'warning', message: /'ctr' of sample 's1' was read as 'CTR'/ }]);
  t.match(createContrast(typo, 'x,KO,ctr'), { weights: [0, 1], levels: { denominator: 'CTR' } });
  const genotypes = tableOf({ x: 'AA AA Aa Aa BB' });
  refuses(t, () => createDesign('~ x', genotypes), /--level-case merge/);
  refuses(t, () => codesOf({ x: 'AA AA Aa aa BB' }), /--level-case keep/);
  const kept = createDesign('~ x', genotypes, { levelCase: 'keep' });
  t.same(createContrast(kept, 'x,AA,Aa').weights, [0, 1, 0]);
  refuses(t, () => createContrast(kept, 'x,aa,AA'), /no level 'aa'/);
  t.same(createDesign('~ x', genotypes, { levelCase: 'merge' }).variables[0].levels, ['AA', 'BB']);
});

t.test('every spelling of a contrast gives the same effect under every coding', async (t) => {
  const { group, drug } = TABLE.samples;
  const response = group.map(
    (level, at) => ({ A: 1, B: 4, C: 9 })[level] + (drug[at] === 'yes' ? 20 : 0),
  );
  for (const formula of [
    '~ drug + group',
    '~ 0 + group + drug',
    '~ 0 + drug + group',
    '~ age + group * drug',
  ]) {
    for (const reference of ['A', 'B', 'C']) {
      const fitted = design(formula, { referenceLevels: { group: reference } });
      const estimates = new QrDecomposition(fitted.modelMatrix).solve(response);
      const effect = (specification) =>
        createContrast(fitted, specification)
          .weights.reduce((sum, weight, at) => sum + weight * estimates[at], 0)
          .toFixed(9);
      const spellings = [
        ['group', 'B', 'A'],
        'group, B, A',
        'group_B_vs_A',
        'groupB - groupA',
        'B-A',
        'x = -A + `B`',
        '(A + B)/2 - C',
        '2 * (C - B)',
      ];
      t.same(
        spellings.map(effect).map(Number),
        [3, 3, 3, 3, 3, 3, -6.5, 10],
        `${formula}, ${reference}`,
      );
    }
  }
});

t.test('coefficients that look like expressions can be added and subtracted', async (t) => {
  const cell = ['a', 'a', 'b', 'b', 'a', 'a', 'b', 'b'];
  const samples = { cell, dose: [0, 10, 0, 10, 0, 10, 0, 10] };
  const table = { sampleNames: cell.map((_, at) => `s${at}`), samples };
  const design = createDesign('~ cell * factor(dose)', table);
  for (const [text, weights] of [
    ['factor(dose)10 + cellb:factor(dose)10', [0, 0, 1, 1]],
    ['-cellb:factor(dose)10 + 2*`factor(dose)10`', [0, 0, 2, -1]],
    ['factor(dose)0 - factor(dose)10', [0, 0, -1, 0]],
    ['(cellb+cellb:factor(dose)10)/2', [0, 0.5, 0, 0.5]],
  ]) {
    t.same(createContrast(design, text).weights, weights, text);
  }
});

t.test('contrasts are named and described', async (t) => {
  for (const [formula, specification, name, description] of [
    ['~ group', 'group,A,C', 'group_A_vs_C', /higher expression in group A than in C\.$/],
    ['~ group', [0, -1, 1], 'group_C_vs_B', /in group C than in B\.$/],
    ['~ group', '0,-1,0', 'group_A_vs_B', /in group A than in B\.$/],
    ['~ group', '../x y=groupB', 'x_y', /in group B than in A\.$/],
    [
      '~ group',
      '(A + B + C)/3 - C',
      'A_B_vs_C',
      /0\.3333 \* A \+ 0\.3333 \* B - 0\.6667 \* C is above zero/,
    ],
    ['~ 0 + group', 'C - (A + B)/2', 'C_vs_A_B', /in C than in the average of A and B/],
    ['~ 0 + group', 'groupA', 'groupA', /not a difference/],
    [
      '~ group * drug',
      'drug,yes,no',
      'drug_yes_vs_no',
      /only where group is A \(its reference level\)/,
    ],
    ['~ age * drug', 'drug,yes,no', 'drug_yes_vs_no', /only where age is 0/],
    [
      '~ group * drug',
      'groupB.drugyes',
      'groupB_drugyes',
      /of drug yes against no is higher in group B than in A/,
    ],
    [
      '~ group * drug',
      'drugyes + groupB:drugyes',
      'drugyes_plus_groupB_drugyes',
      /drugyes \+ groupB:drugyes is above zero/,
    ],
    [
      '~ group / drug',
      'groupB:drugyes',
      'groupB_drugyes',
      /in drug yes than in no, within group B/,
    ],
    ['~ log(age)', 'log(age)', 'log_age', /for each unit of log\(age\)/],
    ['~ factor(batch)', ['batch', 10, 2], 'batch_10_vs_2', /in batch 10 than in 2/],
    ['~ `cell type`', '`T-1` - NK', 'cell_type_T-1_vs_NK', /in cell type T-1 than in NK/],
    ['~ `cell type`', 'cell type,T-1,NK', 'cell_type_T-1_vs_NK', /in cell type T-1 than in NK/],
  ]) {
    const contrast = createContrast(design(formula), specification);
    t.equal(contrast.name, name);
    t.match(contrast.description, description);
  }
});

t.test('contrasts that cannot be used say why', async (t) => {
  const fitted = design('~ age + group + drug');
  for (const [specification, message] of [
    ['group,B', /Give a factor, a level and the level/],
    ['gruop,B,A', /Did you mean 'group'/],
    ['drug,yess,no', /Did you mean 'yes'/],
    ['group,B,B', /with itself/],
    ['age,45,31', /numeric covariate/],
    ['group', /as in group,B,A/],
    ['grupB', /Did you mean 'groupB'/],
    ['A + B - C', /must add up to zero/],
    ['B - no', /must add up to zero/],
    ['B / A', /ratio of A to B is A - B/],
    ['groupB - 1', /A number cannot be added/],
    ['A - A', /compares nothing/],
    ['', /ends where a name should follow/],
    [[0, 1], /2 weights, but .* 5 coefficients/],
    [[0, 0, NaN, 0, 0], /finite/],
    [undefined, /Give text or an array/],
  ]) {
    refuses(t, () => createContrast(fitted, specification), message);
  }
  refuses(t, () => createContrast(design('~ age:drug'), 'drug,yes,no'), /only in interactions/);
  const shared = createDesign('~ a + b', tableOf({ a: 'no no yes yes', b: 'no yes no yes' }));
  refuses(t, () => createContrast(shared, 'yes - no'), /level 'yes' of 'a' or level 'yes' of 'b'/);
});

t.test('a reduced design drops contrasts', async (t) => {
  const dropped = (full, reduced) =>
    droppedContrasts(design(full), design(reduced)).map(({ weights }) => weights);
  t.same(dropped('~ group + drug', '~ drug'), [
    [0, 1, 0, 0],
    [0, 0, 1, 0],
  ]);
  t.same(dropped('~ 0 + group', '~ 1'), [
    [-1, 1, 0],
    [-1, 0, 1],
  ]);
  t.same(dropped('~ group', '~ site'), [[0, -1, 1]]);
  t.same(dropped('~ factor(batch)', '~ I(batch)'), [
    [0, -2, 1, 0],
    [0, -9, 0, 1],
  ]);
  refuses(t, () => dropped('~ group', '~ drug'), /not nested .* 'drugyes'/);
  refuses(t, () => dropped('~ group', '~ 0 + group'), /nothing to test/);
});

t.test('arguments must belong together', async (t) => {
  const fitted = design('~ drug');
  t.doesNotThrow(() => [requireReplicates(fitted), checkDesignFits(fitted, TABLE)]);
  refuses(t, () => requireReplicates(createDesign('~ x', tableOf({ x: 'a b' }))), /no replicates/);
  refuses(
    t,
    () => checkDesignFits(fitted, { sampleNames: TABLE.sampleNames.toReversed() }),
    /sample 1 is 's1' in the design and 's12'/,
  );
  refuses(t, () => checkDesignFits('~ drug', TABLE), /createDesign/);
  const relevelled = design('~ drug', { referenceLevels: { drug: 'yes' } });
  refuses(
    t,
    () => checkContrast(relevelled, createContrast(fitted, 'drug,yes,no')),
    /another design/,
  );
  t.same(structuredClone(fitted), fitted, 'a design is plain data');
});
