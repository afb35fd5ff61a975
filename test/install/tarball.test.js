const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const sandbox = require('./sandbox.js');

const { COUNT_COMMAND, PREBUILD, ROOT, assertCounts, attempt, emptyProject, run } = sandbox;
const { tarball, paths } = sandbox.pack(t);
const bare = sandbox.withoutBuildTools(t);
const INSTALL = ['npm', 'install', '--prefer-offline', '--ignore-scripts', tarball];
const INSTALL_HOOK = ['npm', 'rebuild', '--foreground-scripts', 'tallyseq'];
const COUNT_CALL = "countReads({ files: ['reads.bam'], annotation: 'genes.saf' })";
const onLinux = { skip: process.platform !== 'linux' && 'libraries are bundled only on Linux' };

function compile(project, words) {
  const tsc = ['node', require.resolve('typescript/bin/tsc'), '--strict', '--module', 'node16'];
  const nodeTypes = ['--typeRoots', path.join(ROOT, 'node_modules/@types'), '--types', 'node'];
  const { status, output } = attempt(project, [...tsc, ...nodeTypes, ...words]);
  return { status, output };
}

t.test('the tarball holds the product, and a licence for each library', onLinux, async (t) => {
  t.same(
    paths.filter((file) => /^(test|bench|lib|build|dist\/bench|\.cache)\b|tsbuildinfo/.test(file)),
    [],
  );
  const libraries = paths.filter((file) => /\.so(\.|$)/.test(file));
  t.match(libraries.join(' '), /libhts\.so/);
  const unlicensed = libraries.filter(
    (file) => !paths.includes(file.replace(/\.so.*/, '.LICENSE.txt')),
  );
  t.same(unlicensed, []);
});

