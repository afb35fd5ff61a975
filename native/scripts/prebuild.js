// Assembles prebuilds/<platform>-<arch>: the addon, the shared libraries that it needs beyond what
// Node itself needs, and their licence notices.
const fs = require('node:fs');
const path = require('node:path');
const { BuildError, capture, probe } = require('./commands.js');
const { findLibraries, libraryDirectories } = require('./find-libraries.js');
const { ADDON_FILE, PREBUILD_DIR } = require('./layout.js');

const PLATFORM_LIBRARY = /^(ld-|lib(c|m|dl|rt|pthread|resolv|util|gcc_s|stdc\+\+)\.)/;

/**
 * Copies by renaming, so that a process that has the old file mapped keeps running.
 * @param {string} source
 * @param {string} destination
 * @returns {void}
 */
function replaceFile(source, destination) {
  const content = fs.readFileSync(source);
  if (fs.existsSync(destination) && content.equals(fs.readFileSync(destination))) return;
  fs.mkdirSync(path.dirname(destination), { recursive: true });
  const temporary = `${destination}.${process.pid}.tmp`;
  fs.writeFileSync(temporary, content, { mode: fs.statSync(source).mode });
  fs.renameSync(temporary, destination);
}

/**
 * @param {string} addon
 * @returns {[name: string, file: string][]}
 */
function sharedDependencies(addon) {
  // Elsewhere the addon refers to its libraries where they are installed.
  if (process.platform !== 'linux') return [];
  const searched = [...libraryDirectories(findLibraries()), process.env.LD_LIBRARY_PATH];
  // musl's ldd fails on the Node-API symbols, which only Node provides, but still lists the files.
  const listing = capture('sh', ['-c', 'ldd "$0" || true', addon], {
    env: { LD_LIBRARY_PATH: searched.filter(Boolean).join(':'), LC_ALL: 'C' },
  });
  return [...listing.matchAll(/^\s*([^\s/]+) => (.+?)(?: \(0x\w+\))?$/gm)]
    .filter(([, name]) => !PLATFORM_LIBRARY.test(name))
    .map(([, name, file]) => {
      if (file !== 'not found') return [name, fs.realpathSync(file)];
      throw new BuildError(`htslib needs ${name}. Install it, or add it to LD_LIBRARY_PATH.`);
    });
}

/**
 * @param {string} library
 * @returns {string | undefined}
 */
function findLicence(library) {
  const { dir, base } = path.parse(library);
  const nearby = [path.join(dir, '../share/licenses', base), path.join(dir, 'LICENSE')];
  const found = nearby.find((file) => fs.existsSync(file));
  if (found) return found;
  // dpkg may know the file by its path from before /lib was merged into /usr.
  const owner = probe('dpkg-query', ['--search', `*${library.replace(/^\/usr/, '')}`]);
  const copyright = `/usr/share/doc/${owner?.split(':')[0]}/copyright`;
  return owner && fs.existsSync(copyright) ? copyright : undefined;
}

/**
 * @param {string} builtDir The folder that holds the linked addon.
 * @returns {void}
 */
function assemblePrebuild(builtDir) {
  const addon = path.join(builtDir, ADDON_FILE);
  /** @type {Map<string, string>} */
  const files = new Map();
  /** @type {string[]} */
  const unlicensed = [];
  for (const [name, library] of sharedDependencies(addon)) {
    files.set(name, library);
    const licence = findLicence(library);
    if (licence) files.set(`${name.split('.')[0]}.LICENSE.txt`, licence);
    else unlicensed.push(name);
  }
  // Last, so that an addon in place always has its libraries beside it.
  files.set(ADDON_FILE, addon);
  for (const [name, source] of files) replaceFile(source, path.join(PREBUILD_DIR, name));
  for (const name of fs.readdirSync(PREBUILD_DIR)) {
    if (!files.has(name)) fs.rmSync(path.join(PREBUILD_DIR, name), { recursive: true });
  }
  if (unlicensed.length > 0) {
    console.error(
      `tallyseq: no licence notice was found for ${unlicensed.join(', ')}. ` +
        'This build works, but is not fit to redistribute.',
    );
  }
}

/**
 * Loads the prebuild in another process, since a binary that does not fit may crash it.
 * @returns {string | undefined} Why it does not load, if it does not.
 */
function prebuildProblem() {
  const addon = path.join(PREBUILD_DIR, ADDON_FILE);
  if (!fs.existsSync(addon)) return `there is none for ${path.basename(PREBUILD_DIR)}`;
  const load = 'try { require(process.argv[1]) } catch (error) { console.log(error.message) }';
  return (probe(process.execPath, ['-e', load, addon]) ?? 'it crashes') || undefined;
}

module.exports = { assemblePrebuild, prebuildProblem, replaceFile };
