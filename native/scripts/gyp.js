// Drives binding.gyp with the node-gyp that comes with npm.
const fs = require('node:fs');
const path = require('node:path');
const { run } = require('./commands.js');
const { findLibraries } = require('./find-libraries.js');
const { GYP_TREE } = require('./layout.js');

const NODE_PREFIX = path.resolve(process.execPath, '../..');

/**
 * @param {string[]} args
 * @returns {void}
 */
function runNodeGyp(args) {
  const script = [
    process.env.npm_config_node_gyp,
    path.join(NODE_PREFIX, 'lib/node_modules/npm/node_modules/node-gyp/bin/node-gyp.js'),
  ].find((candidate) => candidate?.endsWith('.js') && fs.existsSync(candidate));
  const quietArgs = [...args, '--loglevel=warn'];
  if (script) run(process.execPath, [script, ...quietArgs]);
  else run('node-gyp', quietArgs);
}

/**
 * @param {string[]} targets
 * @returns {string} The folder that holds the targets.
 */
function buildWithGyp(targets) {
  // binding.gyp looks for them too, but would bury the advice in a Python traceback.
  findLibraries();
  // Left alone, node-gyp downloads headers that most installations of Node already have.
  const hasHeaders = fs.existsSync(path.join(NODE_PREFIX, 'include/node/common.gypi'));
  const headers = hasHeaders && !process.env.npm_config_nodedir ? [`--nodedir=${NODE_PREFIX}`] : [];
  runNodeGyp(['configure', ...headers]);
  runNodeGyp(['build', '--jobs=max', ...targets]);
  return path.join(GYP_TREE, 'Release');
}

module.exports = { buildWithGyp };
