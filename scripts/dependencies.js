// Installs the npm dependencies of a fresh clone, so that each npm script works as a first command.
const fs = require('node:fs');
const path = require('node:path');
const { run, runScript } = require('../native/scripts/commands.js');
const { ROOT } = require('../native/scripts/layout.js');

/** @returns {void} */
function ensureDependencies() {
  /** @type {Record<'dependencies' | 'devDependencies', Record<string, string>>} */
  const manifest = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
  const names = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
  if (names.every((name) => fs.existsSync(path.join(ROOT, 'node_modules', name)))) return;
  // Without --ignore-scripts, npm would start the build that is calling it. The other two undo what
  // `npm install --global` and `npm pack --dry-run` pass down through the environment.
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--global=false', '--dry-run=false']);
}

if (require.main === module) void runScript(ensureDependencies);

module.exports = { ensureDependencies };
