const zlib = require('node:zlib');
const t = require('tap');

const { readAliases } = require('../../dist/lib/annotation/aliases.js');
const { assertRefused } = require('../support/refusal.js');
const { writeScratch } = require('../support/scratch.js');

const read = (content, options) =>
  readAliases(writeScratch(content), options).then(({ aliases }) => aliases);

t.test('every form gives the pairs in file order', async (t) => {
  const clean = 'chr1,I\nchré,II\nchr1,III\n';
  const forms = {
    clean,
    'no last line feed': clean.trimEnd(),
    'BOM and CRLF': `\uFEFF${clean.replaceAll('\n', '\r\n')}`,
    'UTF-16': Buffer.from(`\uFEFF${clean}`, 'utf16le'),
    'Latin-1': Buffer.from(clean, 'latin1'),
    gzip: zlib.gzipSync(clean),
    tabs: clean.replaceAll(',', '\t'),
    spaces: clean.replaceAll(',', '  '),
    semicolons: clean.replaceAll(',', ';'),
    'remarks, quotes and padding': '# names\n\n"chr1","I"\n chré , II ,\n,,\nchr1,III\n',
  };
  for (const [name, content] of Object.entries(forms)) {
    t.strictSame(
      await read(content),
      [
        ['chr1', 'I'],
        ['chré', 'II'],
        ['chr1', 'III'],
      ],
      name,
    );
  }
});

t.test('anything but pairs is refused', async (t) => {
  await assertRefused(
    t,
    read('a,b\nc\n'),
    'INPUT_INVALID',
    /line 2: expected 2 names but found 1.*-A/,
  );
  await assertRefused(t, read('a,b,c\n'), 'INPUT_INVALID', /line 1: .*found 3/);
  await assertRefused(t, read('# nothing\n'), 'INPUT_INVALID', /holds no aliases/);
  await assertRefused(t, read('a,b\n', { signal: AbortSignal.abort() }), 'ABORTED', /aborted/);
});
