// The prebuild that releases ship, and what the plain one says where it does not fit.
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const sandbox = require('./sandbox.js');

const { COUNT_COMMAND, PREBUILD, ROOT, attempt, condaPrefix, run, temporaryFolder } = sandbox;
const skip = process.platform + process.arch !== 'linuxx64' && 'it is tested on x86-64 Linux';

t.test('the portable prebuild', { skip }, async (t) => {
  const project = await sandbox.emptyProject(t);
  run(project, ['npm', 'install', '--prefer-offline', '--ignore-scripts', sandbox.pack(t).tarball]);
  const old = condaPrefix(t, ['nodejs=20', 'sysroot_linux-64=2.17']);
  const glibc = path.join(old, 'x86_64-conda-linux-gnu/sysroot/lib64');
  const onOldGlibc = [
    `${glibc}/ld-2.17.so`,
    '--library-path',
    `${glibc}:${old}/lib`,
    `${old}/bin/node`,
  ];
  t.equal(
    run(project, [...onOldGlibc, '-p', 'process.report.getReport().header.glibcVersionRuntime']),
    '2.17\n',
  );
  t.match(
    attempt(project, [...onOldGlibc, ...COUNT_COMMAND]).output,
    /built for glibc 2\.\d+ or later.*install\.js/s,
    'the plain one says why it fails',
  );

  run(temporaryFolder(t), [
    path.join(ROOT, 'scripts/build-portable.sh'),
    path.join(project, 'node_modules/tallyseq'),
  ]);
  const headers = run(project, ['objdump', '--private-headers', `${PREBUILD}/tallyseq.node`]);
  const versions = [...headers.matchAll(/ 0x\w+ \d+ (\S+)$/gm)].map(([, version]) => version);
  t.ok(versions.includes('GLIBC_2.2.5'));
  t.same(
    versions.filter((version) => !(Number(/^GLIBC_2\.(\d+)/.exec(version)?.[1]) <= 17)),
    [],
  );
  t.notMatch(headers, /NEEDED +(?!lib(c|m|dl|rt|pthread)\.|ld-linux)\w|R(UN)?PATH/);
  t.match(
    run(project, ['node', `${ROOT}/.github/release/smoke-test.js`, 'node_modules/tallyseq']),
    'stands alone',
  );
  t.match(
    run(project, [COUNT_COMMAND[0], '--version', '--verbose']),
    /^htslib 1\.2\d.*\nlibdeflate 1\.\d+$/m,
  );

  const formats = ['version=3.0,use_bzip2=1,use_lzma=1', 'version=3.1,archive'];
  const crams = formats.map((format, at) => {
    run(project, [
      'samtools',
      'view',
      '-O',
      `cram,no_ref=1,${format}`,
      '-o',
      `${at}.cram`,
      'reads.bam',
    ]);
    return `${at}.cram`;
  });
  run(project, [...onOldGlibc, ...COUNT_COMMAND, ...crams]);
  t.match(
    fs.readFileSync(path.join(project, 'counts.txt'), 'utf8'),
    /^geneA\t.*\t2\t2\t2\ngeneB\t.*\t1\t1\t1\n$/m,
    'it counts on glibc 2.17',
  );
});