t.test('with no scripts and no compiler', async (t) => {
  const project = await emptyProject(t);
  run(project, INSTALL, bare);
  assertCounts(t, project, bare);

  t.test(
    'every library beyond those of Node and glibc comes from the package',
    onLinux,
    async (t) => {
      const script = `
      const mapped = () => require('fs').readFileSync('/proc/self/maps', 'utf8').match(/\\/.*\\.so.*/g);
      const before = new Set(mapped());
      require('tallyseq').${COUNT_CALL}.then(() => {
        console.log(JSON.stringify([...new Set(mapped())].filter((file) => !before.has(file))));
      });`;
      const added = JSON.parse(run(project, ['node', '-e', script], bare));
      t.match(added.join(' '), /libhts\.so/);
      t.same(
        new Set(added.map((file) => path.dirname(file))),
        new Set([path.join(project, PREBUILD)]),
      );
    },
  );

  t.test('the bundled packages work, and carry their licences', async (t) => {
    const script = `
      const { readCounts, writeMatrix } = require('tallyseq');
      require('fs').writeFileSync('in.csv', 'gene_id,caf\\xe9,b\\n"g""1",1,2\\n', 'latin1');
      readCounts('in.csv')
        .then(({ matrix }) => writeMatrix(matrix, 'out.xlsx'))
        .then(() => readCounts('out.xlsx'))
        .then(({ matrix }) => console.log(matrix.geneIds[0], matrix.sampleNames[0]));`;
    t.equal(run(project, ['node', '-e', script], bare), 'g"1 café\n');
    for (const file of paths.filter((each) => /package-.*\.cjs$/.test(each))) {
      const bundle = fs.readFileSync(path.join(project, 'node_modules/tallyseq', file), 'utf8');
      // A package without a file of its licence is listed with the licence's address.
      const notice =
        /^\/\*! This file includes code under these licences\.\n\n(\S+\/LICEN|.* is under https:\/\/spdx)/;
      t.match(bundle.slice(0, 500), notice, file);
    }
  });

  t.test('it loads through require and through import', async (t) => {
    const use = `${COUNT_CALL}.then((result) => console.log('matrix' in result, 'summary' in result));`;
    const loaders = {
      'use.cjs': "const { countReads } = require('tallyseq');",
      'use.mjs': "import { countReads } from 'tallyseq';",
    };
    for (const [file, load] of Object.entries(loaders)) {
      fs.writeFileSync(path.join(project, file), `${load}\n${use}\n`);
      t.equal(run(project, ['node', file], bare), 'true true\n', file);
    }
  });

  t.test(
    'a strict TypeScript consumer compiles and runs, as CommonJS and as a module',
    async (t) => {
      const source = `
      import { CountMatrix, countReads, differentialExpression, writeReport } from 'tallyseq';
      // @ts-expect-error The options are typed.
      export const mistyped = () => countReads({ files: 1, annotation: 'genes.saf' });
      async function main(): Promise<void> {
        const result = await ${COUNT_CALL};
        // @ts-expect-error So is the result.
        result.matrix.noSuchMember;
        const counts = new CountMatrix({
          geneIds: ['a', 'b', 'c'],
          sampleNames: ['w', 'x', 'y', 'z'],
          counts: [50, 90, 500, 60, 110, 400, 900, 100, 450, 800, 95, 520],
          samples: { group: ['A', 'A', 'B', 'B'] },
        });
        const options = { design: '~ group', contrasts: ['group,B,A'], method: 'voom' } as const;
        const analysis = await differentialExpression(counts, options);
        const { html } = await writeReport({ counts, analysis }, 'report.html');
        const change: number = analysis.results[0].log2FoldChange[0];
        console.log(result.summary[0].assigned, change > 2, html.length > 0);
      }
      void main();`;
      const files = ['consumer.cts', 'consumer.mts'];
      for (const file of files) fs.writeFileSync(path.join(project, file), source);
      t.same(compile(project, files), { status: 0, output: '' });
      for (const file of ['consumer.cjs', 'consumer.mjs']) {
        t.equal(run(project, ['node', file], bare), '3 true true\n', file);
      }
    },
  );

  t.test("the README's program compiles under noUncheckedIndexedAccess", async (t) => {
    const [, program] = /```js\n(.*?)```/s.exec(
      fs.readFileSync(path.join(ROOT, 'README.md'), 'utf8'),
    );
    fs.writeFileSync(path.join(project, 'readme.mts'), program);
    t.same(compile(project, ['--noUncheckedIndexedAccess', 'readme.mts']), {
      status: 0,
      output: '',
    });
  });

  t.test('the install hook accepts the prebuild', async (t) => {
    t.match(run(project, INSTALL_HOOK, bare), 'native/scripts/install.js');
    assertCounts(t, project, bare);
  });
});

t.test('with a prebuild that does not fit', async (t) => {
  const project = await emptyProject(t);
  run(project, INSTALL);
  fs.writeFileSync(path.join(project, PREBUILD, 'tallyseq.node'), 'built for another machine');

  const counting = attempt(project, COUNT_COMMAND);
  t.not(counting.status, 0);
  t.match(
    counting.output,
    /does not load on this machine.*install\.js/s,
    'counting gives the remedy',
  );

  const withoutTools = attempt(project, INSTALL_HOOK, bare);
  t.not(withoutTools.status, 0);
  t.match(withoutTools.output, 'sudo apt-get install g++ make', 'the hook names what to install');

  const misdirected = attempt(project, INSTALL_HOOK, { HTSLIB_ROOT: project });
  t.not(misdirected.status, 0);
  t.match(misdirected.output, /HTSLIB_ROOT is .* does not hold/, 'a wrong HTSLIB_ROOT is refused');

  // There is no cmake-js here, so this is binding.gyp's build.
  run(project, INSTALL_HOOK);
  assertCounts(t, project, bare);
  t.notOk(
    fs.existsSync(path.join(project, 'node_modules/tallyseq/build')),
    'no build tree remains',
  );
});
