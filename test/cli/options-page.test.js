// docs/count-options.md follows from the declarations. UPDATE_DOCS=1 rewrites it.
const fs = require('node:fs');
const path = require('node:path');
const prettier = require('prettier');
const t = require('tap');
const { ALSO_FLAG, COUNT_COMMAND_OPTIONS } = require('../../dist/lib/cli/count-flags.js');
const { COUNTING_OPTIONS, RUN_OPTIONS } = require('../../dist/lib/counting/options.js');

const PAGE = path.join(__dirname, '../../docs/count-options.md');
const INTRODUCTION = `# Options of count

The flags of \`tallyseq count\`, and their names in \`countReads\`. In the library a list is an array and a
switch is a boolean. [Counting](counting.md) explains how they work together.

This page is generated from [the declarations](../lib/counting/options.ts):
\`UPDATE_DOCS=1 node test/cli/options-page.test.js\`.
`;

function render() {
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
  return prettier.format([INTRODUCTION, ...sections].join('\n'), { filepath: PAGE });
}

t.test('the reference page matches the declarations', async (t) => {
  const page = await render();
  if (process.env.UPDATE_DOCS) fs.writeFileSync(PAGE, page);
  t.equal(fs.readFileSync(PAGE, 'utf8'), page);
});
