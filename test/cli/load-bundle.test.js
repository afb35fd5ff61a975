const fs = require('node:fs');
const t = require('tap');
const { cacheFileOf, loadBundle } = require('../../dist/lib/cli/load-bundle.js');
const { writeScratch } = require('../support/scratch.js');

t.test('kept bytecode is used only for the very source that it came from', async (t) => {
  const saying = (word) => `module.exports = { main: () => '${word}' };`;
  const file = writeScratch(saying('old'));
  const outcome = () => {
    const { main, wasCached } = loadBundle(file);
    return [main(), wasCached];
  };
  t.strictSame(outcome(), ['old', false]);
  const content = loadBundle(file).cacheContent();
  fs.writeFileSync(cacheFileOf(file), content);
  t.strictSame(outcome(), ['old', true]);
  fs.writeFileSync(file, saying('new'));
  t.strictSame(outcome(), ['new', false]);
});
