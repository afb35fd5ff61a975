const { spawn, spawnSync } = require('node:child_process');
const path = require('node:path');

const LAUNCHER = path.join(__dirname, '../../bin/tallyseq.js');

/** tap puts its loader into every child, which is slow and changes how signals are handled. */
const AS_A_USER = ['-u', 'NODE_OPTIONS'];

function tallyseq(words, options) {
  return spawnSync('env', [...AS_A_USER, process.execPath, LAUNCHER, ...words], {
    encoding: 'utf8',
    ...options,
  });
}

function startTallyseq(words, options) {
  return spawn('env', [...AS_A_USER, process.execPath, LAUNCHER, ...words], options);
}

/** Runs a bash script in which `tallyseq` is a command and the words are $1, $2... */
function inShell(script, words, options) {
  const env = { ...process.env, NODE: process.execPath, LAUNCHER };
  const defined = `tallyseq() { "$NODE" "$LAUNCHER" "$@"; }; ${script}`;
  return spawnSync('env', [...AS_A_USER, 'bash', '-c', defined, 'bash', ...words], {
    encoding: 'utf8',
    env,
    ...options,
  });
}

async function until(condition) {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve, 10));
}

module.exports = { LAUNCHER, inShell, startTallyseq, tallyseq, until };
