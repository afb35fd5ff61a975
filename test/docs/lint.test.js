// The lint rule that keeps the architecture.
const fs = require('node:fs');
const path = require('node:path');
const { Linter } = require('eslint');
const t = require('tap');
const { parser } = require('typescript-eslint');
const config = require('../../eslint.config.js').find(({ plugins }) => plugins?.tallyseq);

const ROOT = path.join(__dirname, '../..');
const lint = (file, code) =>
  new Linter({ cwd: ROOT })
    .verify(code, { ...config, languageOptions: { parser } }, path.join(ROOT, file))
    .map(({ message }) => message);

t.test('a folder imports only from those above it in the table of folders', async (t) => {
  const page = fs.readFileSync(path.join(ROOT, 'docs/architecture.md'), 'utf8');
  const table = page.slice(page.indexOf('Folder of `lib`'), page.indexOf('Folder of `native`'));
  const folders = table.match(/^\| `.*?\|/gm).flatMap((cell) => cell.match(/\w+/g));
  const inLib = fs.readdirSync(path.join(ROOT, 'lib')).filter((name) => !name.endsWith('.ts'));
  t.strictSame(folders.toSorted(), inLib.sort());
  const importFrom = (folder) => {
    const file = fs
      .readdirSync(path.join(ROOT, 'lib', folder))
      .find((name) => name.endsWith('.ts'));
    return `import type {} from '../${folder}/${file.replace(/ts$/, 'js')}';`;
  };
  folders.slice(1).forEach((folder, before) => {
    t.strictSame(lint(`lib/${folder}/new.ts`, importFrom(folders[before])), []);
    t.match(lint(`lib/${folders[before]}/new.ts`, importFrom(folder)), [/may not import/]);
  });
  t.match(lint('lib/new/new.ts', importFrom('io')), [/Give new its place/]);
});

t.test('a cycle is named', async (t) => {
  t.match(lint('lib/de/result.ts', "export * from './analysis.js';"), [
    /cycle: de\/analysis.ts > de\/result.ts/,
  ]);
});
