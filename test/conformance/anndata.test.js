// anndata reads the h5ad files that tallyseq writes, and writes some for it to read. It is Debian's,
// and also that of any Python that TALLYSEQ_ANNDATA_PYTHON names.
const { execFileSync } = require('node:child_process');
const t = require('tap');
const { CountMatrix, readCounts, writeMatrix } = require('../../dist/lib/index.js');
const { blockOf } = require('../../dist/lib/matrix/block.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchFolder } = require('../support/scratch.js');

t.setTimeout(0);

const PRELUDE = 'import json, sys, anndata, numpy, pandas, scipy.sparse\nfolder = sys.argv[1]\n';

const WRITE = `
counts = numpy.array([[0, 5, 70000], [3, 0, 1]])
obs = pandas.DataFrame({
  'condition': pandas.Categorical(['wt', None]), 'batch': pandas.Categorical([1, 2]), 'note': ['é', 'b'],
  'age': [1.5, numpy.nan], 'ok': [True, False], 'n': pandas.array([None, 7], dtype='Int64'),
}, index=['s1', 's2'])
var = pandas.DataFrame({'symbol': ['A', 'B', 'C'], 'length': [10, 20, 30]}, index=pandas.Index(['g1', 'g2', 'g3'], name='gene_id'))
def write(name, X, compression=None, raw=None, **more):
  data = anndata.AnnData(X, obs=obs, var=var, **more)
  if raw is not None: data.raw = anndata.AnnData(raw, var=var)
  data.write_h5ad(f'{folder}/{name}.h5ad', compression=compression)
write('dense', counts)
write('csr', scipy.sparse.csr_matrix(counts.astype('float32')), 'gzip')
write('csc', scipy.sparse.csc_matrix(counts))
write('layer', numpy.log1p(counts), layers={'counts': counts})
write('raw', numpy.log1p(counts) - 1, raw=scipy.sparse.csr_matrix(counts))
write('scaled', counts - 1.5, layers={'mine': counts})
write('lzf', numpy.zeros((2, 3)), 'lzf')
anndata.AnnData(scipy.sparse.csr_matrix((20000, 20000))).write_h5ad(f'{folder}/cells.h5ad')
`;

const READ = `
data, bare = [anndata.read_h5ad(f'{folder}/{name}.h5ad') for name in ['ours', 'bare']]
table = lambda frame: json.loads(frame.to_json(orient='split'))
print(json.dumps([data.X.tolist(), table(data.obs), table(data.var), data.layers['average_lengths'].tolist(), bare.shape]))
data.write_h5ad(f'{folder}/again.h5ad')
`;

for (const python of ['/usr/bin/python3', process.env.TALLYSEQ_ANNDATA_PYTHON].filter(Boolean)) {
  const folder = scratchFolder();
  const run = (script) =>
    execFileSync(python, ['-W', 'ignore', '-c', PRELUDE + script, folder], { encoding: 'utf8' });
  t.comment(
    run('import importlib.metadata\nprint("anndata", importlib.metadata.version("anndata"))'),
  );

  t.test('anndata reads ours, and we read what it saves of that', async (t) => {
    const parts = {
      geneIds: ['g1', 'é😀', '007'],
      sampleNames: ['=a', 'b'],
      counts: [1, 2.5, 0, 4, 5, 2 ** 40],
    };
    const matrix = new CountMatrix({
      ...parts,
      lengths: [100, NaN, 300],
      averageLengths: [9, 8, 7, 6, 5, 4],
      genes: { gene_name: ['A', null, 'A'] },
      samples: { 'mg/kg': [0.5, null], group: ['1', '2'] },
    });
    await writeMatrix(matrix, `${folder}/ours.h5ad`);
    await writeMatrix(new CountMatrix(parts), `${folder}/bare.h5ad`);
    t.strictSame(JSON.parse(run(READ)), [
      [
        [1, 2.5, 0],
        [4, 5, 2 ** 40],
      ],
      {
        columns: ['mg∕kg', 'group'],
        index: parts.sampleNames,
        data: [
          [0.5, '1'],
          [null, '2'],
        ],
      },
      {
        columns: ['gene_name', 'length'],
        index: parts.geneIds,
        data: [
          ['A', 100],
          ['', null],
          ['A', 300],
        ],
      },
      [
        [9, 8, 7],
        [6, 5, 4],
      ],
      [2, 3],
    ]);
    t.strictSame(blockOf((await readCounts(`${folder}/again.h5ad`)).matrix), blockOf(matrix));
  });

  t.test("we read anndata's", async (t) => {
    run(WRITE);
    for (const [name, layer] of [
      ['dense'],
      ['csr'],
      ['csc'],
      ['layer'],
      ['raw'],
      ['scaled', 'mine'],
    ]) {
      const { matrix } = await readCounts(`${folder}/${name}.h5ad`, { layer });
      t.same(
        matrix.geneIds.map((id) => [id, ...matrix.row(id)]),
        [
          ['g1', 0, 3],
          ['g2', 5, 0],
          ['g3', 70000, 1],
        ],
        name,
      );
      t.same(
        [{ ...matrix.genes }, [...matrix.lengths]],
        [{ gene_name: ['A', 'B', 'C'] }, [10, 20, 30]],
      );
      t.strictSame(
        { ...matrix.samples },
        {
          condition: ['wt', null],
          batch: ['1', '2'],
          note: ['é', 'b'],
          age: [1.5, null],
          ok: ['True', 'False'],
          n: [null, 7],
        },
      );
    }
    const refused = (name, options, ...rest) =>
      assertRefused(t, readCounts(`${folder}/${name}.h5ad`, options), ...rest);
    await refused('scaled', {}, 'INPUT_INVALID', /gene 'g1' of sample 's1' is -1.5.*--layer: mine/);
    await refused('scaled', { layer: 'min' }, 'INVALID_OPTION', /Did you mean 'mine'/);
    await refused('cells', {}, 'LIMIT_EXCEEDED', /20,000 samples.*sum them/);
    await refused('lzf', {}, 'INPUT_DAMAGED', /compression="gzip"/);
  });
}
