const { spawn, spawnSync } = require('node:child_process');
const path = require('node:path');

const LAUNCHER = path.join(__dirname, '../../bin/tallyseq.js');

function tallyseq(words, options) {
  return spawnSync(process.execPath, [LAUNCHER, ...words], { encoding: 'utf8', ...options });
}

function startTallyseq(words, options) {
  return spawn(process.execPath, [LAUNCHER, ...words], options);
}

/** Runs a bash script in which `tallyseq` is a command and the words are $1, $2... */
function inShell(script, words, options) {
  const env = { ...process.env, NODE: process.execPath, LAUNCHER };
  const defined = `tallyseq() { "$NODE" "$LAUNCHER" "$@"; }; ${script}`;
  return spawnSync('bash', ['-c', defined, 'bash', ...words], {
    encoding: 'utf8',
    env,
    ...options,
  });
}

async function until(condition) {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve, 10));
}

module.exports = { LAUNCHER, inShell, startTallyseq, tallyseq, until };
