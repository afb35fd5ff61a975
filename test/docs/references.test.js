// The reference pages follow from the code, so a change to the interface shows in their diff.
const t = require('tap');
const { ALSO_FLAG, COUNT_COMMAND_OPTIONS } = require('../../dist/lib/cli/count-flags.js');
const { COUNTING_OPTIONS, RUN_OPTIONS } = require('../../dist/lib/counting/options.js');
const { tallyseq } = require('../support/cli.js');
const { assertPage } = require('../support/generated-page.js');
const { listApi } = require('./api-listing.js');

const GENERATED = 'This page is generated from the code by `npm run docs`.';
const COMMANDS = [
  'run',
  'count',
  'index',
  'qc',
  'strand',
  'merge',
  'normalize',
  'de',
  'enrich',
  'usage',
  'plot',
];
/** By folder of lib: the page in docs/api, and its title. */
const TOPICS = {
  experiment: ['experiments', 'Experiments'],
  annotation: ['annotations', 'Annotations'],
  counting: ['counting', 'Counting'],
  qc: ['qc', 'Alignment QC'],
  matrix: ['matrices', 'Matrices'],
  design: ['designs', 'Sheets and designs'],
  normalize: ['normalization', 'Normalization'],
  de: ['differential-expression', 'Differential expression'],
  explore: ['exploration', 'Exploration'],
  enrich: ['gene-sets', 'Gene sets'],
  usage: ['usage', 'Usage of exons and transcripts'],
  report: ['report', 'The report'],
  other: ['shared', 'Errors and shared types'],
};

const helpOf = Object.fromEntries(
  COMMANDS.map((name) => [name, tallyseq([name, '--help']).stdout]),
);

t.test('the options of count', async (t) => {
  const rows = [
    ...Object.entries({ ...COUNTING_OPTIONS, ...RUN_OPTIONS }).map(([name, option]) => ({
      ...option,
      name,
    })),
    ...Object.values(COUNT_COMMAND_OPTIONS),
    ALSO_FLAG,
  ];
  const sections = [...new Set(rows.map(({ group }) => group))].map((group) => {
    const lines = rows
      .filter((row) => row.group === group)
      .map(({ flag, name, help }) => `| \`${flag}\` | ${name ? `\`${name}\`` : ''} | ${help} |`);
    return `## ${group}\n\n| Flag | Library | Meaning |\n|-|-|-|\n${lines.join('\n')}\n`;
  });
  const introduction = `# Options of count

The flags of \`tallyseq count\`, and their names in \`countReads\`. In the library a list is an array and a
switch is a boolean. [Counting](counting.md) explains how they work together.

${GENERATED}
`;
  await assertPage(t, 'count-options.md', [introduction, ...sections].join('\n'));
});

t.test('the commands', async (t) => {
  t.strictSame(tallyseq(['--help']).stdout.match(/(?<=^ {2})[a-z]+(?= \[)/gm), [
    ...COMMANDS,
    'help',
  ]);
  const introduction = `# Commands

${GENERATED} These hold for every command:

| Convention | Meaning |
|-|-|
| \`-\` | Standard input in place of one input, and standard output for \`-o\`, which is the default where it is optional. \`run\` writes a folder |
| Standard error | Progress, the summary, notices and warnings. \`--quiet\` leaves only warnings and errors |
| \`--json\` | A summary on standard output, with \`command\`, \`version\`, \`outputs\` and \`warnings\` |
| \`-T\` | The most threads to use. No result depends on it |
| Exit status 0 | Every output is complete |
| Exit status 1 | An input or the system is at fault. Earlier outputs are intact |
| Exit status 2 | The flags, the design or a contrast is at fault. Earlier outputs are intact |
| Exit status 141 | The program that read the output, such as \`head\`, has ended. Nothing is printed |
`;
  const sections = COMMANDS.map((name) =>
    name === 'count'
      ? '## count\n\nSee [Options of count](count-options.md).\n'
      : `## ${name}\n\n\`\`\`text\n${helpOf[name]}\`\`\`\n`,
  );
  await assertPage(t, 'commands.md', [introduction, ...sections].join('\n'));
});

t.test('the commands are alike', async (t) => {
  for (const name of COMMANDS) {
    t.match(
      helpOf[name],
      new RegExp(`^Examples?:\\n +tallyseq ${name} `, 'm'),
      `${name} has an example`,
    );
    t.notMatch(helpOf[name], /^Options:/m, `${name} has every flag in a group`);
    for (const flag of ['--json', '--quiet', '--verbose']) t.match(helpOf[name], `\n  ${flag} `);
    const { status, stderr } = tallyseq([name, '--qiet', 'file']);
    t.equal(status, 2);
    t.match(stderr, 'Did you mean --quiet?');
  }
  t.match(tallyseq(['normalise']).stderr, 'Did you mean normalize?');
});

t.test('the API', async (t) => {
  const entries = listApi().sort((one, other) => (one.name < other.name ? -1 : 1));
  t.strictSame(
    Object.keys(require('../../dist/lib/index.js')).filter(
      (name) => !entries.some((entry) => entry.name === name),
    ),
    [],
  );
  const isValue = ({ declaration }) => /^(function|class|const) /.test(declaration);
  const topicOf = (folder) => TOPICS[folder === 'reproduce' ? 'report' : folder] ?? TOPICS.other;
  const pageOf = ({ folder }) => `${topicOf(folder)[0]}.md`;
  const rows = [];
  for (const [page, title] of Object.values(TOPICS)) {
    const own = entries.filter((entry) => pageOf(entry) === `${page}.md`);
    const values = own.filter(isValue);
    const sections = [...values, ...own.filter((entry) => !isValue(entry))].map((entry) => {
      const links = entry.mentioned.map((name) => linkTo(name, ''));
      return [
        `## ${entry.name}`,
        entry.description,
        !entry.isExported && 'This type is not exported. It is reached through others.',
        `\`\`\`ts\n${entry.declaration}\n\`\`\``,
        links.length > 0 && `See ${links.join(', ')}.`,
      ];
    });
    const opening = [`# API: ${title}`, `Part of [the API reference](../api.md). ${GENERATED}`];
    await assertPage(
      t,
      `api/${page}.md`,
      [opening, ...sections].flat().filter(Boolean).join('\n\n'),
    );
    rows.push(
      `- **[${title}](api/${page}.md)**: ${values.map(({ name }) => linkTo(name, 'api/')).join(', ')}`,
    );
  }
  const introduction = `# API reference

All that \`tallyseq\` exports, with inherited fields spelt out. [The library](library.md) introduces it.
${GENERATED}
`;
  await assertPage(t, 'api.md', [introduction, ...rows].join('\n'));

  /** Where a function and a type differ only in case, the function's heading comes first. */
  function linkTo(name, folder) {
    const entry = entries.find((each) => each.name === name);
    const isTwin = (other) =>
      pageOf(other) === pageOf(entry) && other.name.toLowerCase() === name.toLowerCase();
    const suffix = !isValue(entry) && entries.filter(isTwin).length > 1 ? '-1' : '';
    return `[${name}](${folder}${pageOf(entry)}#${name.toLowerCase()}${suffix})`;
  }
});
