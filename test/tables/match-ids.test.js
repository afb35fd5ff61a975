const t = require('tap');
const { geneFinder } = require('../../dist/lib/tables/find-genes.js');
const { matchIds } = require('../../dist/lib/tables/match-ids.js');

/** With these, the list is neither wholly with suffixes nor wholly without. */
const OTHERS = ['other', 'Y1A1.1', 'Y1A1.2'];
const matches = (id, listed) => matchIds([id], [listed, ...OTHERS]).indices[0] === 0;

t.test('two ways to write one gene match, whichever side has which', async (t) => {
  for (const pair of [
    ['ENSG00000000003.15', 'ENSG00000000003.9'],
    ['ENST00000000001.2_4', 'ENST00000000001'],
    ['ENSG00000182378.14_PAR_Y', 'ENSG00000182378_PAR_Y'],
    ['NM_000546.6', 'NM_000546'],
    ['uc001aaa.3', 'uc001aaa.4'],
    ['Solyc01g005000.3', 'Solyc01g005000'],
    ['ENST01.4|ENSG07.2|-|-|ACTB-201|ACTB|1852|protein_coding|', 'ENST01'],
    ['ENSG01.2|TP53', 'ENSG01'],
    ['ENSG01.2_TP53', 'ENSG01.3'],
    ['TP53_ENSG01', 'ENSG01'],
    ['ENSG01:HLA-A', 'HLA-A'],
    ['TP53 (ENSG01)', 'ENSG01'],
    ['TP53|7157', '7157'],
    ['TP53|7157', 'TP53'],
    ['MSTRG.12|TP53', 'TP53'],
    ['gene:ENSG01', 'ENSG01.5'],
    ['gene-TP53', 'TP53'],
  ]) {
    t.ok(matches(...pair) && matches(...pair.toReversed()), pair.join(' and '));
  }
});

t.test('different genes do not', async (t) => {
  for (const pair of [
    ['Z10A1.2', 'Z10A1.7'],
    ['Z10A1.2', 'Z10A1'],
    ['AC004556.1', 'AC004556.3'],
    ['AT1G01010.1', 'AT1G01010.2'],
    ['MSTRG.1', 'MSTRG.1.1'],
    ['ENSG01:001', 'ENSG01'],
    ['ENSG01_ENSG02', 'ENSG01'],
    ['ENST01|ENSG02', 'ENSG02'],
    ['sp|P04637|P53_HUMAN', 'sp'],
    ['zgc:153896', '153896'],
    ['su(Hw)', 'su'],
    ['ENSG01|U6', 'ENSG02|U6'],
  ]) {
    t.notOk(matches(...pair) || matches(...pair.toReversed()), pair.join(' and '));
  }
});

t.test('the other IDs decide what is left', async (t) => {
  const pairs = (ids, list) => [...matchIds(ids, list).indices];
  const [onX, onY] = ['ENSG01.14', 'ENSG01.14_PAR_Y'];
  t.same(pairs([onX, onY], ['ENSG01']), [0, 0], 'a copy on Y falls back on the gene');
  t.same(pairs(['ENSG01', 'ENSG01_PAR_Y'], [onY, onX]), [1, 0]);
  t.same(pairs(['AT1G01010.1', 'AT1G01010.2'], ['AT1G01010']), [-1, -1]);
  t.same(pairs(['x1.3', 'x2.1'], ['x2', 'x1']), [1, 0], 'one side has no suffixes');
  t.same(pairs(['x2', 'x1'], ['x1.3', 'x2.1']), [1, 0]);
  t.same(pairs(['x1.3', 'x1.4'], ['x1']), [-1, -1]);
  t.same(pairs(['x1.4', 'x2.2'], ['x1.3', 'x2.1']), [-1, -1], 'two suffixes never match');
});

t.test('a symbol comes before a loose match of an ID', async (t) => {
  const find = geneFinder({ geneIds: ['ENSG1|A', 'ENSG2', 'ENSG3'], symbols: [null, 'A', 'nan'] });
  t.same(
    ['A', 'nan', 'ENSG1', 'ENSG9|nan', 'NA'].map((name) => find(name)?.rows),
    [[1], [2], [0], [2], undefined],
  );
});
