// The addon's short cuts must find what plain processors, and TypeScript alone, find.
const { execFileSync } = require('node:child_process');
const t = require('tap');
const { generateGenome } = require('../../dist/bench/generate/genome.js');
const { writeGtf } = require('../../dist/bench/generate/gtf.js');
const { indexAnnotation } = require('../../dist/lib/index.js');
const { scratchPath } = require('../support/scratch.js');

const DESCRIBE = `
  const { readAnnotation } = require('../../dist/lib/index.js');
  const { rowLengths } = require('../../dist/lib/annotation/lengths.js');
  const { describeFeatures } = require('./fixtures.js');
  readAnnotation(process.argv[1], { extraAttributes: ['gene_name'] }).then((annotation) =>
    console.log(describeFeatures(annotation).join('\\n'), rowLengths(annotation, 'gene').join()));`;
const WITHOUT_ADDON = 'process.dlopen = () => { throw new Error(); };';

t.test('a GTF and its index read alike everywhere', async (t) => {
  const [gtf, index] = [scratchPath(), scratchPath()];
  await writeGtf(gtf, generateGenome(300, 1));
  await indexAnnotation(gtf, index);
  const describe = (file, preamble, env) =>
    execFileSync(process.execPath, ['-e', preamble + DESCRIBE, file], {
      cwd: __dirname,
      env,
      encoding: 'utf8',
    });
  const expected = describe(gtf, WITHOUT_ADDON, {});
  t.ok(expected.split('\n').length > 2000);
  t.equal(describe(gtf, '', {}), expected);
  t.equal(describe(gtf, '', { TALLYSEQ_PLAIN_CPU: '1' }), expected);
  t.equal(describe(index, WITHOUT_ADDON, {}), expected);
});
