// npm's install hook: keeps the prebuild if it loads, and otherwise builds the addon from source.
const fs = require('node:fs');
const path = require('node:path');
const { BuildError, runScript } = require('./commands.js');
const { DEBIAN_PREFIX, GYP_TREE, ROOT } = require('./layout.js');
const { assemblePrebuild, prebuildProblem } = require('./prebuild.js');
const { buildRelease } = require('./release-build.js');

/** @returns {void} */
function ensureAddon() {
  const problem = prebuildProblem();
  if (!problem) return;
  console.error(`tallyseq: building from source, as no prebuilt addon fits: ${problem}`);
  assemblePrebuild(buildRelease(['tallyseq']));
  const remaining = prebuildProblem();
  if (remaining) throw new BuildError(`The addon was built, but does not load: ${remaining}`);

  // The prebuild stands alone, and only a checkout builds again.
  if (fs.existsSync(path.join(ROOT, 'tsconfig.json'))) return;
  for (const folder of [GYP_TREE, path.dirname(DEBIAN_PREFIX)]) {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

void runScript(ensureAddon);
