// Runs every tallyseq command and every script in the README, the manual and --help.
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { inShell, tallyseq } = require('../support/cli.js');
const { scratchFolder } = require('../support/scratch.js');
const { writeExampleFiles } = require('./example-files.js');

const ROOT = path.join(__dirname, '../..');
const PAGES = [
  'README.md',
  ...fs.readdirSync(path.join(ROOT, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));
const isApiPage = (page) => page.startsWith('docs/api/');
const textOf = (page) => fs.readFileSync(path.join(ROOT, page), 'utf8');

/** What a short example takes for granted: the exports, and some data. */
const PRELUDE = `import * as api from 'tallyseq';
import { createRequire } from 'node:module';
const sheet = await api.readSampleSheet('samples.csv');
const { matrix } = api.attachSamples((await api.readCounts('counts.tsv')).matrix, sheet);
const design = api.createDesign('~ batch + condition', matrix);
const contrast = api.createContrast(design, 'condition,treated,control');
const data = { matrix, counts: matrix, design, contrast, files: ['a.bam', 'b.bam'] };
Object.assign(globalThis, api, data, { require: createRequire(import.meta.url) });
`;

const files = scratchFolder();
t.before(async () => {
  await writeExampleFiles(files, scratchFolder());
  fs.writeFileSync(path.join(files, 'prelude.mjs'), PRELUDE);
});

function freshFolder() {
  const folder = scratchFolder();
  fs.cpSync(files, folder, { recursive: true });
  fs.mkdirSync(path.join(folder, 'node_modules'));
  fs.symlinkSync(ROOT, path.join(folder, 'node_modules/tallyseq'));
  return folder;
}

function blocksOf(page, languages) {
  return Array.from(
    textOf(page).matchAll(new RegExp(`^\`\`\`(?:${languages})\\n(.*?)^\`\`\``, 'gms')),
    ([, code]) => code,
  );
}

function commandsIn(text) {
  return text.replace(/ \\\n */g, ' ').match(/(?<=^ *)tallyseq .*/gm) ?? [];
}

t.test('the commands', async (t) => {
  const help = [['--help'], ['count', '--help']].map((words) => tallyseq(words).stdout);
  const examples = [...help, ...blocksOf('docs/commands.md', 'text')].map((text) =>
    text.slice(text.search(/^Examples?:/m)),
  );
  const commands = new Set(
    [...PAGES.flatMap((page) => blocksOf(page, 'sh')), ...examples].flatMap(commandsIn),
  );
  t.ok(commands.size >= 30);
  for (const command of commands) {
    const { status, stderr } = inShell(`set -o pipefail; ${command}`, [], { cwd: freshFolder() });
    t.equal(status, 0, command, { stderr });
  }
});

t.test('the scripts', async (t) => {
  const scripts = PAGES.filter((page) => !isApiPage(page)).flatMap((page) =>
    blocksOf(page, 'js|ts').map((code) => ({ page, code })),
  );
  t.ok(scripts.length >= 15);
  for (const { page, code } of scripts) {
    const cwd = freshFolder();
    fs.writeFileSync(path.join(cwd, 'example.mjs'), code);
    const { status, stderr } = inShell('"$NODE" --import ./prelude.mjs example.mjs', [], { cwd });
    t.equal(status, 0, page, { stderr });
  }
});

t.test('the links', async (t) => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  const leadsSomewhere = (page, link) => {
    const [name, anchor] = link.split('#');
    const target = name ? path.join(path.dirname(page), name) : page;
    if (!fs.existsSync(path.join(ROOT, target))) return false;
    if (!anchor) return true;
    const anchors = textOf(target)
      .match(/(?<=^#+ ).*/gm)
      .map(anchorOf);
    // The second of two like headings gets -1.
    return anchors
      .map((each, at) => (anchors.indexOf(each) < at ? `${each}-1` : each))
      .includes(anchor);
  };
  const links = PAGES.flatMap((page) =>
    Array.from(textOf(page).matchAll(/\]\((?!https?:)([^) ]+)\)/g), ([, link]) => [page, link]),
  );
  t.ok(links.length > PAGES.length);
  t.strictSame(
    links.filter(([page, link]) => !leadsSomewhere(page, link)),
    [],
  );
  t.strictSame(
    PAGES.slice(1).filter((page) => !isApiPage(page) && !textOf('README.md').includes(`(${page})`)),
    [],
  );
});
