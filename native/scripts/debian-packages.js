// Unpacks Debian's or Ubuntu's htslib into a folder of the project. It needs no root, and apt
// works on private copies of its lists, so the system stays as it is.
const fs = require('node:fs');
const path = require('node:path');
const { capture, isOnPath } = require('./commands.js');
const { DEBIAN_PREFIX } = require('./layout.js');

const HEADER_PACKAGES = ['libhts-dev', 'libdeflate-dev', 'zlib1g-dev'];
/** The rest of htslib's dependencies serve its network plug-ins, which tallyseq never uses. */
const RUNTIME_PACKAGE = /^(libhts(codecs)?|libdeflate|libbz2-|liblzma|zlib)\d/;

/** @returns {boolean} */
function canFetchDebianPackages() {
  return ['apt-get', 'apt-cache', 'dpkg-deb'].every(isOnPath);
}

/**
 * Runtime packages change name between releases (libhts3, libhts3t64), so apt is asked for them.
 * @param {string[]} aptOptions
 * @returns {string[]}
 */
function resolvePackages(aptOptions) {
  const packages = new Set(HEADER_PACKAGES);
  for (let known = 0; known < packages.size;) {
    known = packages.size;
    const listing = capture('apt-cache', [...aptOptions, 'depends', '--important', ...packages], {
      env: { LC_ALL: 'C' },
    });
    for (const [, name] of listing.matchAll(/Depends: (\S+)/g)) {
      if (RUNTIME_PACKAGE.test(name)) packages.add(name);
    }
  }
  return [...packages];
}

/**
 * Moves a package's headers and shared libraries into a plain prefix. Each library's licence goes
 * to share/licenses, under the library's file name.
 * @param {string} unpacked
 * @param {string} name
 * @param {string} prefix
 * @returns {void}
 */
function adoptPackage(unpacked, name, prefix) {
  const headers = path.join(unpacked, 'usr/include');
  if (fs.existsSync(headers)) fs.cpSync(headers, path.join(prefix, 'include'), { recursive: true });
  const licence = path.join(unpacked, 'usr/share/doc', name, 'copyright');
  for (const file of fs.readdirSync(unpacked, { recursive: true, encoding: 'utf8' })) {
    if (!/^(usr\/)?lib\/([^/]+\/)?lib[^/]+\.so[.\d]*$/.test(file)) continue;
    const source = path.join(unpacked, file);
    const destination = path.join(prefix, 'lib', path.basename(file));
    if (fs.lstatSync(source).isSymbolicLink()) {
      // Some links are absolute, and would lead out to the system's copy.
      fs.symlinkSync(path.basename(fs.readlinkSync(source)), destination);
    } else {
      fs.copyFileSync(source, destination);
      if (!fs.existsSync(licence)) continue;
      fs.copyFileSync(licence, path.join(prefix, 'share/licenses', path.basename(file)));
    }
  }
}

/**
 * Fills DEBIAN_PREFIX, unless an earlier build has.
 * @returns {void}
 */
function fetchDebianPackages() {
  if (fs.existsSync(DEBIAN_PREFIX)) return;
  console.error(`tallyseq: fetching htslib's Debian packages into ${DEBIAN_PREFIX}`);
  fs.mkdirSync(path.dirname(DEBIAN_PREFIX), { recursive: true });
  const work = fs.mkdtempSync(`${DEBIAN_PREFIX}-`);
  try {
    const prefix = path.join(work, 'prefix');
    const folders = ['lists/partial', 'cache', 'prefix/lib', 'prefix/share/licenses'];
    for (const folder of folders) fs.mkdirSync(path.join(work, folder), { recursive: true });
    // The system's update hooks would clean or refresh caches outside this folder.
    const settings = path.join(work, 'apt.conf');
    const hooks = ['Pre-Invoke', 'Post-Invoke', 'Post-Invoke-Success'];
    fs.writeFileSync(settings, hooks.map((hook) => `#clear APT::Update::${hook};\n`).join(''));
    const aptOptions = [
      `--config-file=${settings}`,
      `--option=Dir::State::Lists=${work}/lists`,
      `--option=Dir::Cache=${work}/cache`,
      '--option=Debug::NoLocking=1',
      '--option=Acquire::Languages=none',
    ];
    try {
      capture('apt-get', [...aptOptions, 'update']);
    } catch (error) {
      // One broken third-party source fails the update, though the lists that matter arrived.
      console.error(`tallyseq: ${/** @type {Error} */ (error).message}`);
    }
    capture('apt-get', [...aptOptions, 'download', ...resolvePackages(aptOptions)], { cwd: work });
    for (const archive of fs.readdirSync(work).filter((file) => file.endsWith('.deb'))) {
      const [name] = archive.split('_');
      capture('dpkg-deb', ['--extract', archive, name], { cwd: work });
      adoptPackage(path.join(work, name), name, prefix);
    }
    fs.renameSync(prefix, DEBIAN_PREFIX);
  } finally {
    fs.rmSync(work, { recursive: true, force: true });
  }
}

module.exports = { canFetchDebianPackages, fetchDebianPackages };
