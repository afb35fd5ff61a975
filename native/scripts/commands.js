// Running other programs from the build scripts, and reporting their failure without a stack trace.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('./layout.js');

/** A failure whose message tells the user all that there is to know. */
class BuildError extends Error {}

/** @typedef {{ cwd?: string, env?: NodeJS.ProcessEnv }} CommandOptions `env` adds to the process's own. */

/**
 * @param {string} program
 * @param {string[]} args
 * @param {CommandOptions} options
 * @param {import('node:child_process').StdioOptions} stdio
 * @returns {string}
 */
function spawnOrThrow(program, args, { cwd = ROOT, env }, stdio) {
  const { error, status, signal, stdout, stderr } = spawnSync(program, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio,
    encoding: 'utf8',
  });
  if (status === 0) return stdout;
  const name = path.basename(program === process.execPath ? args[0] : program);
  const reason = error?.message ?? signal ?? `exit status ${status}`;
  throw new BuildError(`${name} failed (${reason}).\n${stdout ?? ''}${stderr ?? ''}`.trim());
}

/**
 * Runs a program in view of the user. Its output goes to stderr, because `npm pack` runs the build
 * and callers read the tarball's name from stdout.
 * @param {string} program
 * @param {string[]} args
 * @param {CommandOptions} [options]
 * @returns {void}
 */
function run(program, args, options = {}) {
  spawnOrThrow(program, args, options, ['ignore', 2, 2]);
}

/**
 * Runs a program silently and returns its output.
 * @param {string} program
 * @param {string[]} args
 * @param {CommandOptions} [options]
 * @returns {string}
 */
function capture(program, args, options = {}) {
  return spawnOrThrow(program, args, options, ['ignore', 'pipe', 'pipe']).trim();
}

/**
 * Like `capture`, for questions to which failure is an answer.
 * @param {string} program
 * @param {string[]} args
 * @returns {string | undefined}
 */
function probe(program, args) {
  try {
    return capture(program, args);
  } catch {
    return undefined;
  }
}

/**
 * @param {string} program
 * @returns {boolean}
 */
function isOnPath(program) {
  const directories = (process.env.PATH ?? '').split(path.delimiter);
  return directories.some((directory) => fs.existsSync(path.resolve(directory, program)));
}

/**
 * @param {() => void | Promise<void>} main
 * @returns {Promise<void>}
 */
async function runScript(main) {
  try {
    await main();
  } catch (error) {
    console.error(error instanceof BuildError ? `\ntallyseq: ${error.message}\n` : error);
    process.exitCode = 1;
  }
}

module.exports = { BuildError, capture, isOnPath, probe, run, runScript };
